// Adaptive grids, beside our own uniform one and Basilisk's quadtree.

#include "Tables.hpp"
#include "UserRun.hpp"

namespace meniscus::validation
{
namespace
{

std::string timesOf(double first, double second)
{
    return fmt::format("{:.3g} s and {:.3g} s", first, second);
}

void raceUniformGrid(Marks& marks)
{
    // The uniform grid would take ten minutes for all, and its steps cost the same throughout.
    const UserRun uniform("fibreInBox", {"levels=0", "control.maxSteps=100"});
    const UserRun adaptive("fibreInBox", {});
    const double whole = uniform.loopSeconds * adaptive.steps / uniform.steps;
    printRow(
        {"drop on a fibre, 1024²: times faster than one level",
         marks.atLeast(whole / adaptive.loopSeconds, 5), "5",
         timesOf(whole, adaptive.loopSeconds) + fmt::format("; at most {} cells", adaptive.cells)});
    const auto beyond = [](const UserRun& run) { return run.execution.peakBytes - bytesOfAnyRun; };
    printRow({"its memory over that of one level",
              marks.atMost(beyond(adaptive) / beyond(uniform), 0.2), "0.2",
              fmt::format("{:.0f} MB and {:.0f} MB, output included", beyond(adaptive) / 1e6,
                          beyond(uniform) / 1e6)});
}

void measureGrowth(int turns, Marks& marks)
{
    const auto [fine, coarse] = medianPair(
        turns,
        [] {
            return UserRun("fibreInBox", {"n=2048", "levels=5", "control.endTime=3e-4"});
        },
        [] { return UserRun("fibreInBox", {"control.endTime=3e-4"}); });
    const auto perStep = [](const UserRun& run) { return run.loopSeconds / run.steps; };
    printRow({"the same on 2048², with 5 levels: times the cost of a step",
              marks.atMost(perStep(fine) / perStep(coarse), 2.6), "2.6",
              timesOf(perStep(fine), perStep(coarse))});
}

void raceQuadtree(const std::string& title, const std::string& peer, const std::string& name,
                  int cells, double endTime, Overrides overrides, double mark, Marks& marks)
{
    const UserRun uniform(name, overrides);
    overrides.push_back(fmt::format("mesh.adapt={{levels {};}}", std::ilogb(cells) - 4));
    const UserRun ours(name, overrides);
    printRow({title + ": times faster than one level",
              fmt::format("{:.3g}", uniform.loopSeconds / ours.loopSeconds), "",
              timesOf(uniform.loopSeconds, ours.loopSeconds)});
    if (peer.empty())
        return;
    const double seconds =
        execute(peer, {std::to_string(cells), fmt::format("{}", endTime)})["seconds"];
    printRow({"the same: times faster than Basilisk's quadtree",
              marks.atLeast(seconds / ours.loopSeconds, mark), fmt::format("{}", mark),
              timesOf(seconds, ours.loopSeconds)});
}

} // namespace

void measureLevels(const Peers& peers, Marks& marks)
{
    printHeader({"measure", "figure", "mark", "from"});
    raceUniformGrid(marks);
    measureGrowth(peers.turns, marks);
    raceQuadtree("splash on 512², to 0.3 ms", peers.quadtreeSplash, "splash", 512, 3e-4,
                 {"n=512", "control.endTime=3e-4"}, 15, marks);
    raceQuadtree("60° drop on 1024², to t = 0.05", peers.quadtreeDrop, "sessileDrop", 1024, 0.05,
                 dropOn(1024, 0.05, false), 10, marks);

    const Overrides inCorner{"n=1024", "mesh.size=(8e-3 8e-3)", "mesh.adapt={levels 5;}",
                             "control.endTime=3e-4"};
    const auto [one, two] = medianPair(
        peers.turns, [&] { return UserRun("splash", inCorner); },
        [&] { return UserRun("splash", inCorner, 2); });
    printRow({"splash in a corner of 1024²: two ranks over one",
              marks.atLeast(one.loopSeconds / two.loopSeconds, 1.4), "1.4",
              timesOf(one.loopSeconds, two.loopSeconds)});
}

} // namespace meniscus::validation
