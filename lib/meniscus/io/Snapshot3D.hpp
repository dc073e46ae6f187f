#pragma once

#include <meniscus/mesh/Mesh.hpp>
#include <meniscus/run/Outputs.hpp>

namespace meniscus
{

// These gather a 3-D simulation's surfaces on the root rank, in an order that does not depend on
// the partition. All are collective, and lengths are in metres.

/// A flat piece of the interface or of a wall, within one cell.
struct Facet3D
{
    /// A plane meets no more faces of a cut cell but for rare ones, whose polygon is then thinned.
    static constexpr int mostCorners = 10;

    Coordinates<3> cell;
    /// Anticlockwise from outside the first phase, or from the fluid.
    std::array<Point3D, mostCorners> corners{};
    int cornerCount = 0;
    /// Of the interface, these three are of the curved surface.
    Point3D middle{};
    double area = 0;
    double curvature = 0;
    /// -1 for the interface.
    int wall = -1;
    bool isSpeck = false;

    std::span<const Point3D> polygon() const { return std::span(corners).first(cornerCount); }
};

std::vector<Facet3D> gatherInterface3D(const Outputs& outputs);
/// The walls of the solids.
std::vector<Facet3D> gatherWalls(const Mesh<3>& mesh);

/// Where a contact line crosses a cell.
struct LinePoint3D
{
    Coordinates<3> cell;
    int wall;
    Point3D position;
    double angle;
    double speed;
};

std::vector<LinePoint3D> gatherContactLines3D(const Outputs& outputs);

} // namespace meniscus
