#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/Shape.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

constexpr Key pointsKey{"points", "the corners in order, either way round", "m"};
constexpr Key minKey{"min", "the lower left corner", "m"};
constexpr Key maxKey{"max", "the upper right corner", "m"};

double distanceTo(const Segment& edge, const Point& x)
{
    const Point along = edge.to - edge.from;
    return norm(x - edge.at(std::clamp(dot(x - edge.from, along) / dot(along, along), 0.0, 1.0)));
}

double signedArea(const std::vector<Point>& corners)
{
    double twice = 0;
    for (std::size_t i = 2; i < corners.size(); ++i)
        twice += cross(corners[i - 1] - corners[0], corners[i] - corners[0]);
    return twice / 2;
}

class PolygonShape final : public Shape
{
public:
    explicit PolygonShape(std::vector<Point> corners)
    {
        if (signedArea(corners) < 0)
            std::ranges::reverse(corners);
        for (std::size_t i = 0; i < corners.size(); ++i)
            if (const Point& next = corners[(i + 1) % corners.size()]; next != corners[i])
                edges_.push_back({corners[i], next});
    }

    double distance(const Point& x) const override
    {
        return (contains(x) ? -1 : 1) * distanceTo(nearestEdge(x), x);
    }

    bool contains(const Point& x) const override
    {
        bool inside = false;
        for (const auto& [from, to] : edges_)
            if ((from[1] > x[1]) != (to[1] > x[1]) &&
                (cross(to - from, x - from) > 0) == (to[1] > from[1]))
                inside = !inside;
        return inside;
    }

    Point normal(const Point& x) const override
    {
        const Segment& edge = nearestEdge(x);
        return leftOf(normalised(edge.from - edge.to));
    }

    void addCrossings(const Segment& path, std::vector<double>& shares) const override
    {
        // The slack keeps a corner that the path only touches.
        constexpr double slack = 1e-6;
        const Point along = path.to - path.from;
        for (const auto& [from, to] : edges_)
        {
            const double skew = cross(along, to - from);
            if (skew != 0 && std::abs(cross(from - path.from, along) / skew - 0.5) <= 0.5 + slack)
                shares.push_back(cross(from - path.from, to - from) / skew);
        }
    }

    void addLandmarks(std::vector<Point>& points) const override
    {
        for (const Segment& edge : edges_)
            points.insert(points.end(), {edge.from, edge.middle()});
    }

private:
    const Segment& nearestEdge(const Point& x) const
    {
        return *std::ranges::min_element(edges_, {},
                                         [&](const Segment& edge) { return distanceTo(edge, x); });
    }

    std::vector<Segment> edges_;
};

std::unique_ptr<Shape> makePolygon(const Dictionary& dictionary, double /*resolution*/)
{
    std::vector<Point> corners;
    for (const Value& corner : dictionary[pointsKey].list())
        corners.push_back(corner.vector<2>());
    if (signedArea(corners) == 0)
        dictionary[pointsKey].fail("must be three or more corners that enclose an area");
    return std::make_unique<PolygonShape>(std::move(corners));
}

std::unique_ptr<Shape> makeBox(const Dictionary& dictionary, double /*resolution*/)
{
    const Point min = dictionary[minKey].vector<2>();
    const Point max = dictionary[maxKey].vector<2>();
    if (max[0] <= min[0] || max[1] <= min[1])
        dictionary[maxKey].fail("must be above and to the right of 'min'");
    return std::make_unique<PolygonShape>(
        std::vector<Point>{min, {max[0], min[1]}, max, {min[0], max[1]}});
}

const Registration<Shape> polygon{
    "polygon", "A polygon, convex or not, that does not cross itself.", {pointsKey}, makePolygon};
const Registration<Shape> box{"box", "A rectangle along the axes.", {minKey, maxKey}, makeBox};

} // namespace
} // namespace meniscus
