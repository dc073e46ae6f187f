#include <meniscus/geometry/space/Stack3D.hpp>
#include <meniscus/mesh/Outlines.hpp>

namespace meniscus
{
namespace
{

struct Descent
{
    const Grid<3>& grid;
    const Stack3D& whole;
    int margin;
    int work;
    Demand<3>& demand;

    /// On a periodic side, a shape may just end.
    bool endsAtSeam(const Coordinates<3>& cell) const
    {
        for (int d = 0; d < 3; ++d)
        {
            Coordinates<3> image = cell;
            image[d] = grid.cells[d] - 1;
            if (grid.periodic[d] && cell[d] == 0 &&
                (whole.topAt(grid.centre(cell)) > 0) != (whole.topAt(grid.centre(image)) > 0))
                return true;
        }
        return false;
    }

    void into(const Tile<3>& tile, const Stack3D& stack) const
    {
        constexpr double cubeRadius = 0.87;
        if (!demand.pyramid().holds(tile))
            return;
        const Block<3> block = demand.pyramid().blockOf(tile);
        const Grid<3> tiles = grid.coarsened(tile.coarseness + Tile<3>::halvings);
        const Stack3D near = stack.within(tiles.centre(tile.at), cubeRadius * tiles.spacing);
        bool isOnSeam = false;
        for (int d = 0; d < 3; ++d)
            isOnSeam = isOnSeam || (grid.periodic[d] && block.first[d] == 0);
        if (near.layers().empty() && !isOnSeam)
            return;
        for (int n = 0; n < 8 && tile.coarseness > 0; ++n)
            into(tile.child(n), near);
        if (tile.coarseness == 0)
            block.forEachCell(
                [&](const Coordinates<3>& cell)
                {
                    if (!near.within(grid.centre(cell), cubeRadius * grid.spacing)
                             .layers()
                             .empty() ||
                        endsAtSeam(cell))
                        demand.keepFinest(cell, margin, work);
                });
    }
};

} // namespace

void keepOutlinesFinest(const Grid<3>& grid, const Stack3D& stack, int margin, int work,
                        Demand<3>& demand)
{
    const Descent descent{grid, stack, margin, work, demand};
    if (!stack.layers().empty())
        demand.pyramid().forEachRoot([&](const Tile<3>& root) { descent.into(root, stack); });
}

} // namespace meniscus
