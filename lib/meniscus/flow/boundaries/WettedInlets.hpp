#pragma once

#include <meniscus/flow/Domain.hpp>
#include <meniscus/interface/Advection.hpp>

namespace meniscus
{

/// Domain::walls, with the inlets and rims among them that the entering phase wets. Collective.
///
/// Where a given velocity points inwards all along a side, no other phase can ever reach that side.
/// Cells would let an interface slide along it all the same, and the inflow would then be sown
/// beyond the interface as specks. So the side counts as a wall with a very low angle, and a
/// contact line that recedes to it stops in the corner. At a rim, that is what pins a meniscus.
template <int dim>
std::vector<std::optional<Dictionary>>
wallsAndInlets(const Simulation& run, const BasicDomain<dim>& domain, std::span<const bool> rims);

/// What enters through each open side.
template <int dim>
typename BasicAdvection<dim>::Inflows inflowsOf(const BasicDomain<dim>& domain,
                                                std::span<const bool> rims)
{
    typename BasicAdvection<dim>::Inflows inflows;
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (const std::optional<int> phase = domain.side(side).inflow)
            inflows[side] = {*phase == 0 ? 1.0 : 0.0, domain.side(side).pressure && !rims[side]};
    return inflows;
}

} // namespace meniscus
