#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>

namespace meniscus
{

/// Adds the momentum and the kinetic, surface and potential energies to the history.
template <int dim>
class BasicBalances final : public Part
{
public:
    static constexpr std::size_t columnCount = dim + 3;

    BasicBalances(Simulation& run, const BasicDomain<dim>& domain,
                  const BasicIncompressibleFlow<dim>& flow, const BasicFluid<dim>& fluid);

    void measure(Measures& measures) override;

private:
    /// This rank's part of the momentum and the kinetic energy.
    Vector<dim + 1> motion() const;

    const Outputs& outputs_;
    const BasicDomain<dim>& domain_;
    const BasicIncompressibleFlow<dim>& flow_;
    const BasicFluid<dim>& fluid_;
};

using Balances = BasicBalances<2>;

} // namespace meniscus
