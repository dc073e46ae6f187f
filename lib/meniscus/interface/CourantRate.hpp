#pragma once

#include <meniscus/field/Values.hpp>

#include <tuple>

namespace meniscus
{

/// A kernel for a cell's Courant number in a step of one second: half the sum of its fluxes, over
/// the volume of a whole cell, so that small cut cells do not limit the step.
template <int dim>
auto throughput(const FaceField<dim>& phi)
{
    const Mesh<dim>& mesh = phi.mesh();
    // For each side, the flux through that side of a cell.
    std::array<const double*, Cube<dim>::sides> flux{};
    for (int d = 0; d < dim; ++d)
    {
        flux[sideOf(d, false)] = phi.data(d);
        flux[sideOf(d, true)] = phi.data(d) + mesh.stride(d);
    }
    return
        [flux, factor = 0.5 / mesh.metric().cellVolume, perWeight = inverseWeightsOf(mesh)](Index c)
    {
        return factor * perWeight(c) *
               std::apply([c](auto... through) { return (... + std::abs(through[c])); }, flux);
    };
}

/// The largest of those. Collective.
template <int dim>
double courantRate(const FaceField<dim>& phi);

} // namespace meniscus
