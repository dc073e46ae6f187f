#pragma once

#include <meniscus/flow/FlowParts.hpp>
#include <meniscus/fv/fvm.hpp>

namespace meniscus
{

/// The momentum step of `twoPhaseFlow`, for a solver of your own:
///
///     rho DU/Dt - div(mu (grad U + grad U^T)) = rho a + your terms,
///
/// where a is the acceleration by pressure, gravity and surface tension. Reads `schemes.momentum`.
template <int dim>
class BasicMomentumEquation final : public Part
{
public:
    using Phases = typename FlowParts<dim>::Phases;

    BasicMomentumEquation(Simulation& run, Phases& phases, const BasicMixture<dim>& mixture,
                          BasicIncompressibleFlow<dim>& flow);

    /// Steps the velocity, makes its flux free of divergence, and moves the phases with it. The
    /// mixture is then yours to update.
    void step();

    /// The same, with more on the right-hand side: a force on each unit of volume, as a vector or
    /// a vector field; terms in U, such as `-fvm::Sp(drag, flow.U)`; or a sum of these.
    template <class Terms>
    void step(const Terms& terms)
    {
        auto& U = flow_.U;
        const auto& rho = mixture_.rho;
        const CellValues<dim, dim> convection = this->convection();
        solve(fvm::ddt(rho, U) + rho * convection - fvm::divStress(mixture_.mu, U) -
                  rho * flow_.acceleration() ==
              terms);
        finish(convection);
    }

private:
    CellValues<dim, dim> convection();
    void finish(const CellValues<dim, dim>& convection);

    Phases& phases_;
    const BasicMixture<dim>& mixture_;
    BasicIncompressibleFlow<dim>& flow_;
    /// The part that carries momentum with the phases. Its class is the library's own.
    Part& momentum_;
};

using MomentumEquation = BasicMomentumEquation<2>;

} // namespace meniscus
