#pragma once

#include <meniscus/foam/Hexes.hpp>

namespace meniscus::foam
{

/// The plane through the middle of a mesh that is one cell thick: a slab, or a wedge.
struct MeshPlane
{
    /// Refuses any other mesh.
    MeshPlane(Case& foamCase, const Hexes& mesh);

    /// In a wedge, x is the distance from the axis.
    Point point(const Vector<3>& x) const { return {outward * (x[axes[0]] - axisAt), x[axes[1]]}; }
    Point direction(const Vector<3>& v) const { return {outward * v[axes[0]], v[axes[1]]}; }
    Vector<3> inSpace(const Point& x) const;
    /// How far a point is from the plane.
    double offsetOf(const Vector<3>& x) const { return x[axes[2]] - middle; }
    /// The mesh's own, across the plane.
    double thicknessAt(const Point& x) const { return isWedge ? thickness * x[0] : thickness; }

    /// Those that become x and y, and the one that the mesh is thin along.
    std::array<int, 3> axes{};
    double middle = 0;
    /// In a wedge, at a radius of 1.
    double thickness = 0;
    bool isWedge = false;
    double axisAt = 0;
    /// -1 for a wedge on the negative side of its axis.
    double outward = 1;
    /// For each block, its own direction across the plane.
    std::vector<int> thinDirections;
};

/// Whether a mesh is meant to be 3-D: it is not one cell thick, and no wedge.
bool isThreeDimensional(const Case& foamCase, const Hexes& mesh);

} // namespace meniscus::foam
