#include <meniscus/geometry/shapes3D/TriangleTree.hpp>

namespace meniscus
{

namespace
{

/// Fewer make the tree deeper than the tests of boxes are worth.
constexpr int mostInALeaf = 4;

Vector<3> vectorProduct(const Vector<3>& a, const Vector<3>& b)
{
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// Takes the triangle if it is nearer than `squared`, whose distance is a square.
void tryTriangle(const SurfaceTriangle& triangle, const Vector<3>& x,
                 TriangleTree::Nearest& squared)
{
    const Vector<3> normal = triangle.doubleArea();
    const double height = dot(x - triangle.corners[0], normal);
    if (square(height) >= squared.distance * dot(normal, normal))
        return;
    bool isBeside = false;
    for (int k = 0; k < 3; ++k)
    {
        const Vector<3> edge = triangle.corners[(k + 1) % 3] - triangle.corners[k];
        const Vector<3> offset = x - triangle.corners[k];
        if (dot(vectorProduct(edge, offset), normal) > 0)
            continue;
        isBeside = true;
        const Vector<3> gap =
            offset - std::clamp(dot(offset, edge) / dot(edge, edge), 0.0, 1.0) * edge;
        if (dot(gap, gap) < squared.distance)
            squared = {dot(gap, gap), 0};
    }
    if (!isBeside)
        squared = {square(height) / dot(normal, normal), height < 0 ? -1 : 1};
}

bool rayMeets(const Bounds& box, const Vector<3>& from)
{
    double entry = 0;
    double exit = INFINITY;
    for (int d = 0; d < 3; ++d)
    {
        entry = std::max(entry, (box.min[d] - from[d]) * (1 / TriangleTree::skew[d]));
        exit = std::min(exit, (box.max[d] - from[d]) * (1 / TriangleTree::skew[d]));
    }
    return entry <= exit;
}

/// Each edge is judged from its lesser end, so two triangles that share it cannot both be missed.
bool rayMeets(const SurfaceTriangle& triangle, const Vector<3>& from)
{
    int onTheLeft = 0;
    for (int k = 0; k < 3; ++k)
    {
        const Vector<3>& a = triangle.corners[k];
        const Vector<3>& b = triangle.corners[(k + 1) % 3];
        const bool isInOrder = a.components < b.components;
        const Vector<3> plane =
            vectorProduct((isInOrder ? a : b) - from, (isInOrder ? b : a) - from);
        onTheLeft += int((dot(plane, TriangleTree::skew) > 0) == isInOrder);
    }
    const double ahead = dot(triangle.corners[0] - from, triangle.doubleArea());
    return (onTheLeft == 3 && ahead > 0) || (onTheLeft == 0 && ahead < 0);
}

} // namespace

Vector<3> SurfaceTriangle::doubleArea() const
{
    return vectorProduct(corners[1] - corners[0], corners[2] - corners[0]);
}

Bounds SurfaceTriangle::bounds() const
{
    Bounds box;
    for (const Vector<3>& corner : corners)
        box.include(corner);
    return box;
}

TriangleTree::TriangleTree(std::vector<SurfaceTriangle> triangles)
    : triangles_(std::move(triangles))
{
    build(0, int(triangles_.size()));
}

int TriangleTree::build(int begin, int end)
{
    const auto sumOf = [](const SurfaceTriangle& t)
    { return t.corners[0] + t.corners[1] + t.corners[2]; };
    Bounds box;
    Bounds sums;
    for (int k = begin; k < end; ++k)
    {
        for (const Vector<3>& corner : triangles_[k].corners)
            box.include(corner);
        sums.include(sumOf(triangles_[k]));
    }
    const int index = int(nodes_.size());
    nodes_.push_back({box, begin, end});
    if (end - begin <= mostInALeaf)
        return index;

    const std::array spans = (sums.max - sums.min).components;
    const int d = int(std::ranges::max_element(spans) - spans.begin());
    const int middle = begin + (end - begin) / 2;
    std::ranges::nth_element(triangles_.begin() + begin, triangles_.begin() + middle,
                             triangles_.begin() + end, {},
                             [&](const SurfaceTriangle& triangle) { return sumOf(triangle)[d]; });
    build(begin, middle);
    const int second = build(middle, end);
    nodes_[index].second = second;
    return index;
}

void TriangleTree::approach(int index, const Vector<3>& x, Nearest& squared) const
{
    const Node& node = nodes_[index];
    if (node.second == 0)
    {
        for (int k = node.begin; k < node.end; ++k)
            tryTriangle(triangles_[k], x, squared);
        return;
    }
    const std::array children{index + 1, node.second};
    const std::array gaps{nodes_[index + 1].box.squaredDistance(x),
                          nodes_[node.second].box.squaredDistance(x)};
    const int nearer = int(gaps[1] < gaps[0]);
    for (const int k : {nearer, 1 - nearer})
        if (gaps[k] < squared.distance)
            approach(children[k], x, squared);
}

TriangleTree::Nearest TriangleTree::nearest(const Vector<3>& x, double limit) const
{
    const double bound = std::nextafter(square(limit), INFINITY);
    Nearest squared{bound};
    approach(0, x, squared);
    return {squared.distance < bound ? std::sqrt(squared.distance) : INFINITY, squared.side};
}

template <class Enters, class Visit>
void TriangleTree::walk(int index, const Enters& enters, const Visit& visit) const
{
    const Node& node = nodes_[index];
    if (!enters(node.box))
        return;
    if (node.second == 0)
        std::for_each(triangles_.begin() + node.begin, triangles_.begin() + node.end,
                      std::cref(visit));
    else
        for (const int child : {index + 1, node.second})
            walk(child, enters, visit);
}

void TriangleTree::forEachNear(const Bounds& box,
                               const std::function<void(const SurfaceTriangle&)>& visit) const
{
    walk(
        0, [&](const Bounds& other) { return box.meets(other); }, visit);
}

std::vector<int> TriangleTree::shellsRound(const Vector<3>& x) const
{
    std::vector<int> shells;
    const auto cross = [&](const SurfaceTriangle& triangle)
    {
        if (rayMeets(triangle, x) && std::erase(shells, triangle.shell) == 0)
            shells.push_back(triangle.shell);
    };
    walk(
        0, [&](const Bounds& box) { return rayMeets(box, x); }, cross);
    std::ranges::sort(shells);
    return shells;
}

} // namespace meniscus
