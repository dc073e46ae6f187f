#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/shapes/LevelSet.hpp>
#include <meniscus/geometry/shapes/Shape.hpp>

#include <boost/math/tools/toms748_solve.hpp>

#include <limits>

namespace meniscus
{
namespace
{

constexpr Key levelSetKey{"levelSet", "an expression in x and y that is negative inside"};

class ExpressionShape final : public Shape
{
public:
    ExpressionShape(const Dictionary& dictionary, double resolution)
        : level_(readLevelSet(dictionary[levelSetKey])), resolution_(resolution)
    {
    }

    bool contains(const Point& x) const override { return level_(x) < 0; }

    double distance(const Point& x) const override
    {
        return level_(x) / std::max(norm(gradient(x)), std::numeric_limits<double>::min());
    }

    Point normal(const Point& x) const override
    {
        const Point slope = gradient(x);
        return norm(slope) > 0 ? normalised(slope) : Point::axis(0);
    }

    double curvature(const Point& x) const override
    {
        const Point step = resolution_ / 8 * leftOf(normal(x));
        return cross(normal(x - step), normal(x + step)) / (2 * norm(step));
    }

    void addCrossings(const Segment& path, std::vector<double>& shares) const override
    {
        constexpr double samplesPerCell = 8;
        // Over the path's length: rounding.
        constexpr double narrowest = 1e-15;
        const int pieces = 1 + int(samplesPerCell * path.length() / resolution_);
        const auto level = [&](double share) { return level_(path.at(share)); };
        const auto isNarrow = [](double a, double b) { return b - a < narrowest; };
        double before = level(0);
        for (int i = 1; i <= pieces; ++i)
        {
            const double after = level(double(i) / pieces);
            if ((before < 0) != (after < 0))
            {
                std::uintmax_t iterations = 200;
                const auto [low, high] = boost::math::tools::toms748_solve(
                    level, double(i - 1) / pieces, double(i) / pieces, before, after, isNarrow,
                    iterations);
                shares.push_back((low + high) / 2);
            }
            before = after;
        }
    }

    /// Samples tell nothing of a box much larger than a cell.
    bool mayEnter(const Rectangle& box) const override
    {
        const Point centre = box.centre();
        if (box.diagonal() > 3 * resolution_ || std::abs(distance(centre)) < box.diagonal())
            return true;
        for (const double x : {box.min[0], box.max[0]})
            for (const double y : {box.min[1], box.max[1]})
                if (contains({x, y}) != contains(centre))
                    return true;
        return false;
    }

private:
    Point gradient(const Point& x) const
    {
        const double step = differenceStepInCells * resolution_;
        Point slope;
        for (const int d : {0, 1})
            slope[d] = level_(x + step * Point::axis(d)) - level_(x - step * Point::axis(d));
        return slope / (2 * step);
    }

    Formula level_;
    double resolution_;
};

const Registration<Shape> registration{
    "expression",
    "Wherever an expression is negative.",
    {levelSetKey},
    [](const Dictionary& dictionary, const Canvas& canvas) -> std::unique_ptr<Shape>
    { return std::make_unique<ExpressionShape>(dictionary, canvas.resolution); }};

} // namespace
} // namespace meniscus
