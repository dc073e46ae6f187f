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
template <int dim>
class BasicMomentum : public Part, public BasicPassenger<dim>
{
public:
    using Sweep = typename BasicPassenger<dim>::Sweep;

    BasicMomentum(Simulation& run, const ScalarField<dim>& alpha, const BasicFluid<dim>& mixture,
                  BasicIncompressibleFlow<dim>& flow);

    /// (U . grad) U, for the coming step.
    CellValues<dim, dim> convection();
    /// For TwoPhases::advect; null if the sweeps need carry nothing.
    BasicPassenger<dim>* passenger() { return heavy_ ? this : nullptr; }

    void follow(const Sweep& sweep) override;
    void prepareStep() override;
    double bytesPerCell() const override;
    void keep(Archive& archive) override;

private:
    /// The heavier phase's share of each cell.
    auto heavyShare() const;

    struct Heavy
    {
        /// Its velocity, as the sweeps have left it.
        CellValues<dim, dim> U;
        /// 1 where it prevailed when a round of sweeps began, and else 0.
        CellValues<dim> prevails;
    };

    const Simulation& run_;
    const ScalarField<dim>& alpha_;
    const BasicFluid<dim>& mixture_;
    BasicIncompressibleFlow<dim>& flow_;
    /// Not set in the velocity form, nor for like densities.
    std::optional<Heavy> heavy_;
    /// Whether any sweep has followed the last step of the velocity.
    bool hasSwept_ = false;
    /// Work space.
    Spans selected_;
    Spans besideLight_;
};

class Momentum final : public BasicMomentum<2>
{
public:
    Momentum(Simulation& run, const TwoPhases& phases, const Mixture& mixture,
             IncompressibleFlow& flow)
        : BasicMomentum(run, phases.alpha(), mixture, flow)
    {
    }
};

} // namespace meniscus
