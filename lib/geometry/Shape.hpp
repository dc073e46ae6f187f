#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/geometry/Plane.hpp>

#include <memory>
#include <vector>

namespace meniscus
{

/// A region of the plane: a solid, or a body of fluid at the start.
class Shape
{
public:
    static constexpr std::string_view family = "shape";
    /// `resolution` is the size of a cell: a shape that must be sampled is sampled finer.
    using Factory = std::unique_ptr<Shape> (*)(const Dictionary&, double resolution);

    /// Reads `shape`, that shape's keys, and `invert`.
    static std::shared_ptr<const Shape> read(const Dictionary& dictionary, double resolution);

    virtual ~Shape() = default;

    /// The distance to the boundary, negative inside. It need only be accurate near the boundary.
    virtual double distance(const Point& x) const = 0;
    virtual bool contains(const Point& x) const { return distance(x) < 0; }

    /// The outward unit normal and the curvature, positive if convex, of the boundary near `x`.
    virtual Point normal(const Point& x) const = 0;
    virtual double curvature(const Point& /*x*/) const { return 0; }

    /// Appends the shares of the way along `path` at which it meets the boundary. Extra values do
    /// no harm.
    virtual void addCrossings(const Segment& path, std::vector<double>& shares) const = 0;

    /// Appends points of the boundary: all its corners, and where it turns back along an axis.
    virtual void addLandmarks(std::vector<Point>& /*points*/) const {}

    /// False only if the boundary certainly stays out of `box`.
    virtual bool mayEnter(const Rectangle& box) const
    {
        return std::abs(distance(box.centre())) <= 0.51 * box.diagonal();
    }
};

/// The factory of a shape that is built from its dictionary alone.
template <class Kind>
std::unique_ptr<Shape> makeShape(const Dictionary& dictionary, double /*resolution*/)
{
    return std::make_unique<Kind>(dictionary);
}

} // namespace meniscus
