#include <meniscus/interface/space/Cycles.hpp>
#include <meniscus/interface/space/SurfaceBlend.hpp>

namespace meniscus
{
SurfaceBlend::SurfaceBlend(const Surfaces& surfaces, const Site3D& site, const Point3D& x)
{
    // In cells. The neighbours of a thin wedge's tip lie further away than a fit reaches.
    constexpr double width = 1;
    // Below this, the neighbours are wisps.
    constexpr double leastWeight = 1e-9;
    // In cells of area.
    constexpr double trustedStanding = 0.1;
    const auto weightOf = [&](const Neighbour& near)
    {
        const Point3D apart = (near.point() - x) / width;
        return near.surface.standing() / square(square(1 + dot(apart, apart)));
    };
    Point3D facing;
    double most = leastWeight;
    surfaces.forEachAround(site,
                           [&](const Neighbour& near)
                           {
                               if (const double weight = weightOf(near); weight > most)
                               {
                                   most = weight;
                                   facing = near.normal();
                               }
                           });
    if (most == leastWeight)
        return;

    double total = 0;
    double standing = 0;
    double level = 0;
    Point3D gradient;
    Tensor hessian;
    surfaces.forEachAround(site,
                           [&](const Neighbour& near)
                           {
                               const double alike = smoothStep(2 * dot(near.normal(), facing));
                               const double weight = weightOf(near) * alike;
                               if (weight == 0)
                                   return;
                               const Quadric other = near.quadric();
                               total += weight;
                               level += weight * other.level(x);
                               gradient += weight * other.gradient(x);
                               hessian = hessian + weight * other.bend;
                               travel += weight * near.surface.travel;
                               standing += near.surface.standing() * alike;
                               parts.push_back({near.cell, weight, pliancyOf(near.surface)});
                           });
    for (Part& part : parts)
        part.share /= total;
    travel /= total;
    // At the centre of a tiny drop, there is no nearest point.
    if (!(norm(gradient) > leastWeight * total))
    {
        parts.clear();
        return;
    }
    quadric = Quadric::near(x, level, gradient, hessian, sharpestQuadric);
    trust = smoothStep(standing / trustedStanding);
}

} // namespace meniscus
