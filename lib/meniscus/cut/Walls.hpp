#pragma once

#include <meniscus/geometry/plane/Polygon.hpp>
#include <meniscus/geometry/shapes/Shape.hpp>
#include <meniscus/patch/Grid.hpp>

#include <span>

namespace meniscus
{

class Shape3D;

struct Solid
{
    std::string name;
    std::shared_ptr<const Shape> shape;
    Location where{};
    /// In 3-D, this is set instead of `shape`.
    std::shared_ptr<const Shape3D> shape3D{};
};

/// Walls are numbered: the four sides of the domain, then the solids.
constexpr int firstSolidWall = 4;

/// A straight piece of the fluid's boundary within one cell, with the fluid on its left. Lengths
/// are in cells, and points are relative to the cell's centre.
struct WallSegment : Segment
{
    Index cell = 0;
    int wall = 0;
    /// The unit normal into the fluid.
    Point normal{};
    /// Of the true wall; positive where the solid is convex.
    double curvature = 0;
    /// The segments before and after along the boundary; -1 at the edge of the halo.
    int previous = -1;
    int next = -1;
    bool isOwn = false;

    /// The direction from `from` to `to`.
    Point tangent() const { return -leftOf(normal); }

    /// The true wall's normal abreast of `x`: continuous from segment to segment.
    Point normalAt(const Point& x) const
    {
        return curvature == 0 ? normal : rotated(normal, -curvature * dot(x - middle(), tangent()));
    }
};

/// A fluid cell that touches a solid or a side of the domain.
struct WallCell
{
    Index cell = 0;
    Polygon fluid;
    Point centroid;
    /// How far along each side the middle of its open part lies.
    std::array<double, 4> openCentres{};
    int firstSegment = 0;
    int segmentCount = 0;
    bool touchesSolid = false;
};

/// The boundary of a 2-D mesh's fluid, in this rank's cells and their halos.
struct Walls
{
    using Piece = WallSegment;
    static constexpr int firstSolid = firstSolidWall;

    std::vector<Solid> solids;
    std::vector<WallSegment> segments{};
    std::vector<WallCell> cells{};
    /// For each index, its place in `cells`; or -1; or -2 less its place in `images`.
    Array<int> places{};
    /// The mirror images of cut cells, beyond the sides. They have a shape, and no segments.
    std::vector<WallCell> images{};

    std::string nameOf(int wall) const
    {
        return wall < firstSolidWall ? std::string(sideNames[wall])
                                     : solids[wall - firstSolidWall].name;
    }

    const WallCell* at(Index cell) const
    {
        return places[cell] < 0 ? nullptr : &cells[places[cell]];
    }

    std::span<const WallSegment> segmentsOf(const WallCell& cell) const
    {
        return std::span(segments).subspan(cell.firstSegment, cell.segmentCount);
    }

    const Polygon& fluidOf(Index cell) const
    {
        return places[cell] == -1 ? Polygon::unitSquare() : cellOrImage(cell).fluid;
    }

    Point centroidOf(Index cell) const
    {
        return places[cell] == -1 ? Point{} : cellOrImage(cell).centroid;
    }

private:
    const WallCell& cellOrImage(Index cell) const
    {
        return places[cell] < 0 ? images[-2 - places[cell]] : cells[places[cell]];
    }
};

} // namespace meniscus
