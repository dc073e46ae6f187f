#include <meniscus/interface/space/Areas3D.hpp>
#include <meniscus/mesh/WallPolygons.hpp>

namespace meniscus
{

double wettedShare(const Interface3D& interface, Index cell, int wall)
{
    const BasicInterfaceCell<3>* item = interface.band().at(cell);
    if (item == nullptr || !interface.alpha().isMixed(cell))
        return interface.alpha()[cell];
    if (wall < Walls3D::firstSolid && !interface.alpha().isCut(cell))
    {
        const Point3D across = Point3D::axis(directionOf(wall));
        return boxShareInside(item->line.seenFrom(0.5 * outwardSign(wall) * across),
                              Point3D{1, 1, 1} - across);
    }
    double wetted = 0;
    double all = 0;
    for (const WallPolygon& polygon : wallPolygonsOf(interface.mesh(), cell))
        if (polygon.wall == wall)
        {
            wetted += polygon.share * norm(areaVectorOf(clipped(polygon.corners, item->line)));
            all += polygon.share * norm(areaVectorOf(polygon.corners));
        }
    return all > 0 ? wetted / all : interface.alpha()[cell];
}

double areaOf(const Interface3D& interface)
{
    // What is trusted less is a wisp.
    constexpr double leastTrust = 1e-3;
    double area = 0;
    for (const auto& [site, isOwn, surface] : interface.surfaces().entries())
        if (isOwn)
            area += site.isSmall || surface.weight > leastTrust * surface.area ? surface.area : 0;
    return area;
}

} // namespace meniscus
