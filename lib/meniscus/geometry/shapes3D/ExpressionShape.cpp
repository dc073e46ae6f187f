#include <meniscus/geometry/shapes/LevelSet.hpp>
#include <meniscus/geometry/shapes3D/MakeShape3D.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

constexpr Key levelSetKey{"levelSet", "an expression in x, y and z that is negative inside"};

/// A slope says little of a boundary further off than this, so the distance stops growing there.
constexpr int reachInCells = 4;

class ExpressionShape final : public Shape3D
{
public:
    ExpressionShape(const Dictionary& dictionary, const Canvas3D& canvas)
        : level_(readLevelSet(dictionary[levelSetKey])), resolution_(canvas.resolution)
    {
    }

    double distance(const Vector<3>& x) const override
    {
        const double level = level_(x);
        const double slope = slopeAt(x, level);
        const double size = slope > 0
                                ? std::min(std::abs(level) / slope, reachInCells * resolution_)
                                : distanceOnPlateau(x, level);
        return level < 0 ? -size : size;
    }

    bool mayEnter(const Vector<3>& centre, double radius) const override
    {
        // The level may steepen by this factor on the way to the boundary. Worse is left to the
        // samples, which tell nothing of a ball much larger than a cell: distances end before that.
        constexpr double steepening = 2;
        const double away = distance(centre);
        if (std::abs(away) <= steepening * radius)
            return true;
        for (const double x : {-radius, 0.0, radius})
            for (const double y : {-radius, 0.0, radius})
                for (const double z : {-radius, 0.0, radius})
                    if (hasOtherSign(centre + Vector<3>{x, y, z}, away))
                        return true;
        return false;
    }

private:
    /// A sample may fall beyond the mesh, where a root or a logarithm need have no value.
    std::optional<double> sample(const Vector<3>& x) const
    {
        try
        {
            return level_(x);
        }
        catch (const Formula::NotFinite&)
        {
            return std::nullopt;
        }
    }

    bool hasOtherSign(const Vector<3>& x, double level) const
    {
        return (sample(x).value_or(level) < 0) != (level < 0);
    }

    /// The mean square of one-sided differences: central ones cancel on a ridge, as of abs(x).
    double slopeAt(const Vector<3>& x, double level) const
    {
        const double step = differenceStepInCells * resolution_;
        double sum = 0;
        for (int d = 0; d < 3; ++d)
        {
            const std::optional<double> ahead = sample(x + step * Vector<3>::axis(d));
            const std::optional<double> behind = sample(x - step * Vector<3>::axis(d));
            sum += square(ahead.value_or(behind.value_or(level)) - level) +
                   square(behind.value_or(ahead.value_or(level)) - level);
        }
        return std::sqrt(sum / 2) / step;
    }

    /// How far along `direction` the sign changes, in cells, up to the reach.
    double cellsToBoundary(const Vector<3>& x, double level, const Vector<3>& direction) const
    {
        // To a millionth of a cell.
        constexpr int halvings = 20;
        const auto isBeyond = [&](double cells)
        { return hasOtherSign(x + cells * resolution_ * direction, level); };
        for (int whole = 1; whole <= reachInCells; ++whole)
            if (isBeyond(whole))
            {
                double cells = whole;
                for (int k = 1; k <= halvings; ++k)
                    if (const double nearer = cells - std::ldexp(1.0, -k); isBeyond(nearer))
                        cells = nearer;
                return cells;
            }
        return reachInCells;
    }

    /// For a level with no slope, such as `x < 0 ? -1 : 1`: the distance to the plane through the
    /// boundary's nearest points along the axes. A point's part fades as it goes out of reach.
    double distanceOnPlateau(const Vector<3>& x, double level) const
    {
        double sum = -2 / square(reachInCells);
        for (int d = 0; d < 3; ++d)
            sum += 1 / square(std::min(cellsToBoundary(x, level, Vector<3>::axis(d)),
                                       cellsToBoundary(x, level, -Vector<3>::axis(d))));
        return resolution_ / std::sqrt(sum);
    }

    Formula level_;
    double resolution_;
};

const Registration<Shape3D> registration{"expression",
                                         "Wherever an expression is negative.",
                                         {levelSetKey},
                                         makeShape3D<ExpressionShape>};

} // namespace
} // namespace meniscus
