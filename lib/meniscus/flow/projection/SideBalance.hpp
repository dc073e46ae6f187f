#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

/// Makes the flux out of each body of fluid that has no `pressure` side equal the flux into it.
template <int dim>
class SideBalance
{
public:
    explicit SideBalance(const BasicDomain<dim>& domain)
        : domain_(domain), mesh_(domain.mesh()), sideSums_(3 * std::size_t(mesh_.regions().count))
    {
    }

    /// Returns what is wrong, if the two differ by too much. Collective.
    std::string balance(FaceField<dim>& flux);

private:
    const BasicDomain<dim>& domain_;
    const Mesh<dim>& mesh_;
    /// For each region: inflow, outflow, and faces at a given pressure.
    std::vector<double> sideSums_;
};

} // namespace meniscus
