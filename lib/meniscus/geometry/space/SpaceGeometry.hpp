#pragma once

#include <meniscus/geometry/space/CubeCuts.hpp>
#include <meniscus/geometry/space/Quadric.hpp>

namespace meniscus
{

template <>
struct Geometry<3>
{
    using Cell = Polyhedron;
    using Facet = Polygon3D;

    static const Cell& whole() { return Polyhedron::unitCube(); }
    static double volume(const Cell& cell) { return cell.volume(); }
    static Cell clipped(const Cell& cell, const Flat<3>& flat) { return cell.clipped(flat); }
    static Facet facet(const Cell& cell, const Flat<3>& flat) { return cell.section(flat); }

    static Flat<3> flatHolding(const Cell& cell, double share, const Point3D& normal)
    {
        // Leaves rounding error alone.
        constexpr double lastStep = 1e-7;
        const Point3D middle = cell.centroid();
        return {normal,
                dot(normal, middle) +
                    cutHolding(cell, {middle, normal}, share * cell.volume(), lastStep).shift};
    }
    static Flat<3> flatHolding(double share, const Point3D& normal)
    {
        return cubeFlatHolding(share, normal);
    }
};

} // namespace meniscus
