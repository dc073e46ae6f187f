#include "Tables.hpp"

namespace meniscus::validation
{
namespace
{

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

/// A machine's speed wanders, so the two take turns, and the pair with the median ratio counts.
void printCosts(const Job& baseline, const Job& job, double mostTimes, Marks& marks)
{
    std::array<std::pair<double, double>, 7> pairs;
    for (auto& pair : pairs)
        pair = {nanosecondsPerFluidCell(baseline), nanosecondsPerFluidCell(job)};
    std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.second / pair.first; });
    const auto [less, more] = pairs[pairs.size() / 2];
    printRow({job.name, fmt::format("{:.0f}", less), fmt::format("{:.0f}", more),
              marks.atMost(more / less, mostTimes)});
}

} // namespace

void compareCosts(Marks& marks)
{
    printHeader({"ns a fluid cell and step", "embedded", "arc", "times"});
    for (const char* name : {"sessileDrop", "dropOnCylinder", "dropOnIncline", "inclinedChannel"})
        printCosts({name, {"schemes.wetting=embedded"}}, {name, {"schemes.wetting=arc"}}, 1.3,
                   marks);
}

} // namespace meniscus::validation
