#include <meniscus/interface/space/Areas3D.hpp>
#include <meniscus/mesh/WallPolygons.hpp>

namespace meniscus
{
namespace
{

double wettedShareOfSide(const BasicVolumeFraction<3>& alpha, const BasicInterfaceCell<3>& item,
                         int side)
{
    if (!alpha.isMixed(item.cell))
        return alpha[item.cell];
    const Point3D across = Point3D::axis(directionOf(side));
    const double ofSquare = boxShareInside(item.line.seenFrom(0.5 * outwardSign(side) * across),
                                           Point3D{1, 1, 1} - across);
    if (!alpha.isCut(item.cell) || ofSquare == 0 || ofSquare == 1)
        return ofSquare;
    const Polyhedron& fluid = alpha.shapeOf(item.cell);
    double wetted = 0;
    double all = 0;
    for (const Polyhedron::Face& face : fluid.faces())
        if (const auto corners = fluid.cornersOf(face); sideUnder(corners, face.normal) == side)
        {
            wetted += norm(areaVectorOf(clipped(corners, item.line)));
            all += norm(areaVectorOf(corners));
        }
    return all > 0 ? wetted / all : alpha[item.cell];
}

} // namespace

double wettedShare(const Interface3D& interface, Index cell, int wall)
{
    const BasicInterfaceCell<3>* item = interface.band().at(cell);
    if (item == nullptr || !interface.alpha().isMixed(cell))
        return interface.alpha()[cell];
    if (wall < Walls3D::firstSolid)
        return wettedShareOfSide(interface.alpha(), *item, wall);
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

/// A cell that is all but pure has its way, as one beyond the band has. So nothing jumps as it
/// joins.
double wettedShareBetween(const BasicVolumeFraction<3>& alpha, const BasicInterfaceCell<3>& low,
                          const BasicInterfaceCell<3>& high, int d)
{
    const double lowWeight = alpha.weightInForce(low.cell);
    return std::lerp(wettedShareOfSide(alpha, low, sideOf(d, true)),
                     wettedShareOfSide(alpha, high, sideOf(d, false)),
                     lowWeight / (lowWeight + alpha.weightInForce(high.cell)));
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
