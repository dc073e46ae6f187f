#include <meniscus/study/ExactDrop.hpp>

#include <meniscus/geometry/plane/Plane.hpp>

#include <boost/math/tools/roots.hpp>

namespace meniscus
{
namespace
{

/// Between an arc and its chord, or a dome and its base, for the half-angle that it spans.
double segmentSize(ExactDrop::Kind kind, double radius, double halfAngle)
{
    if (kind == ExactDrop::Kind::circular)
        return square(radius) * (halfAngle - std::sin(halfAngle) * std::cos(halfAngle));
    const double height = 2 * radius * square(std::sin(halfAngle / 2));
    return std::numbers::pi * square(height) * (radius - height / 3);
}

double radiusOnPlane(ExactDrop::Kind kind, double size, double angle)
{
    const double power = size / segmentSize(kind, 1, angle);
    return kind == ExactDrop::Kind::circular ? std::sqrt(power) : std::cbrt(power);
}

} // namespace

/// Relative. At the very end of the range, the radius is infinite.
constexpr double shortOfPole = 1e-9;

ExactDrop::ExactDrop(double size, double degrees, double wallCurvature, Kind kind)
    : radius(radiusOnPlane(kind, size, degrees * degree)),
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
    { return segmentSize(kind, radiusFor(a), angle + a) - segmentSize(kind, wall, a) - size; };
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
