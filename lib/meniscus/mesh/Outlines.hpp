#pragma once

#include <meniscus/cut/Walls.hpp>
#include <meniscus/mesh/Demand.hpp>

namespace meniscus
{

class ShapeStack;
class Stack3D;

/// These two ask for the finest cells along the solids' walls, and along the outlines of a stack's
/// layers. They go down from the coarsest tiles, and so never hold the finest grid.
void keepWallsFinest(const Grid<2>& grid, const Communicator& ranks,
                     const std::vector<Solid>& solids, Demand<2>& demand);
void keepOutlinesFinest(const Grid<2>& grid, const ShapeStack& stack, Demand<2>& demand);

/// The same for either in 3-D, with the margin and the work of each cell that an outline enters.
void keepOutlinesFinest(const Grid<3>& grid, const Stack3D& stack, int margin, int work,
                        Demand<3>& demand);

} // namespace meniscus
