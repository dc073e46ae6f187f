#pragma once

#include <meniscus/patch/Grid.hpp>

namespace meniscus
{

/// One layer of a 3-D grid's cells.
struct Slice
{
    int normal = 0;
    int layer = 0;

    /// The directions that run across and up its picture. Where it has y, that is up.
    std::array<int, 2> axes() const { return {normal == 0 ? 2 : 0, normal == 1 ? 2 : 1}; }

    Coordinates<3> cellAt(int across, int up) const
    {
        Coordinates<3> cell{layer, layer, layer};
        cell[axes()[0]] = across;
        cell[axes()[1]] = up;
        return cell;
    }

    Point flattened(const Vector<3>& x) const { return {x[axes()[0]], x[axes()[1]]}; }

    Grid<2> gridIn(const Grid<3>& grid) const
    {
        return {
            flattened(grid.origin), grid.spacing, {grid.cells[axes()[0]], grid.cells[axes()[1]]}};
    }
};

} // namespace meniscus
