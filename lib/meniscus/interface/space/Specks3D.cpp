#include <meniscus/geometry/plane/LeastSquares.hpp>
#include <meniscus/interface/space/SmallBodies.hpp>
#include <meniscus/interface/space/Specks3D.hpp>

#include <numbers>

namespace meniscus
{
namespace
{

using Body = std::vector<BodyCell>;

/// In cells. A wider body has points enough for local fits.
constexpr int widest = 6;
/// In cells. The points of a smaller surface hardly fix a sphere, and those of half of it not at
/// all.
constexpr double leastArea = 2;
/// The length of the mean of the wall's normals. With less, the body is a meniscus or lies in a
/// corner, and need be no sphere.
constexpr double flattestSeat = 0.9;

/// The means along a body's contact line, which are all zero if it has none.
struct Seat
{
    Flat<3> wall{};
    double cosine = 0;
    double weight = 0;
};

Seat seatOf(const Body& body)
{
    Seat seat;
    for (const BodyCell& part : body)
        seat.weight += part.weight * part.wallWeight;
    for (const BodyCell& part : body)
        if (part.weight * part.wallWeight > 0)
        {
            const double share = part.weight * part.wallWeight / seat.weight;
            seat.wall.normal += share * part.wall.normal;
            seat.wall.offset += share * part.wall.offset;
            seat.cosine += share * part.cosine;
        }
    return seat;
}

bool touchesOpenSide(const Body& body, const Grid<3>& grid,
                     const BasicAdvection<3>::Inflows& inflows)
{
    for (int side = 0; side < Cube<3>::sides; ++side)
    {
        const int d = directionOf(side);
        const int last = outwardSign(side) > 0 ? grid.cells[d] - 1 : 0;
        if (inflows[side] &&
            std::ranges::any_of(body, [&](const BodyCell& part) { return part.cell[d] == last; }))
            return true;
    }
    return false;
}

struct Sphere
{
    Point3D centre;
    /// Negative if the first phase is outside.
    double radius;

    Point3D normalTowards(const Point3D& x) const
    {
        return std::copysign(1 / std::max(norm(x - centre), 1e-9), radius) * (x - centre);
    }
    double level(const Point3D& x) const { return dot(normalTowards(x), x - centre) - radius; }
};

/// Each point has n.(x - centre) = radius, and the angle puts the centre radius cos(angle) below
/// the wall. The normals n are the cells' own, or those of a `guess`.
Sphere sphereThrough(const Body& body, double area, const Seat& seat,
                     const std::optional<Sphere>& guess)
{
    // Over the area. It only keeps the centre of a flat patch finite.
    constexpr double damping = 1e-9;
    const auto normalOf = [&](const BodyCell& part)
    { return guess ? guess->normalTowards(part.point) : part.normal; };
    Flat<3> mean{};
    for (const BodyCell& part : body)
    {
        mean.normal += part.weight / area * normalOf(part);
        mean.offset += part.weight / area * dot(normalOf(part), part.point);
    }
    LeastSquares fit(damping * area);
    for (const BodyCell& part : body)
        fit.add(part.weight, normalOf(part) - mean.normal,
                dot(normalOf(part), part.point) - mean.offset);
    fit.add(seat.weight, seat.wall.normal - seat.cosine * mean.normal,
            seat.wall.offset - seat.cosine * mean.offset);
    const Point3D centre = fit.solution();
    return {centre, -mean.level(centre)};
}

/// The share of a body's departure from its sphere that its cells can tell. The rest is within
/// their error. A force on that could not end it, and would stir the body for ever.
double certaintyOf(const Body& body, double area, const Sphere& sphere)
{
    // In cells: the RMS error of the points at a radius of one cell. It falls as the radius
    // squared.
    constexpr double pointError = 0.06;
    double squares = 0;
    for (const BodyCell& part : body)
        squares += part.weight / area * square(sphere.level(part.point));
    const double error = pointError / std::max(1.0, square(sphere.radius));
    return squares > square(error) ? 1 - error / std::sqrt(squares) : 0;
}

/// Where the angle varies along the line, the wall pulls the body along. This is the slope of the
/// curvature with the normal that gives the same force.
Point3D tiltOf(const Body& body, const Seat& seat, const Sphere& sphere)
{
    Point3D pull;
    double facing = 0;
    for (const BodyCell& part : body)
    {
        const Point3D normal = sphere.normalTowards(part.point);
        const Point3D along = normal - dot(normal, seat.wall.normal) * seat.wall.normal;
        facing += part.weight * dot(along, along) / 2;
        if (part.weight * part.wallWeight > 0 && norm(along) > 0)
            pull += part.weight * part.wallWeight / seat.weight * (part.cosine - seat.cosine) *
                    normalised(along);
    }
    const double length = 2 * std::numbers::pi * std::abs(sphere.radius) *
                          std::sqrt(std::max(0.0, 1 - square(seat.cosine)));
    return facing > 0 ? -length / facing * pull : Point3D{};
}

} // namespace

void curveSpecks(const Mesh<3>& mesh, Surfaces& surfaces, std::span<const WallAngle> angles,
                 const BasicAdvection<3>::Inflows& inflows)
{
    // In 1/cells^2. It is what an explicit step bears, as that of the shortest ripple is.
    constexpr double stiffest = 2;
    for (const Body& body : findSmallBodies(mesh.layout(), surfaces, angles, widest))
    {
        if (touchesOpenSide(body, mesh.grid(), inflows))
            continue;
        double area = 0;
        for (const BodyCell& part : body)
            area += part.weight;
        const Seat seat = seatOf(body);
        const double share = smoothStep(2 * area / leastArea - 1);
        if (share == 0 || (seat.weight > 0 && norm(seat.wall.normal) < flattestSeat))
            continue;
        const Sphere sphere = sphereThrough(body, area, seat, sphereThrough(body, area, seat, {}));
        const double mean = std::clamp(2 / sphere.radius, -sharpestCurvature, sharpestCurvature);
        // That of a sphere's slowest mode, 4 / radius^2, and nearly that of a flat cap's.
        const double stiffness =
            std::min(stiffest, 16 * std::numbers::pi / area) * certaintyOf(body, area, sphere);
        const Point3D tilt = tiltOf(body, seat, sphere);
        for (const BodyCell& part : body)
            if (part.entry)
            {
                Surface& surface = surfaces.entries()[*part.entry].surface;
                surface.curvature = std::lerp(surface.curvature,
                                              mean + stiffness * sphere.level(part.point) +
                                                  dot(tilt, sphere.normalTowards(part.point)),
                                              share);
                surface.fitted = part.point - part.centre;
                countFallBack(mesh.ranks().profile(), "curvature of a speck");
            }
    }
}

} // namespace meniscus
