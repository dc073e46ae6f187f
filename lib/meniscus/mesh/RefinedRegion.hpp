#pragma once

#include <meniscus/mesh/Demand.hpp>

namespace meniscus
{

/// Reads a region's shape, and asks for cells of this coarseness, or finer ones, all over it. False
/// if it lies outside the mesh.
template <int dim>
bool keepRegion(const Dictionary& region, const Grid<dim>& grid, int coarseness,
                Demand<dim>& demand);

} // namespace meniscus
