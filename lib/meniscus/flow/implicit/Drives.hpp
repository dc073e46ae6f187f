#pragma once

#include <meniscus/flow/TwoPhases.hpp>

namespace meniscus
{

/// What the case imposes on the flow over time: the sides' velocities and pressures, the walls'
/// velocities, and contact angles. While nothing moves, an implicit step could pass over any change
/// in them.
class Drives
{
public:
    Drives(const TwoPhases& phases, double endTime);

    /// The largest speed that a side or solid has been given.
    double speedAt(double time) const;
    /// The same, of the sides that fluid passes through.
    double pumpingAt(double time) const;
    /// The longest step from `time`, between these two, over which none changes much.
    double longestStep(double time, double least, double most) const;

private:
    using Signal = std::function<double(double time)>;

    /// `change` is a share of the signal's range.
    double longestStep(const Signal& signal, double change, double time, double least,
                       double most) const;

    const TwoPhases& phases_;
    double endTime_;
    std::vector<Signal> pumps_;
    std::vector<Signal> walls_;
    std::vector<Signal> varying_;
};

} // namespace meniscus
