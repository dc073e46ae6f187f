#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/Mixture.hpp>
#include <meniscus/interface/Advection.hpp>

namespace meniscus
{

/// The convection of two phases' momentum: reads `schemes.momentum`.
///
/// The density is split into the lighter phase's, which is everywhere, and what the heavier phase
/// has beyond that. The first part is convected as in a single fluid. The second goes with the
/// sweeps that move the phases, so a cell that the heavy phase enters takes its velocity. Both keep
/// momentum, and both leave a uniform velocity uniform.
class Momentum final : public Part, public Passenger
{
public:
    Momentum(Simulation& run, const TwoPhases& phases, const Mixture& mixture,
             IncompressibleFlow& flow);

    /// (U . grad) U, for the coming step.
    CellValues<2, 2> convection();
    /// For TwoPhases::advect; null if the sweeps need carry nothing.
    Passenger* passenger() { return heavy_ ? this : nullptr; }

    void follow(const Sweep& sweep) override;
    double bytesPerCell() const override;
    void keep(Archive& archive) override;

private:
    /// The heavier phase's share of each cell.
    auto heavyShare() const;

    struct Heavy
    {
        /// Its velocity, as the sweeps have left it.
        CellValues<2, 2> U;
        /// 1 where it prevailed when a pair of sweeps began, and else 0.
        CellValues<2> prevails;
    };

    const TwoPhases& phases_;
    const Mixture& mixture_;
    IncompressibleFlow& flow_;
    /// Not set in the velocity form, nor for like densities.
    std::optional<Heavy> heavy_;
    /// Whether any sweep has followed the last step of the velocity.
    bool hasSwept_ = false;
    Spans selected_;
};

} // namespace meniscus
