#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/AngleLaw.hpp>

#include <boost/math/tools/toms748_solve.hpp>

namespace meniscus
{
namespace
{

/// Hoffman's curve: the angle at which a perfectly wetting liquid advances.
double hoffmanAngle(double x)
{
    return x > 0 ? std::acos(1 - 2 * std::tanh(5.16 *
                                               std::pow(x / (1 + 1.31 * std::pow(x, 0.99)), 0.706)))
                 : 0;
}

/// Between these, Hoffman's function spans all the angles that a wall may have.
constexpr double leastLogarithm = -40;
constexpr double largestLogarithm = 200;

/// In the logarithm: a few units of its last place.
constexpr double narrowestBracket = 1e-13;

double hoffmanSpeed(double angle)
{
    // It nears 180 degrees so slowly that only logarithms span the range.
    std::uintmax_t iterations = 100;
    const auto [low, high] = boost::math::tools::toms748_solve(
        [&](double logarithm) { return hoffmanAngle(std::exp(logarithm)) - angle; }, leastLogarithm,
        largestLogarithm, [](double a, double b) { return b - a < narrowestBracket; }, iterations);
    return std::exp((low + high) / 2);
}

class Kistler final : public DynamicLaw
{
public:
    using DynamicLaw::DynamicLaw;

private:
    double angleAt(double restingAngle, double capillaryNumber, double /*mean*/) const override
    {
        return hoffmanAngle(capillaryNumber +
                            hoffmanSpeed(std::clamp(restingAngle, smallest, largest)));
    }
};

const Registration<AngleLaw> registration{
    "Kistler",
    "Kistler's fit to Hoffman's measurements, advancing and receding.",
    {DynamicLaw::restingAngleKey},
    [](const Dictionary& dictionary, double, const Log& log) -> std::unique_ptr<AngleLaw>
    { return std::make_unique<Kistler>(dictionary, log); }};

} // namespace
} // namespace meniscus
