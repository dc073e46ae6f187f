#pragma once

#include <meniscus/cut/Walls3D.hpp>
#include <meniscus/geometry/space/Stack3D.hpp>

namespace meniscus
{

/// The solids as a stack whose layer `n` is solid `n - 1`.
Stack3D stack3DOf(const std::vector<Solid>& solids);

/// Cuts this rank's cells and halos by the union of the solids: fills `walls`, whose solids are
/// given, and the fluid share of each cell and face, which start as ones. A cell's result depends
/// on its coordinates alone. Solids' walls must lie on the finest level.
void cutCells(const Grid<3>& grid, const Layout<3>& layout, Walls3D& walls, Array<double>& fraction,
              std::array<Array<double>, 3>& open);

} // namespace meniscus
