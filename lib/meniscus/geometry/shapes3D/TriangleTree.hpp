#pragma once

#include <meniscus/geometry/shapes3D/Bounds.hpp>

#include <functional>
#include <vector>

namespace meniscus
{

/// Seen from outside, its corners run anticlockwise.
struct SurfaceTriangle
{
    /// The normal, times twice the area.
    Vector<3> doubleArea() const;
    Bounds bounds() const;

    std::array<Vector<3>, 3> corners;
    /// The closed surface that it is part of.
    int shell = 0;
};

/// A tree of boxes over triangles, for searches by distance, by box and by ray.
class TriangleTree
{
public:
    /// Along no axis or diagonal, so that a ray from a round number meets no edge between such.
    static constexpr Vector<3> skew{0.7390851332, 0.5671432904, 0.3634548213};

    struct Nearest
    {
        double distance = 0;
        /// 1 or -1 if the point is straight above or below the triangle, and 0 if beside it.
        int side = 0;
    };

    explicit TriangleTree(std::vector<SurfaceTriangle> triangles = {});

    const std::vector<SurfaceTriangle>& triangles() const { return triangles_; }

    /// If no triangle is nearer than `limit`, the distance is infinite.
    Nearest nearest(const Vector<3>& x, double limit = INFINITY) const;
    /// Visits at least those whose bounds meet the box.
    void forEachNear(const Bounds& box,
                     const std::function<void(const SurfaceTriangle&)>& visit) const;
    /// In order, the shells that a ray from `x` crosses an odd number of times.
    std::vector<int> shellsRound(const Vector<3>& x) const;

private:
    /// A branch's first child follows it. A leaf has no second.
    struct Node
    {
        Bounds box;
        int begin = 0;
        int end = 0;
        int second = 0;
    };

    int build(int begin, int end);
    void approach(int index, const Vector<3>& x, Nearest& squared) const;
    template <class Enters, class Visit>
    void walk(int index, const Enters& enters, const Visit& visit) const;

    std::vector<SurfaceTriangle> triangles_;
    std::vector<Node> nodes_;
};

} // namespace meniscus
