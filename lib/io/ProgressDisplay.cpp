#include <meniscus/io/ProgressDisplay.hpp>

#include <fmt/core.h>

#include <ostream>

namespace meniscus
{
namespace
{

std::string durationText(double seconds)
{
    if (seconds < 90)
        return fmt::format("{:.0f} s", seconds);
    return seconds < 5400 ? fmt::format("{:.0f} min", seconds / 60)
                          : fmt::format("{:.1f} h", seconds / 3600);
}

double shareDone(const Simulation& run)
{
    const Control& control = run.control();
    const double ofSteps = control.maxSteps ? double(run.steps()) / double(*control.maxSteps) : 0;
    return std::max(run.clock().time / control.endTime, ofSteps);
}

} // namespace

void ProgressDisplay::begin(const Simulation& /*run*/)
{
    start_ = std::chrono::steady_clock::now();
}

void ProgressDisplay::record(const Simulation& run)
{
    if (run.steps() == 0 || run.status() != Simulation::Status::running)
        return;
    constexpr double secondsBetweenBars = 0.1;
    constexpr int barLength = 24;
    const double done = shareDone(run);
    const double elapsed =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    if (isTerminal_ ? elapsed < lastDrawn_ + secondsBetweenBars : int(10 * done) <= tenthsShown_)
        return;
    lastDrawn_ = elapsed;
    tenthsShown_ = int(10 * done);

    const std::string state =
        fmt::format("{:3.0f} %  t = {:<9.4g} step {}, {} left", 100 * done, run.clock().time,
                    run.steps(), durationText(elapsed * (1 - done) / done));
    if (isTerminal_)
        stream_ << fmt::format("\r[{:<{}}] {}\033[K",
                               std::string(std::size_t(barLength * done), '#'), barLength, state);
    else
        stream_ << state << '\n';
    stream_.flush();
}

void ProgressDisplay::clearBar()
{
    if (isTerminal_)
        stream_ << "\r\033[K" << std::flush;
}

void ProgressDisplay::finish(const Simulation& run)
{
    clearBar();
    const Measures& measures = run.measures();
    stream_ << fmt::format("finished     {} at t = {:g} s, after {} steps in {:.3g} s; max Ca "
                           "{:.2g}, volume drift {:.2g}\n",
                           run.statusName(), run.clock().time, run.steps(), run.loopSeconds(),
                           measures.maxCa, measures.volumeDrift);
}

void ProgressDisplay::fail(const Simulation& /*run*/, const std::string& /*cause*/)
{
    clearBar();
}

} // namespace meniscus
