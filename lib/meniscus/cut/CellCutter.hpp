#pragma once

#include <meniscus/cut/ShapeTiles.hpp>
#include <meniscus/cut/Walls.hpp>

namespace meniscus
{

/// Cuts cells by the union of the solids. A cell's result depends on its coordinates alone, so
/// patches and ranks agree on their shared cells without talking.
class CellCutter
{
public:
    CellCutter(const Grid<2>& grid, const Layout<2>& layout, const std::vector<Solid>& solids);

    struct Cut
    {
        /// Empty for a cell that is all solid.
        Polygon fluid;
        /// The open share of each side.
        std::array<double, 4> open{};
        std::array<double, 4> openCentres{};
        std::vector<WallSegment> segments;
    };

    Cut cut(const Coordinates<2>& cell);
    /// Whether a solid's wall cuts the cell, or runs along it.
    bool hasWallIn(const Coordinates<2>& cell);
    /// For a cell that has none.
    bool isInSolid(const Coordinates<2>& cell);
    /// Whether it is certain, at little cost, that no wall is near.
    bool isClear(const Coordinates<2>& cell);

private:
    enum class Vertex
    {
        fluid,
        onWall,
        solid
    };

    Vertex classify(const Coordinates<2>& vertex);
    double openShare(const Coordinates<2>& lowerVertex, int d, bool fluidAtLower);
    std::optional<Point> cornerOn(const Segment& edge, const Coordinates<2>& cell);
    WallSegment solidSegment(const Segment& edge, const Coordinates<2>& cell);

    const Grid<2>& grid_;
    const Layout<2>& layout_;
    ShapeTiles tiles_;
};

/// The solids as a stack whose layer `n` is solid `n - 1`.
ShapeStack stackOf(const std::vector<Solid>& solids);

/// Cuts this rank's cells and halos: fills `walls`, whose solids are given, and the fluid share of
/// each cell and face, which start as ones. Solids' walls must lie on the finest level.
void cutCells(const Grid<2>& grid, const Layout<2>& layout, Walls& walls, Array<double>& fraction,
              std::array<Array<double>, 2>& open);

} // namespace meniscus
