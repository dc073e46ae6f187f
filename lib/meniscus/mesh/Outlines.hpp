#pragma once

#include <meniscus/cut/Walls.hpp>
#include <meniscus/mesh/Demand.hpp>

namespace meniscus
{

class ShapeStack;

/// These two ask for the finest cells along the solids' walls, and along the outlines of a stack's
/// layers. They go down from the coarsest tiles, and so never hold the finest grid.
void keepWallsFinest(const Grid<2>& grid, const Communicator& ranks,
                     const std::vector<Solid>& solids, Demand<2>& demand);
void keepOutlinesFinest(const Grid<2>& grid, const ShapeStack& stack, Demand<2>& demand);

} // namespace meniscus
