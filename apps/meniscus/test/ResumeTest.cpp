#include "ResumingShell.hpp"

#include <random>

using namespace meniscus::testing;
namespace fs = std::filesystem;

namespace
{

struct Resuming : ResumingShell
{
    static std::string tutorial(const std::string& name)
    {
        return "run '" MENISCUS_TUTORIALS "/" + name + "' ";
    }

    /// A script that sends a run a signal.
    void writeStopper()
    {
        // The signal comes once the run has a checkpoint newer than any before.
        folder.write("stop", R"sh(signal=$1 delay=$2; shift 2
        newest() { ls results/checkpoints 2>/dev/null | grep 'checkpoint$' | tail -n 1; }
        before=$(newest); "$@" & run=$!
        while [ "$(newest)" = "$before" ] && kill -0 $run; do sleep 0.002; done
        sleep "$delay"; kill -s "$signal" $run; wait $run)sh");
    }

    std::vector<fs::path> checkpoints(const std::string& results = "results") const
    {
        std::vector<fs::path> files(fs::directory_iterator(folder / results / "checkpoints"), {});
        std::ranges::sort(files);
        return files;
    }
};

} // namespace

BOOST_FIXTURE_TEST_CASE(aResumedRunEqualsAnUnbrokenOneBitForBit, Resuming)
{
    const std::string slope =
        "run '" MENISCUS_SOURCE "/validation/cases/dropOnSlope' --set force=3 ";
    checkResumes("run . --set control.writeInterval=0.5");
    checkResumes(slope);
    checkResumes(slope + "--set oil.mu=2", twoRanks);
    checkResumes(tutorial("dropImpact") + "--set 'mesh.cells=(48 48)' --set 'solids.ring={shape "
                                          "circle; centre (6e-4 0); radius 2e-4;}'");
    checkResumes(tutorial("capillaryValve") + "--set 'initial.plug.max=(-1e-6 $w)'");
    checkResumes(tutorial("rotation") + "--set 'mesh.cells=(64 64)'");
    const std::string throat = "run '" MENISCUS_SOURCE "/validation/cases/slowThroat' ";
    checkResumes(throat);
    checkResumes(throat + "--set schemes.tension=implicit", twoRanks);
    program = MENISCUS_BUILT "/heatedFlow";
    checkResumes(tutorial("marangoni"));
    program = MENISCUS_BUILT "/scalarTransport";
    checkResumes(tutorial("scalarTransport/cube") +
                     "--set control.endTime=1 --set 'U=(\"1 + t\" 0 1)'",
                 twoRanks);
}

BOOST_FIXTURE_TEST_CASE(anAdaptiveRunResumesBitForBitAndFromASingleLevel, Resuming)
{
    const std::string splash = "run '" MENISCUS_SOURCE "/validation/cases/splash' ";
    const std::string levels = "--set 'mesh.adapt={levels 3;}' ";
    checkResumes(splash + levels);
    checkResumes("run '" MENISCUS_SOURCE "/validation/cases/flyingDrop' " + levels, twoRanks);

    BOOST_TEST((*this)(splash + "-o whole --overwrite --set control.maxSteps=70") == 0);
    BOOST_TEST((*this)(splash + "-o results --set control.maxSteps=41") == 0);
    BOOST_TEST((*this)(splash + levels + "-o results --resume --set control.maxSteps=70") == 0,
               output);
    BOOST_TEST(std::abs(last("maxU") / last("maxU", "whole") - 1) < 1e-3);
    BOOST_TEST(mentions(folder.read("results/fields.pvd"), {"00000.vti", "00001.vtu"}));
    BOOST_TEST((*this)(splash + "-o results --resume") == 2);
    BOOST_TEST(mentions(output, {"'levels'"}));
}

BOOST_FIXTURE_TEST_CASE(aRunGoesOnOnOtherRanksAndToALaterEnd, Resuming)
{
    const std::string run =
        "run '" MENISCUS_SOURCE
        "/validation/cases/dropOnSlope' --set force=3 --set control.writeInterval=1e-3 ";
    BOOST_TEST((*this)(run + "-o whole --set control.endTime=3e-3") == 0);
    BOOST_TEST((*this)(run + "-o results --resume --set control.endTime=1e-3") == 0);
    BOOST_TEST((*this)(run + "-o results --resume --set control.endTime=2e-3", twoRanks) == 0);
    BOOST_TEST((*this)(run + "-o results --resume --set control.endTime=3e-3") == 0);
    for (const char* column : {"centroidX", "maxU", "ramp.Fx"})
        BOOST_TEST(std::abs(last(column) / last(column, "whole") - 1) < 1e-4, column);
    BOOST_TEST(
        mentions(folder.read("results/fields.pvd"), {"00001.vti", "00002.pvti", "00003.vti"}));
}

BOOST_FIXTURE_TEST_CASE(signalsAndKillsLoseNothing, Resuming)
{
    const std::string run =
        "run . --set 'control={endTime 1000; checkpointInterval 2; writeInterval 30;}' --resume ";
    BOOST_TEST((*this)(run + "-o whole") == 0);
    writeStopper();
    BOOST_TEST((*this)(run, "sh stop TERM 0") == 143);
    BOOST_TEST(summary()["status"] == "interrupted");
    BOOST_TEST((*this)(run, "sh stop INT 0") == 130);
    std::minstd_rand random(1);
    const char* asked = std::getenv("MENISCUS_KILLS");
    for (int kill = 0; kill < (asked != nullptr ? std::stoi(asked) : 5); ++kill)
    {
        BOOST_TEST((*this)(run, fmt::format("sh stop KILL 0.0{:02}", random() % 30)) == 137);
        for (const char* list : {"results/fields.pvd", "results/interface.pvd"})
            BOOST_TEST(folder.read(list).ends_with("</VTKFile>\n"));
        BOOST_TEST(folder.read("results/history.csv").ends_with('\n'));
    }
    BOOST_TEST((*this)(run) == 0);
    checkSame("whole", "results");
}

BOOST_FIXTURE_TEST_CASE(anAdaptiveRunThatIsKilledLosesNothing, Resuming)
{
    const std::string run = "run '" MENISCUS_SOURCE "/validation/cases/splash' --resume "
                            "--set 'mesh.adapt={levels 3;}' --set control.checkpointInterval=2e-4 ";
    BOOST_TEST((*this)(run + "-o whole") == 0);
    writeStopper();
    for (const char* delay : {"0", "0.013", "0.07"})
        BOOST_TEST((*this)(run + "-o results", fmt::format("sh stop KILL {}", delay)) == 137);
    BOOST_TEST((*this)(run + "-o results") == 0);
    checkSame("whole", "results");
}

BOOST_FIXTURE_TEST_CASE(jobsStopOnASignalWithACheckpoint, Resuming)
{
    const std::string run =
        "run . -j 2 --set 'control={endTime 300; checkpointInterval 2;}' --resume ";
    BOOST_TEST((*this)(run + "-o whole") == 0);
    writeStopper();
    BOOST_TEST((*this)(run, "sh stop TERM 0") == 143, output);
    BOOST_TEST(summary()["status"] == "interrupted");
    BOOST_TEST((*this)(run, "sh stop INT 0") == 130, output);
    BOOST_TEST((*this)(run) == 0);
    checkSame("whole", "results");
}

BOOST_FIXTURE_TEST_CASE(aDamagedCheckpointIsNamedAndAChangedCaseIsRefused, Resuming)
{
    const std::string run = "run . --set 'control={endTime 3; checkpointInterval 1;}' ";
    BOOST_TEST((*this)(run + "-o whole") == 0);
    BOOST_TEST((*this)(run) == 0);
    BOOST_REQUIRE(checkpoints().size() == 2);
    resize_file(checkpoints()[1], 5000);
    const std::string damaged = checkpoints()[1].filename();
    BOOST_TEST((*this)(run + "--resume") == 0);
    BOOST_TEST(mentions(output, {damaged, "damaged", "resumed      at t = 2"}));
    checkSame("whole", "results");

    for (const auto& [setting, cause] :
         {std::pair("mesh.cells=(32 32)", "mesh has changed"),
          {"solids.a={shape circle; centre (1 1); radius 0.1;}", "solids have changed"},
          {"probes.a=(1 1)", "other columns"},
          {"control.endTime=1", "after 'endTime'"}})
    {
        BOOST_TEST((*this)(fmt::format("{} --resume --set schemes.wetting=arc --set '{}'", run,
                                       setting)) == 2);
        BOOST_TEST(mentions(output, {cause}));
    }
    checkSame("whole", "results");

    for (const fs::path& file : checkpoints())
        resize_file(file, 0);
    BOOST_TEST((*this)(run + "--resume") == 2);
    BOOST_TEST(mentions(output, {"no whole checkpoint"}));
}

BOOST_FIXTURE_TEST_CASE(aFullDiskExitsThreeAndLeavesTheLastCheckpoint, Resuming)
{
    const std::string run =
        "run . --set 'control={endTime 3; checkpointInterval 1; writeInterval 1;}' --resume ";
    BOOST_TEST((*this)(run + "-o whole") == 0);
    BOOST_TEST((*this)(run + "--set control.endTime=1") == 0);
    // A limit on the size of files fails a write as a full disk does.
    folder.write("limit", R"(ulimit -f 400; exec "$@")");
    BOOST_TEST((*this)(run, "sh limit") == 3);
    BOOST_TEST(mentions(output, {"cannot write", "File too large"}));
    BOOST_TEST(checkpoints().size() == 1);
    BOOST_TEST((*this)(run) == 0);
    checkSame("whole", "results");
}

BOOST_FIXTURE_TEST_CASE(ranksThatShareAFileSurviveAFullDiskAndAChangedByte, Resuming)
{
    // Large enough for both ranks to write.
    const std::string run = "run . -j 2 --resume --set 'mesh.cells=(512 512)' ";
    const std::string steps = "--set control.maxSteps=";
    BOOST_TEST((*this)(run + steps + "3 -o whole") == 0, output);
    BOOST_TEST((*this)(run + steps + "1") == 0, output);
    // 10 MB leave room for MPI's shared memory.
    folder.write("limit", R"(ulimit -f 20000; exec "$@")");
    BOOST_TEST((*this)(run + steps + "2 --quiet", "sh limit") == 3);
    BOOST_TEST(mentions(output, {"cannot write", ".checkpoint", "File too large"}));
    BOOST_TEST(std::ranges::count(output, '\n') == 1, output);
    BOOST_TEST(checkpoints().size() == 1);

    BOOST_TEST((*this)(run + steps + "2") == 0, output);
    BOOST_REQUIRE(checkpoints().size() == 2);
    const fs::path newest = checkpoints()[1];
    std::string bytes = folder.read(newest);
    bytes[bytes.size() / 2] ^= 1;
    folder.write(newest, bytes);
    BOOST_TEST((*this)(run + steps + "3") == 0, output);
    BOOST_TEST(mentions(output, {newest.filename().string(), "damaged", "after 1 steps"}));
    BOOST_TEST(!mentions(output, {"HDF5"}));
    checkSame("whole", "results");
}

BOOST_FIXTURE_TEST_CASE(everyFormatOfCheckpointStillOpens, Resuming)
{
    int count = 0;
    for (const auto& kept :
         fs::directory_iterator(MENISCUS_SOURCE "/apps/meniscus/test/checkpoints"))
    {
        const std::string name = kept.path().filename();
        fs::copy(kept.path(), folder / name, fs::copy_options::recursive);
        const std::string resume = fmt::format("run {0} -o {0}/saved --resume", name);
        const auto lastRow = [&]
        {
            return std::array{last("time", name + "/saved"), last("centroidX", name + "/saved"),
                              last("maxU", name + "/saved"), last("pMax", name + "/saved")};
        };
        // One step moves each figure of the release that wrote it by a little, and the history
        // keeps its columns.
        const auto stored = lastRow();
        BOOST_TEST((*this)(resume + " --set control.maxSteps=21") == 0, output);
        BOOST_TEST(mentions(output, {"after 20 steps"}));
        BOOST_TEST((name != "version1" || mentions(output, {"its own columns"})));
        BOOST_TEST(lastRow()[0] > stored[0]);
        for (std::size_t k = 1; k < stored.size(); ++k)
            BOOST_TEST(std::abs(lastRow()[k] / stored[k] - 1) < (k == 1 ? 0.01 : 0.1), k);

        // The first 20 steps were that release's, on a drop of four cells' radius.
        BOOST_TEST((*this)(resume) == 0, output);
        BOOST_TEST((*this)(fmt::format("run {} -o whole --overwrite", name)) == 0);
        for (const char* column : {"centroidX", "maxU", "pMax"})
            BOOST_TEST(std::abs(last(column, name + "/saved") / last(column, "whole") - 1) < 0.02,
                       column);
        ++count;
    }
    BOOST_TEST(count == 2);
}
