#pragma once

#include <meniscus/geometry/Geometry.hpp>
#include <meniscus/geometry/space/Tensor.hpp>

#include <span>
#include <vector>

namespace meniscus
{

/// The corners of a flat polygon in space, anticlockwise about its normal.
using Polygon3D = std::vector<Point3D>;

/// A polygon's normal times its area, and its centroid.
Point3D areaVectorOf(std::span<const Point3D> polygon);
Point3D centroidOf(std::span<const Point3D> polygon);

/// A convex polygon's part inside `flat`.
Polygon3D clipped(std::span<const Point3D> polygon, const Flat<3>& flat);

/// A volume that convex faces enclose. It need not be convex itself: all its measures are sums over
/// the faces, by Gauss's theorem.
class Polyhedron
{
public:
    /// About the origin. Its faces come in the order of a cell's sides.
    static const Polyhedron& unitCube();

    /// Anticlockwise from outside. A face without area is left out.
    void addFace(std::span<const Point3D> corners);

    struct Face
    {
        int first;
        int count;
        /// The outward unit normal.
        Point3D normal;
    };
    std::span<const Face> faces() const { return faces_; }
    std::span<const Point3D> corners() const { return corners_; }
    std::span<const Point3D> cornersOf(const Face& face) const
    {
        return corners().subspan(face.first, face.count);
    }

    double volume() const;
    Point3D centroid() const;

    /// The part inside `flat`.
    Polyhedron clipped(const Flat<3>& flat) const;
    /// The part of `flat` within it, as one polygon; empty if there is none.
    Polygon3D section(const Flat<3>& flat) const;

private:
    std::vector<Point3D> corners_;
    std::vector<Face> faces_;
};

} // namespace meniscus
