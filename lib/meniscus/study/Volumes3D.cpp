#include <meniscus/mesh/WallPolygons.hpp>
#include <meniscus/study/Contacts3D.hpp>
#include <meniscus/study/Volumes3D.hpp>

namespace meniscus
{

namespace
{

/// In cells: the fluid between a facet and its wall, which is negative on a convex solid.
double volumeBehind(const Mesh<3>& mesh, Index cell, const WallPolygon& polygon)
{
    const double spacing = mesh.finest().spacing;
    const auto heightBetween = [&](const Point3D& a, const Point3D& b)
    { return distanceFromWall(mesh, polygon.wall, mesh.centre(cell) + spacing / 2 * (a + b)); };
    double volume = 0;
    for (std::size_t k = 2; k < polygon.corners.size(); ++k)
    {
        // The middles of a triangle's edges give the mean of a quadratic.
        const Point3D& a = polygon.corners[0];
        const Point3D& b = polygon.corners[k - 1];
        const Point3D& c = polygon.corners[k];
        volume += norm(cross(b - a, c - a)) / 2 *
                  (heightBetween(a, b) + heightBetween(b, c) + heightBetween(c, a)) / 3 / spacing;
    }
    return polygon.share * volume;
}

} // namespace

double volumeOf(const Mesh<3>& mesh, const double* shares)
{
    double cells = sumOver(mesh.cells(), [shares, fluid = mesh.volumeShare()](Index c)
                           { return shares[c] * fluid[c]; });
    for (const WallCell3D& cut : mesh.walls().cells)
    {
        if (mesh.layout().depthInHalo(cut.cell) > 0 || shares[cut.cell] == 0)
            continue;
        const bool wasBuilt = mesh.walls().built.contains(cut.cell);
        for (const WallPolygon& polygon : wallPolygonsOf(mesh, cut.cell))
            if (polygon.wall >= Walls3D::firstSolid)
                cells += shares[cut.cell] * volumeBehind(mesh, cut.cell, polygon);
        if (!wasBuilt)
            mesh.walls().built.erase(cut.cell);
    }
    return mesh.ranks().sum(cells) * mesh.finest().cellVolume;
}

} // namespace meniscus
