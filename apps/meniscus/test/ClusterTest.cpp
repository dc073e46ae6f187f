#include "Shell.hpp"

using namespace meniscus::testing;

namespace
{

const std::string slurmJob = "SLURM_JOB_ID=7 SLURM_JOBID=7 SLURM_NODELIST=localhost "
                             "SLURM_TASKS_PER_NODE=2 SLURM_NTASKS=2 SLURM_PROCID=0 ";
const std::string slurmStep = slurmJob + "SLURM_STEP_ID=0 SLURM_STEPID=0 ";
const std::string shortRun = "run . --overwrite --set control.maxSteps=1";

} // namespace

BOOST_FIXTURE_TEST_CASE(aSerialRunStartsInAnyJob, Shell)
{
    for (const std::string& job : std::initializer_list<std::string>{
             slurmJob, slurmStep + "SLURM_STEP_NUM_TASKS=1",
             slurmStep + "SLURM_STEP_NUM_TASKS=1 PMI_RANK=0 PMI_SIZE=1",
             slurmStep + "SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.7.0",
             "PBS_JOBID=7 PBS_ENVIRONMENT=PBS_BATCH TMPDIR=/dev/null",
             "LSB_JOBID=7 JSM_JSRUN_PORT=7", "JOB_ID=7 SGE_ROOT=. NSLOTS=2", "FLUX_JOB_ID=7"})
    {
        BOOST_TEST((*this)(shortRun, job) == 0, job << output);
        BOOST_TEST(!mentions(output, {"launcher"}));
    }
}

BOOST_FIXTURE_TEST_CASE(tasksThatCannotBeJoinedAreToldSo, Shell)
{
    create_directory(folder / "scratch");
    BOOST_TEST((*this)("check .", slurmStep + "SLURM_STEP_NUM_TASKS=2 TMPDIR=\"$PWD/scratch\"") ==
               0);
    BOOST_TEST(mentions(output, {"warning:", "2 tasks", "on 1 ranks"}));
    BOOST_TEST(is_empty(folder / "scratch"));
}

BOOST_FIXTURE_TEST_CASE(mpirunStillJoinsItsRanksWithinAStep, Shell)
{
    const std::string launch = fmt::format("{} env {}SLURM_STEP_NUM_TASKS=1", twoRanks, slurmStep);
    BOOST_TEST((*this)("check .", launch) == 0);
    BOOST_TEST(mentions(output, {"on 2 ranks"}));
    BOOST_TEST(!mentions(output, {"launcher"}));
}

BOOST_FIXTURE_TEST_CASE(resultsAreLockedWhereAFolderCannotBe, Shell)
{
    const std::string onNfs = "LD_PRELOAD='" MENISCUS_BUILT "/libNetworkLocks.so' "
                              "ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0";
    // The first run would take minutes. It is stopped once it has written, and the second starts.
    folder.write("both",
                 R"sh("$@" --set 'mesh.cells=(256 256)' > first 2>&1 &
        while kill -0 $! && [ ! -f results/history.csv ]; do sleep 0.05; done
        kill -STOP $!
        "$@" --set control.maxSteps=1
        status=$?
        kill -KILL $!
        wait
        exit $status)sh");
    BOOST_TEST((*this)("run . --overwrite", onNfs + " sh both") == 2);
    BOOST_TEST(mentions(output, {"another run"}));
    BOOST_TEST((*this)(shortRun, onNfs) == 0, output);
    BOOST_TEST(!exists(folder / "results/.meniscus.lock"));
}

BOOST_FIXTURE_TEST_CASE(jobsShareACaseWithNoLauncherToType, Shell)
{
    const std::string run = "run . --overwrite --set control.maxSteps=20 --set 'theta=50'";
    BOOST_TEST((*this)(run + " -j 1 -o one") == 0, output);
    BOOST_TEST(mentions(output, {"on 1 ranks"}));
    for (const std::string& job : {std::string(), slurmJob})
    {
        BOOST_TEST((*this)(run + " -j 2 -o 'two ranks'", job) == 0, output);
        BOOST_TEST(mentions(output, {"on 2 ranks"}));
        BOOST_TEST(std::abs(last("maxU", "two ranks") / last("maxU", "one") - 1) < 1e-4);
    }
}

BOOST_FIXTURE_TEST_CASE(jobsFailAsOneRankDoesAndAreRefusedUnderALauncher, Shell)
{
    BOOST_TEST((*this)("run . -j 2 --quiet --set sigma=-1") == 2);
    BOOST_TEST((output.starts_with("error:") && std::ranges::count(output, '\n') == 1), output);
    BOOST_TEST((*this)("run . -j 0") == 2);
    BOOST_TEST((*this)("run . -j 2", twoRanks) == 2);
    BOOST_TEST(mentions(output, {"-j", "launcher"}));
    BOOST_TEST(!exists(folder / "results"));
}
