#include <meniscus/cut/CellCutter.hpp>
#include <meniscus/mesh/Outlines.hpp>

namespace meniscus
{
namespace
{

using Visit = std::function<void(const Coordinates<2>& cell, const ShapeStack& near)>;

Rectangle extentOf(const Grid<2>& grid, const Block<2>& block)
{
    return {grid.lowerCorner(block.first),
            grid.lowerCorner({block.first[0] + block.size[0], block.first[1] + block.size[1]})};
}

bool isOnSeam(const Grid<2>& grid, const Block<2>& block, int d)
{
    return grid.periodic[d] &&
           (block.first[d] == 0 || block.first[d] + block.size[d] >= grid.cells[d]);
}

/// Visits the finest cells that an outline may enter, and those on periodic sides, where a shape
/// may just end.
void descend(const Grid<2>& grid, const Pyramid<2>& pyramid, const Tile<2>& tile,
             const ShapeStack& stack, const Visit& visit)
{
    if (!pyramid.holds(tile))
        return;
    const Block<2> own = pyramid.blockOf(tile);
    const Block<2> block{finer(own.first, tile.coarseness), finer(own.size, tile.coarseness)};
    const ShapeStack near = stack.within(extentOf(grid, block.grown(1)));
    if (near.layers().empty() && !isOnSeam(grid, block, 0) && !isOnSeam(grid, block, 1))
        return;
    if (tile.coarseness == 0)
        return block.forEachCell([&](const Coordinates<2>& cell) { visit(cell, near); });
    for (int n = 0; n < 4; ++n)
        descend(grid, pyramid, tile.child(n), near, visit);
}

void forEachNearOutline(const Grid<2>& grid, const Pyramid<2>& pyramid, const ShapeStack& stack,
                        const Visit& visit)
{
    if (!stack.layers().empty())
        pyramid.forEachRoot([&](const Tile<2>& root)
                            { descend(grid, pyramid, root, stack, visit); });
}

} // namespace

void keepWallsFinest(const Grid<2>& grid, const Communicator& ranks,
                     const std::vector<Solid>& solids, Demand<2>& demand)
{
    const Layout<2> sides(ranks, grid.cells, grid.periodic, {}, Grid<2>::halo);
    CellCutter cutter(grid, sides, solids);
    forEachNearOutline(grid, demand.pyramid(), stackOf(solids),
                       [&](const Coordinates<2>& cell, const ShapeStack& /*near*/)
                       {
                           if (cutter.hasWallIn(cell))
                               demand.keepFinest(cell, Demand<2>::leastMargin, Demand<2>::wallWork);
                       });
}

void keepOutlinesFinest(const Grid<2>& grid, const ShapeStack& stack, Demand<2>& demand)
{
    const auto endsAtSeam = [&](const Coordinates<2>& cell, int d)
    {
        Coordinates<2> image = cell;
        image[d] = grid.cells[d] - 1;
        return grid.periodic[d] && cell[d] == 0 &&
               stack.topAt(grid.centre(cell)) != stack.topAt(grid.centre(image));
    };
    forEachNearOutline(grid, demand.pyramid(), stack,
                       [&](const Coordinates<2>& cell, const ShapeStack& near)
                       {
                           if (!near.within(extentOf(grid, {cell, {1, 1}})).layers().empty() ||
                               endsAtSeam(cell, 0) || endsAtSeam(cell, 1))
                               demand.keepFinest(cell, Demand<2>::narrowMargin,
                                                 Demand<2>::interfaceWork);
                       });
}

} // namespace meniscus
