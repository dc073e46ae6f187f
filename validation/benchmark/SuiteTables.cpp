// Real fluids with default settings, beside another build and Basilisk.

#include "Tables.hpp"
#include "UserRun.hpp"

namespace meniscus::validation
{
namespace
{

std::string rounded(double figure, int digits = 0)
{
    return fmt::format("{:.{}f}", figure, digits);
}

/// Prints a row, and returns how many times faster than the other build this one is, if there is
/// one.
std::optional<double> race(const std::string& title, const std::string& name,
                           const Overrides& overrides, const Peers& peers, double mark,
                           double leastBytes, Marks& marks)
{
    const auto runOurs = [&] { return UserRun(name, overrides); };
    std::optional<std::pair<UserRun, UserRun>> pair;
    if (!peers.otherBuild.empty())
        pair = medianPair(
            peers.turns, [&] { return UserRun(name, overrides, 1, peers.otherBuild); }, runOurs);
    const UserRun ours = pair ? pair->second : runOurs();
    const auto gain =
        pair ? std::optional(pair->first.loopSeconds / ours.loopSeconds) : std::nullopt;
    const auto beside = [&](const auto& figure, int digits = 0)
    {
        return rounded(figure(ours), digits) +
               (pair ? fmt::format(" ({})", rounded(figure(pair->first), digits)) : "");
    };
    printRow({title, beside([](const UserRun& run) { return run.loopSeconds; }, 2),
              gain ? marks.atLeast(*gain, mark) : "",
              beside([](const UserRun& run) { return run.nanosecondsPerCellAndStep(); }),
              beside([](const UserRun& run) { return run.iterationsFor("U"); }, 1),
              beside([](const UserRun& run) { return run.iterationsFor("p"); }, 1),
              rounded((ours.execution.peakBytes - leastBytes) / ours.cells)});
    return gain;
}

void printRaceHeader()
{
    printHeader({"case", "seconds", "times faster", "ns a cell and step", "iterations for U",
                 "for p", "bytes a cell"});
}

/// The peak of a run whose cells count for nothing.
double leastPeakBytes()
{
    return UserRun("splash", {"n=16", "control.maxSteps=1"}).execution.peakBytes;
}

void compareRanks(const std::string& title, const std::string& name, const Overrides& overrides,
                  int turns, Marks& marks)
{
    const auto [one, two] = medianPair(
        turns, [&] { return UserRun(name, overrides); },
        [&] { return UserRun(name, overrides, 2); });
    printRow({title + ": two ranks over one", marks.atLeast(one.loopSeconds / two.loopSeconds, 1.5),
              "1.5", fmt::format("{:.3g} s and {:.3g} s", one.loopSeconds, two.loopSeconds)});
}

} // namespace

void timeSuite(const Peers& peers, Marks& marks)
{
    const double leastBytes = leastPeakBytes();
    const std::array suite{"splash", "waterOnPlate", "jet", "taylorBubble", "drainage"};
    printRaceHeader();
    double product = 1;
    for (const char* name : suite)
        product *= race(name, name, {}, peers, 1.5, leastBytes, marks).value_or(1);
    if (!peers.otherBuild.empty())
        printRow({"geometric mean", "", marks.atLeast(std::pow(product, 1.0 / suite.size()), 2.5),
                  "", "", "", ""});
}

void timeOthers(const Peers& peers, Marks& marks)
{
    const double leastBytes = leastPeakBytes();
    printRaceHeader();
    for (const char* name : {"bubbleInWater", "dropOnFibre", "wick"})
        race(name, name, {}, peers, 1.5, leastBytes, marks);
    for (const auto& [cells, endTime] : {std::pair(64, 20.0), {256, 1}, {1024, 0.015}})
        race(fmt::format("like fluids, {}²", cells), "sessileDrop", dropOn(cells, endTime, true),
             peers, 1 / 1.1, leastBytes, marks);
}

void measureSplash(const Peers& peers, Marks& marks)
{
    printHeader({"measure", "figure", "mark", "from"});
    const UserRun small("splash", {});
    if (!peers.basiliskSplash.empty())
    {
        const double seconds = execute(peers.basiliskSplash, {"128", "3e-3"})["seconds"];
        printRow({"splash: times faster than Basilisk",
                  marks.atLeast(seconds / small.loopSeconds, 10), "10",
                  fmt::format("{:.3g} s and {:.3g} s", seconds, small.loopSeconds)});
    }
    const UserRun large("splash", {"n=1024", "control.maxSteps=40"});
    printRow(
        {"splash at 1024²: bytes a cell",
         marks.atMost((large.execution.peakBytes - bytesOfAnyRun) / large.cells, 550), "550",
         fmt::format("{:.0f} MB at the peak, output included", large.execution.peakBytes / 1e6)});
    printRow(
        {"splash from 128² to 1024²: growth of the time for a cell and step",
         marks.atMost(large.nanosecondsPerCellAndStep() / small.nanosecondsPerCellAndStep(), 1.6),
         "1.6",
         fmt::format("{:.0f} ns and, over 40 steps, {:.0f} ns", small.nanosecondsPerCellAndStep(),
                     large.nanosecondsPerCellAndStep())});
    compareRanks("splash at 256²", "splash", {"n=256"}, peers.turns, marks);
    compareRanks("drainage, over 2000 steps", "drainage", {"control.maxSteps=2000"}, peers.turns,
                 marks);
}

} // namespace meniscus::validation
