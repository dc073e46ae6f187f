#include "StressCase.hpp"

#include <meniscus/study/WorkerPool.hpp>

#include <CLI/CLI.hpp>
#include <fmt/core.h>
#include <unistd.h>

#include <numeric>

using namespace meniscus;
using validation::StressCase;

int main(int argc, char** argv)
try
{
    std::size_t first = 1;
    std::size_t count = 1000;
    bool others = false;
    bool levels = false;
    bool space = false;
    bool prints = false;
    CLI::App program("Runs random awkward cases, and fails if any goes wrong.", "Allstress");
    program.add_option("--seed", first, "The first case's");
    program.add_option("--cases", count,
                       "How many are to run; those that are refused do not count");
    program.add_flag("--others", others, "Draw the strategies too");
    program.add_flag("--levels", levels, "Put each in a larger box, with adaptive levels");
    program.add_flag("--space", space, "Draw small 3-D cases, some with levels")
        ->excludes("--others", "--levels");
    program.add_flag("--print", prints, "Print the first case's dictionary, and run nothing");
    CLI11_PARSE(program, argc, argv);
    const auto caseOf = [&](std::size_t seed)
    { return space ? StressCase::inSpace(seed) : StressCase(seed, others, levels); };
    if (prints)
    {
        fmt::print("{}", caseOf(first).text);
        return 0;
    }

    std::size_t faults = 0;
    std::size_t refused = 0;
    for (std::size_t done = 0; done - refused < count;)
    {
        std::vector<std::size_t> seeds(count - (done - refused));
        std::iota(seeds.begin(), seeds.end(), first + done);
        WorkerPool::run(
            WorkerPool::availableCores(), seeds,
            [&](std::size_t seed)
            {
                // A case takes seconds at most, so one that is still running has hung.
                alarm(120);
                return caseOf(seed).fault();
            },
            [&](std::size_t seed, const WorkerPool::Outcome& outcome)
            {
                refused += outcome.text.starts_with("refused") ? 1 : 0;
                faults += outcome.text.empty() || outcome.text.starts_with("refused") ? 0 : 1;
                if (!outcome.text.empty())
                    fmt::print("seed {}: {}\n", seed, outcome.text);
                std::fflush(stdout);
            });
        done += seeds.size();
    }
    fmt::print("{} faults in {} cases; {} more were refused as input.\n", faults, count, refused);
    return faults == 0 ? 0 : 1;
}
catch (const std::exception& error)
{
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
}
