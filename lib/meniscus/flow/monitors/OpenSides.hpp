#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>

namespace meniscus
{

/// Adds the outward flux and the mean pressure of each open side to the history.
template <int dim>
class OpenSides final : public Part
{
public:
    OpenSides(Simulation& run, const BasicDomain<dim>& domain,
              const BasicIncompressibleFlow<dim>& flow);

    void measure(Measures& measures) override;

private:
    const BasicIncompressibleFlow<dim>& flow_;
    const BasicDomain<dim>& domain_;
    std::vector<int> sides_;
};

} // namespace meniscus
