#pragma once

#include <meniscus/geometry/shapes/StlSurface.hpp>
#include <meniscus/geometry/shapes3D/TriangleTree.hpp>

namespace meniscus
{

/// A surface, sorted into closed shells.
struct Shells
{
    /// Open edges are first joined where their ends are within `tolerance`. If one remains, throws
    /// an InputError that is `source`'s.
    Shells(const StlSurface& surface, double tolerance, const Value& source);

    std::vector<SurfaceTriangle> triangles;
    /// For each shell: 1 if it faces out, -1 if it faces in, and 0 if its triangles disagree.
    std::vector<int> senses;
    /// A point of each.
    std::vector<Vector<3>> places;
};

} // namespace meniscus
