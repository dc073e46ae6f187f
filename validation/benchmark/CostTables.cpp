#include "Tables.hpp"

namespace meniscus::validation
{
namespace
{

struct Job
{
    std::string name;
    Overrides overrides;
    std::string remark{};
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
    printRow({job.name + job.remark, fmt::format("{:.0f}", less), fmt::format("{:.0f}", more),
              marks.atMost(more / less, mostTimes)});
}

} // namespace

void compareCosts(Marks& marks)
{
    // Each case against itself without the solid, with its drop on the bottom side instead.
    printHeader({"ns a fluid cell and step", "no solid", "solid", "times"});
    for (const auto& [name, centre] :
         {std::pair("dropOnCylinder", "(0 0)"), {"dropOnIncline", "(1 0)"}})
    {
        const Overrides onSide{"solids={}", "mesh.origin=(0 0)",
                               "boundaries.bottom={type wall; slip free; contactAngle $theta;}",
                               fmt::format("initial.drop.centre={}", centre)};
        printCosts({name, onSide}, {name, {}}, 1.5, marks);

        // Like fluids with no solid have uniform matrices, which are solved another way.
        Overrides unlike = onSide;
        unlike.emplace_back("air={rho 0.5; mu 0.02;}");
        printCosts({name, unlike}, {name, {unlike.back()}, ", unlike fluids"}, 1.5, marks);
    }

    printHeader({"ns a fluid cell and step", "embedded", "arc", "times"});
    for (const char* name : {"sessileDrop", "dropOnCylinder", "dropOnIncline", "inclinedChannel"})
        printCosts({name, {"schemes.wetting=embedded"}}, {name, {"schemes.wetting=arc"}}, 1.3,
                   marks);
}

} // namespace meniscus::validation
