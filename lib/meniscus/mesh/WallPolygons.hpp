#pragma once

#include <meniscus/mesh/Mesh.hpp>

namespace meniscus
{

/// A face of a cell's polyhedron that lies on a solid, or on a side of the domain.
struct WallPolygon
{
    int wall;
    /// Anticlockwise from within the wall.
    std::span<const Point3D> corners;
    /// The unit normal into the fluid.
    Point3D normal;
    /// How much of it is wall: a face between two cells may be partly open.
    double share;
};

/// The side of its cell that a face of a polyhedron lies on, if any.
std::optional<int> sideUnder(std::span<const Point3D> corners, const Point3D& outward);

/// Those of an own cell. They are valid as long as Walls3D::fluidOf is.
std::vector<WallPolygon> wallPolygonsOf(const Mesh<3>& mesh, Index cell);

} // namespace meniscus
