#include <meniscus/study/ExactDrop.hpp>

#include <meniscus/geometry/plane/Plane.hpp>

#include <boost/math/tools/roots.hpp>

namespace meniscus
{
namespace
{

/// Between an arc and its chord, for the half-angle that the arc spans.
double segmentArea(double radius, double halfAngle)
{
    return square(radius) * (halfAngle - std::sin(halfAngle) * std::cos(halfAngle));
}

} // namespace

/// Relative. At the very end of the range, the radius is infinite.
constexpr double shortOfPole = 1e-9;

ExactDrop::ExactDrop(double area, double degrees, double wallCurvature)
    : radius(std::sqrt(area / segmentArea(1, degrees * degree))),
      height(-radius * std::cos(degrees * degree)), halfBase(radius * std::sin(degrees * degree))
{
    if (wallCurvature == 0)
        return;

    // If the wetted wall spans twice `a`, the cap spans twice the angle plus `a` over the same
    // chord.
    const double wall = 1 / wallCurvature;
    const double angle = degrees * degree;
    const auto radiusFor = [&](double a) { return wall * std::sin(a) / std::sin(angle + a); };
    const auto excess = [&](double a)
    { return segmentArea(radiusFor(a), angle + a) - segmentArea(wall, a) - area; };
    const double widest =
        (wall > 0 ? std::numbers::pi - angle : -std::numbers::pi) * (1 - shortOfPole);
    const auto [low, high] =
        boost::math::tools::bisect(excess, std::min(0.0, widest), std::max(0.0, widest),
                                   boost::math::tools::eps_tolerance<double>());
    const double a = (low + high) / 2;
    radius = radiusFor(a);
    halfBase = wall * a;
    height = wall * (std::cos(a) - 1) - radius * std::cos(angle + a);
}

} // namespace meniscus
