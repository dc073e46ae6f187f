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
/// joins. A wisp wets far more of a face than it fills, and would be stirred by a curvature that is
/// not its own, so its part fades faster.
double wettedShareBetween(const BasicVolumeFraction<3>& alpha, const BasicInterfaceCell<3>& low,
                          const BasicInterfaceCell<3>& high, int d)
{
    // In alpha: a corner of a quarter of a cell's width.
    constexpr double faintest = 2e-3;
    const auto seenFrom = [&](const BasicInterfaceCell<3>& item, int side)
    {
        const double own = alpha[item.cell];
        const double presence =
            std::clamp(std::min(own, 1 - own) / faintest, BasicVolumeFraction<3>::trace, 1.0);
        return std::pair(std::lerp(own, wettedShareOfSide(alpha, item, side), presence),
                         presence * alpha.weightInForce(item.cell));
    };
    const auto [lowShare, lowWeight] = seenFrom(low, sideOf(d, true));
    const auto [highShare, highWeight] = seenFrom(high, sideOf(d, false));
    return std::lerp(lowShare, highShare, lowWeight / (lowWeight + highWeight));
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
