#pragma once

#include <meniscus/flow/Simulation.hpp>

#include <iosfwd>

namespace meniscus
{

/// Shows how far a run is: a bar with the time left on a terminal, and else a line every tenth.
class ProgressDisplay final : public Observer
{
public:
    ProgressDisplay(std::ostream& stream, bool isTerminal)
        : stream_(stream), isTerminal_(isTerminal)
    {
    }

    void begin(const Simulation& run) override;
    void record(const Simulation& run) override;
    void finish(const Simulation& run) override;
    void fail(const Simulation& run, const std::string& cause) override;

private:
    void clearBar();

    std::ostream& stream_;
    bool isTerminal_;
    std::chrono::steady_clock::time_point start_;
    double lastDrawn_ = -1;
    int tenthsShown_ = 0;
};

} // namespace meniscus
