#pragma once

#include <meniscus/foam/Meshes.hpp>

#include <functional>

namespace meniscus::foam
{

/// One of OpenFOAM's cells in the plane. In space it is a Box.
struct Cell
{
    /// The point at two shares of the way across it.
    Point at(double s, double t) const
    {
        return Segment{Segment{corners[0], corners[1]}.at(s), Segment{corners[3], corners[2]}.at(s)}
            .at(t);
    }
    Point at(const Point& shares) const { return at(shares[0], shares[1]); }
    Point centre() const { return at(0.5, 0.5); }
    double area() const
    {
        return std::abs(cross(corners[2] - corners[0], corners[3] - corners[1])) / 2;
    }

    std::array<Point, 4> corners;
};

double cellCountOf(const BlockMesh& mesh);
double cellCountOf(const BoxMesh& mesh);

/// With a `stride` above 1, it takes that many cells along each direction as one.
void forEachCell(const BlockMesh& mesh, long stride, const std::function<void(const Cell&)>& visit);
void forEachCell(const BoxMesh& mesh, long stride, const std::function<void(const Box&)>& visit);

/// Narrows or widens a box to the cells whose centres it holds, where the blocks allow. If it
/// holds none, `min` is above `max`.
Rectangle cellsWithin(const BlockMesh& mesh, const Rectangle& box);
Box cellsWithin(const BoxMesh& mesh, const Box& box);

} // namespace meniscus::foam
