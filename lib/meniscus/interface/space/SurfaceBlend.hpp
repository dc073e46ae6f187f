#pragma once

#include <meniscus/interface/space/Surfaces.hpp>

#include <boost/container/static_vector.hpp>

namespace meniscus
{

/// In 1/cells: the root of the sum of the principal curvatures' squares. A sharper surface would
/// curl up within its cell.
constexpr double sharpestQuadric = 0.7;

/// The neighbours' surfaces, continued into a cell and averaged. Of two interfaces that pass by, it
/// is the nearer.
class SurfaceBlend
{
public:
    /// `x` is the middle of the cell's fluid.
    SurfaceBlend(const Surfaces& surfaces, const Site3D& site, const Point3D& x);

    struct Part
    {
        Index cell;
        /// They add up to 1.
        double share;
        double pliancy;
    };
    boost::container::static_vector<Part, Cube<3>::block.size()> parts;

    /// These are set if there are any parts.
    Quadric quadric;
    double travel = 0;
    /// From 0 to 1, by the area of resolved interface that it is made of. Without any, a cell holds
    /// a remnant.
    double trust = 0;
};

} // namespace meniscus
