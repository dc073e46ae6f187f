#include "Tables.hpp"
#include "UserRun.hpp"

#include <meniscus/flow/fluids/CapillarySteps.hpp>

#include <sstream>
#include <thread>

namespace meniscus::validation
{
namespace
{

/// The paper's channel at La = 1.14 and Ca = 1.12e-4, while the meniscus moves by a cell.
void countChannelSteps(Marks& marks)
{
    const auto jumpIn = [](const CaseRun& run) { return run.last().pMax - run.last().pMin; };
    Overrides overrides{"oil.mu=0.0792", "water.mu=0.0792", "G=3.76", "A=12650",
                        "control.endTime=0.1"};
    const CaseRun own("inclinedChannel", overrides);
    overrides.push_back(fmt::format(
        "control.maxDeltaT={}", CapillarySteps(1066, 0, 0.0657, own.mesh().spacing()).undamped));
    const CaseRun held("inclinedChannel", overrides);
    const long fewer = own.simulation().steps();
    const long more = held.simulation().steps();
    printRow({"channel at La = 1.14: times fewer steps",
              marks.atLeast(double(more) / double(fewer), 20), "20",
              fmt::format("{} and {} steps; pressure jumps differ by {}", fewer, more,
                          marks.atMost(std::abs(jumpIn(own) / jumpIn(held) - 1), 0.01))});
}

/// How many times as much two threads stream through memory as one.
double gainOfStreaming()
{
    const auto secondsFor = [](int threadCount)
    {
        constexpr int length = 1 << 23;
        std::vector<std::array<Array<double>, 3>> arrays(threadCount);
        for (auto& own : arrays)
            for (Array<double>& array : own)
                std::ranges::fill(array = denseArray<double>(length), 1);
        const Profile::Instant start = std::chrono::steady_clock::now();
        {
            std::vector<std::jthread> threads;
            threads.reserve(threadCount);
            for (auto& own : arrays)
                threads.emplace_back(
                    [&own]
                    {
                        for (int round = 0; round < 100; ++round)
                            forEach(Spans{{0, 0, length}},
                                    [x = own[round % 3].data(), y = own[(round + 1) % 3].data(),
                                     z = own[(round + 2) % 3].data()](Index i)
                                    { x[i] = (y[i] + z[i]) / 2; });
                    });
        }
        return secondsSince(start);
    };
    return 2 * secondsFor(1) / secondsFor(2);
}

void printStreaming()
{
    printRow({"a plain stream through memory on two cores: times faster",
              fmt::format("{:.3g}", gainOfStreaming()), "",
              "the machine's own gain, where only memory counts"});
}

void measureLargeGrid(Marks& marks)
{
    const double peak = UserRun("sessileDrop", dropOn(2048, 0.002, true)).execution.peakBytes;
    printRow({"2048²: bytes a cell", marks.atMost(peak / square(2048.0), 350), "350",
              fmt::format("{:.0f} MB at the peak, output and libraries included", peak / 1e6)});
}

} // namespace

void measureScale(Marks& marks)
{
    printHeader({"measure", "figure", "mark", "from"});
    countChannelSteps(marks);
    printStreaming();
    measureLargeGrid(marks);
    printRow({"a run of one step: seconds",
              marks.atMost(UserRun("sessileDrop", {"control.maxSteps=1"}).execution.seconds, 1),
              "1", "start to exit"});
}

void measureTraffic()
{
    printHeader({"two ranks", "µs a step", "exchanges a step", "bytes each", "µs each",
                 "collectives a step", "bytes each", "µs each"});
    for (const int cells : {128, 256, 512, 1024})
    {
        Overrides overrides = dropOn(cells, 100, true);
        overrides.emplace_back("control.maxSteps=300");
        const UserRun run("sessileDrop", overrides, 2);
        const std::string& output = run.execution.output;
        std::vector<std::string> row{fmt::format("{}²", cells),
                                     fmt::format("{:.0f}", 1e6 * run.loopSeconds / run.steps)};
        for (const std::string name : {"halo exchanges", "collective operations"})
        {
            std::istringstream line(output.substr(output.find(name) + name.size()));
            std::string skipped;
            double seconds = 0;
            double calls = 0;
            double bytes = 0;
            line >> seconds >> skipped >> skipped >> skipped >> calls >> bytes;
            row.insert(row.end(),
                       {fmt::format("{:.0f}", calls / run.steps), fmt::format("{:.0f}", bytes),
                        fmt::format("{:.1f}", 1e6 * seconds / calls)});
        }
        printRow(row);
    }
}

} // namespace meniscus::validation
