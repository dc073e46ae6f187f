#pragma once

#include <meniscus/geometry/space/Quadric.hpp>

namespace meniscus
{

/// How a surface comes down to a flat wall from its own point, if it meets that at a given angle.
struct Descent
{
    /// `wall` has the fluid outside. The angle is measured through the surface's inside.
    Descent(const Quadric& surface, const Flat<3>& wall, double angle);

    /// The angle that the surface's own plane makes with the wall.
    double slope;
    /// Unit vectors: along the surface towards the wall, and along the wall out of the inside.
    /// They fade where the two are parallel.
    Point3D down;
    Point3D outward;
    /// Of the circular arc from the surface's point to the wall.
    double chord;
    Point3D foot;
    /// The surface's curvature along `down`.
    double curvature;
};

/// One Gauss-Newton step of a quadric towards points, and towards angles at walls. Its unknowns are
/// the surface's height, two slopes and three curvatures.
class QuadricFit
{
public:
    explicit QuadricFit(const Quadric& start);

    void addPoint(const Point3D& x, double weight);
    /// Exact for a sphere on the wall, and for a cylinder that lies along it.
    void addAngle(const Flat<3>& wall, double angle, double weight);
    /// Pulls towards a plane with this normal.
    void addPlane(const Point3D& normal, double weight);

    struct Result
    {
        /// Its curvatures are below `sharpest`.
        Quadric surface;
        /// Of a second fit, in which the start's own point has `ownWeight` more: the sum of the
        /// principal curvatures, and the point that it belongs to.
        double curvature;
        Point3D position;
    };
    /// What the equations leave open stays as it was.
    Result solve(double sharpest, double ownWeight) const;

private:
    static constexpr int unknowns = 6;
    using Row = std::array<double, unknowns>;

    void add(const Row& row, double residual, double weight);

    const Quadric& start_;
    Point3D first_;
    Point3D second_;
    /// The lower half of the normal equations, and their right-hand side.
    std::array<Row, unknowns> matrix_{};
    Row source_{};
};

} // namespace meniscus
