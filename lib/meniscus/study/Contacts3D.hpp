#pragma once

#include <meniscus/geometry/space/Tensor.hpp>
#include <meniscus/run/Simulation.hpp>

namespace meniscus
{

/// In cells. A point that is nearer to a wall lies on it, to the grid.
constexpr double onWall3D = 0.01;

/// A wall or a mirror that the interface ends on, as the plane or sphere that touches it at one
/// point. Whether the wall keeps to that elsewhere is for its user to find out.
struct Support3D
{
    /// False for a `symmetry` side.
    bool isWall = true;
    /// In radians, through the first phase.
    double angle = 0;
    Point3D point;
    /// Into the fluid.
    Point3D normal;
    /// One over the radius: positive on a ball and negative in a bowl.
    double curvature = 0;

    /// Of a sphere.
    Point3D centre() const { return point - normal / curvature; }
    /// The same wall, touched abreast of `x`.
    Support3D abreastOf(const Point3D& x) const;
    /// Positive in the fluid.
    double heightOf(const Point3D& x) const;
    bool isLikeAMirror() const;
};

/// How the interface of a 3-D run hangs together, and what it ends on.
struct Contacts3D
{
    /// Collective.
    explicit Contacts3D(const Simulation& run);

    /// One piece, apart from specks, that neither meets an open side nor circles a periodic
    /// direction, and whose walls are so few and so plain that they may be planes and spheres.
    bool isOneBody = false;
    /// One for each plane, sphere or mirror, however often the interface meets it.
    std::vector<Support3D> supports;
    /// The mean of its points, taken across periodic seams.
    Point3D middle;
};

/// From a side or a solid; positive in the fluid. `x` may lie beyond a periodic side.
double distanceFromWall(const Mesh<3>& mesh, int wall, const Point3D& x);

} // namespace meniscus
