// Three dimensions: speed beside Basilisk's, and memory.

#include "Tables.hpp"
#include "UserRun.hpp"

#include <numbers>

namespace meniscus::validation
{
namespace
{

void racePeer(const Peers& peers, Marks& marks)
{
    constexpr int cells = 32;
    constexpr double endTime = 6;
    // The capillary limit for the case's density of 1 and tension of 0.1.
    const double peersStep = std::sqrt(1 / (std::numbers::pi * 0.1 * cells * cells * cells));
    const double theirs =
        peers.basiliskSpace.empty()
            ? 0
            : execute(peers.basiliskSpace,
                      {std::to_string(cells), fmt::format("{}", endTime)})["seconds"];
    for (const bool isHeld : {true, false})
    {
        Overrides overrides{fmt::format("control.endTime={}", endTime)};
        if (isHeld)
            overrides.push_back(fmt::format("control.maxDeltaT={}", peersStep));
        const UserRun ours("space/capOnSide", overrides);
        const double mark = isHeld ? 5 : 15;
        printRow({fmt::format("60° drop on 32³, at {} step: times faster than Basilisk",
                              isHeld ? "its" : "our"),
                  theirs > 0 ? marks.atLeast(theirs / ours.loopSeconds, mark) : "",
                  fmt::format("{}", mark),
                  fmt::format("{:.3g} s for {} steps, and {:.3g} s", ours.loopSeconds, ours.steps,
                              theirs)});
    }
}

} // namespace

void measureSpace(const Peers& peers, Marks& marks)
{
    printHeader({"measure", "figure", "mark", "from"});
    racePeer(peers, marks);

    const UserRun large("dropOnFibre3D",
                        {"mesh.cells=(110 180 70)", "water.mu=1e-3", "control.maxSteps=10"});
    // The fibre fills a half cylinder of the box.
    const double fluid = large.cells * (1 - std::numbers::pi * square(0.12) / 2 / (1.8 * 0.7));
    printRow({"water in air on a fibre: bytes a fluid cell",
              marks.atMost((large.execution.peakBytes - bytesOfAnyRun) / fluid, 900), "900",
              fmt::format("{:.0f} MB at the peak for {} cells, output included",
                          large.execution.peakBytes / 1e6, large.cells)});

    const auto [one, two] = medianPair(
        peers.turns, [] { return UserRun("spherePack", {"control.maxSteps=100"}); },
        [] { return UserRun("spherePack", {"control.maxSteps=100"}, 2); });
    printRow({"`spherePack`: two ranks over one",
              fmt::format("{:.3g}", one.loopSeconds / two.loopSeconds), "",
              fmt::format("{:.0f} ns a cell and step on one", one.nanosecondsPerCellAndStep())});
}

} // namespace meniscus::validation
