#pragma once

#include <meniscus/geometry/space/Polyhedron.hpp>

namespace meniscus
{

/// The surface where  n . d + d . K d / 2  is zero, with d = x - point. The inside is where that
/// level is negative. K has the principal curvatures in the tangent plane, and along the normal the
/// value that makes planes, spheres and cylinders exact.
struct Quadric
{
    Point3D point{};
    Point3D normal{0, 0, 1};
    Tensor bend{};

    /// The one that touches the zeros of a quadratic function to second order, near `x`. The
    /// function is given by its value and derivatives there. Curvatures are kept below `sharpest`.
    static Quadric near(const Point3D& x, double level, const Point3D& gradient,
                        const Tensor& hessian, double sharpest);

    double level(const Point3D& x) const
    {
        const Point3D d = x - point;
        return dot(d, normal + 0.5 * (bend * d));
    }
    Point3D gradient(const Point3D& x) const { return normal + bend * (x - point); }

    /// The sum of the principal curvatures; positive if the inside is convex.
    double curvature() const { return bend.trace() - dot(normal, bend * normal); }
};

/// What a surface makes of a polyhedron.
struct QuadricCut
{
    /// Of the part inside.
    double volume = 0;
    /// Of the surface's part within the polyhedron, as seen along its normal; and a point of the
    /// surface in the middle of that.
    double area = 0;
    Point3D middle{};
    /// How far the surface was moved along its normal.
    double shift = 0;
};

/// The surface is taken for its paraboloid, which within a cell departs from a sphere of 16 cells'
/// radius by about 1e-6 of a cell.
QuadricCut cut(const Polyhedron& cell, const Quadric& surface);

/// The same, with the surface moved along its normal until it holds `volume`. The shift's error is
/// of the order of the square of `lastStep`.
QuadricCut cutHolding(const Polyhedron& cell, const Quadric& surface, double volume,
                      double lastStep);

} // namespace meniscus
