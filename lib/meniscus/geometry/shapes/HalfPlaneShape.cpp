#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/shapes/FlatBoundary.hpp>
#include <meniscus/geometry/shapes/Shape.hpp>

namespace meniscus
{
namespace
{

class HalfPlaneShape final : public Shape
{
public:
    explicit HalfPlaneShape(const Dictionary& dictionary) : line_(dictionary) {}

    double distance(const Point& x) const override { return line_.distance(x); }
    Point normal(const Point& /*x*/) const override { return line_.normal; }

    void addCrossings(const Segment& path, std::vector<double>& shares) const override
    {
        const double from = distance(path.from);
        const double to = distance(path.to);
        if (from != to)
            shares.push_back(from / (from - to));
    }

private:
    FlatBoundary<2> line_;
};

const Registration<Shape> registration{"halfPlane",
                                       "Everything on one side of a straight line.",
                                       {FlatBoundary<2>::pointKey, FlatBoundary<2>::normalKey},
                                       makeShape<HalfPlaneShape>};

} // namespace
} // namespace meniscus
