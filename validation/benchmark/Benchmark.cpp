#include "CaseRun.hpp"

#include <meniscus/study/ExactDrop.hpp>

#include <meniscus/mesh/Runtime.hpp>

#include <CLI/CLI.hpp>
#include <boost/process.hpp>
#include <fmt/core.h>

#include <fstream>

namespace meniscus::validation
{
namespace
{

namespace fs = std::filesystem;
namespace process = boost::process;

const fs::path peerCases = MENISCUS_SOURCE "/validation/benchmark";

struct Size
{
    int cells;
    double endTime;
};

struct Timing
{
    double seconds = 0;
    std::optional<double> meanCurvature{};
    std::string output{};
};

/// Runs a program without a shell, and times it from start to exit.
Timing execute(const std::string& program, const std::vector<std::string>& arguments,
               const fs::path& folder)
{
    process::environment environment = process::native_environment();
    environment["WM_PROJECT_DIR"] = "/usr/share/openfoam";
    const fs::path log = folder / "log";
    fs::remove(log);
    const auto start = std::chrono::steady_clock::now();
    const int status = process::system(process::exe = program, process::args = arguments,
                                       environment, process::start_dir = folder.string(),
                                       (process::std_out & process::std_err) > log.string());
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (status != 0)
        throw RunError(fmt::format("{} failed; see {}", program, log.string()));
    return {elapsed.count(), {}, (std::ostringstream() << std::ifstream(log).rdbuf()).str()};
}

double numberAfter(const std::string& word, const std::string& text)
{
    const std::size_t place = text.find(word);
    if (place == std::string::npos)
        throw RunError(fmt::format("the peer printed no '{}'", word));
    return std::stod(text.substr(place + word.size()));
}

std::string installed(const std::string& name)
{
    return process::search_path(name).string();
}

Timing timeMeniscus(const Size& size)
{
    const CaseRun run("sessileDrop", {"theta=60", fmt::format("mesh.cells=({0} {0})", size.cells),
                                      fmt::format("control={{endTime {};}}", size.endTime)});
    return {run.simulation().loopSeconds(), run.meanCurvature()};
}

Timing timeBasilisk(const std::string& program, const Size& size, const fs::path& folder)
{
    const std::string output =
        execute(fs::absolute(program),
                {std::to_string(size.cells), fmt::format("{}", size.endTime)}, folder)
            .output;
    return {numberAfter("seconds", output), numberAfter("meanCurvature", output)};
}

Timing timeGerris(const Size& size, const fs::path& folder)
{
    Timing timing = execute(installed("gerris2D"),
                            {fmt::format("-DLEVEL={}", std::log2(size.cells)),
                             fmt::format("-DEND_TIME={}", size.endTime), peerCases / "drop.gfs"},
                            folder);
    timing.meanCurvature = -numberAfter("avg:", timing.output);
    return timing;
}

Timing timeInterFoam(const Size& size, const fs::path& folder)
{
    const fs::path copy = folder / "interFoam";
    fs::remove_all(copy);
    fs::copy(peerCases / "interFoam", copy, fs::copy_options::recursive);
    std::ofstream(copy / "size") << fmt::format(
        "cellCount {}; finalTime {}; capillaryStep {};\n", size.cells, size.endTime,
        std::sqrt(std::pow(2.0 / size.cells, 3) / (0.1 * std::numbers::pi)));
    execute(installed("blockMesh"), {}, copy);
    execute(installed("setFields"), {}, copy);
    return execute(installed("interFoam"), {}, copy);
}

/// Returns whether Basilisk, if given, is beaten by the mark.
bool compareWithPeers(const std::string& basilisk, bool onAllGrids)
{
    constexpr double timesFaster = 3;
    const fs::path folder = MENISCUS_SOURCE "/build/benchmark";
    fs::create_directories(folder);
    const double radius = ExactDrop(std::numbers::pi / 8, 60).radius;
    const auto errorOf = [&](const Timing& timing)
    { return std::abs(1 / timing.meanCurvature.value_or(0) / radius - 1); };

    bool passes = true;
    fmt::print("| cells | program | seconds | times ours | radius error |\n| --- | --- | --- | --- "
               "| --- |\n");
    for (const Size size : {Size{64, 20}, Size{256, 2}})
    {
        // Only the coarse run is long enough for the drop to settle.
        const bool isSettled = size.cells == 64;
        const Timing ours = timeMeniscus(size);
        const auto print = [&](std::string_view name, const Timing& timing)
        {
            fmt::print("| {}² | {} | {:.3g} | {:.3g} | {} |\n", size.cells, name, timing.seconds,
                       timing.seconds / ours.seconds,
                       isSettled && timing.meanCurvature ? fmt::format("{:.1e}", errorOf(timing))
                                                         : "");
            std::fflush(stdout);
        };
        print("Meniscus", ours);
        if (!basilisk.empty())
        {
            const Timing theirs = timeBasilisk(basilisk, size, folder);
            print("Basilisk", theirs);
            passes = passes && theirs.seconds >= timesFaster * ours.seconds &&
                     (!isSettled || errorOf(ours) <= errorOf(theirs));
        }
        if ((isSettled || onAllGrids) && !installed("interFoam").empty())
            print("interFoam", timeInterFoam(size, folder));
        // Gerris compiles its cases' functions, which takes the headers of libgfs-dev.
        if ((isSettled || onAllGrids) && !installed("gerris2D").empty() &&
            fs::exists("/usr/include/gfs.h"))
            print("Gerris", timeGerris(size, folder));
    }
    return passes;
}

struct Job
{
    std::string name;
    Overrides overrides;
};

double nanosecondsPerFluidCell(Job job)
{
    job.overrides.emplace_back("control.maxSteps=1000");
    const CaseRun run(job.name, job.overrides);
    return 1e9 * run.simulation().loopSeconds() /
           double(run.simulation().steps() * run.mesh().ownCellCount());
}

/// Prints a row, and returns how many times as costly `job` is. A machine's speed wanders, so the
/// two take turns, and the pair with the median ratio counts.
double compareCosts(const Job& baseline, const Job& job)
{
    std::array<std::pair<double, double>, 7> pairs;
    for (auto& pair : pairs)
        pair = {nanosecondsPerFluidCell(baseline), nanosecondsPerFluidCell(job)};
    std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.second / pair.first; });
    const auto [less, more] = pairs[pairs.size() / 2];
    fmt::print("| {} | {:.0f} | {:.0f} | {:.2f} |\n", job.name, less, more, more / less);
    std::fflush(stdout);
    return more / less;
}

/// Each case against itself without the solid, with its drop on the bottom side instead.
bool compareSolids()
{
    constexpr double mostTimes = 1.5;
    fmt::print("\n| ns a fluid cell and step | no solid | solid | times |\n| --- | --- | --- | --- "
               "|\n");
    bool passes = true;
    for (const auto& [name, centre] :
         {std::pair("dropOnCylinder", "(0 0)"), {"dropOnIncline", "(1 0)"}})
    {
        const Overrides onSide{"solids={}", "mesh.origin=(0 0)",
                               "boundaries.bottom={type wall; slip free; contactAngle $theta;}",
                               fmt::format("initial.drop.centre={}", centre)};
        passes = compareCosts({name, onSide}, {name, {}}) <= mostTimes && passes;
    }
    return passes;
}

bool compareModels()
{
    constexpr double mostTimes = 1.3;
    fmt::print(
        "\n| ns a fluid cell and step | embedded | arc | times |\n| --- | --- | --- | --- |\n");
    bool passes = true;
    for (const char* name : {"sessileDrop", "dropOnCylinder", "dropOnIncline", "inclinedChannel"})
        passes = compareCosts({name, {"schemes.wetting=embedded"}},
                              {name, {"schemes.wetting=arc"}}) <= mostTimes &&
                 passes;
    return passes;
}

} // namespace
} // namespace meniscus::validation

int main(int argc, char** argv)
try
{
    CLI::App program(
        "Times the 60 degree drop against its peers, and the costs of solids and arcs.",
        "Allbench");
    std::string basilisk;
    bool onAllGrids = false;
    program
        .add_option("BASILISK", basilisk, "A Basilisk program for the drop; see doc/validation.md")
        ->check(CLI::ExistingFile);
    program.add_flag("--all", onAllGrids, "Run Gerris and interFoam on the fine grid too");
    CLI11_PARSE(program, argc, argv);

    const meniscus::Runtime runtime;
    const bool isFast = meniscus::validation::compareWithPeers(basilisk, onAllGrids);
    const bool solidsAreCheap = meniscus::validation::compareSolids();
    return meniscus::validation::compareModels() && solidsAreCheap && isFast ? 0 : 1;
}
catch (const std::exception& error)
{
    std::cerr << "error: " << error.what() << '\n';
    return 2;
}
