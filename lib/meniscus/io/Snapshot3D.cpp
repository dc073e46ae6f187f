#include <meniscus/io/Snapshot3D.hpp>
#include <meniscus/mesh/WallPolygons.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

namespace meniscus
{
namespace
{

Facet3D facetIn(const Mesh<3>& mesh, Index cell, std::span<const Point3D> polygon)
{
    const Metric metric = mesh.finest();
    const Point3D centre = mesh.centre(cell);
    Facet3D facet{mesh.layout().coordinates(cell)};
    facet.cornerCount = std::min(int(polygon.size()), Facet3D::mostCorners);
    for (int k = 0; k < facet.cornerCount; ++k)
        facet.corners[k] =
            centre + metric.spacing * polygon[k * polygon.size() / facet.cornerCount];
    facet.middle = centre + metric.spacing * centroidOf(polygon);
    facet.area = metric.faceArea * norm(areaVectorOf(polygon));
    return facet;
}

/// A cell's own come from one rank, and keep their order.
template <class Item>
std::vector<Item> gathered(const Mesh<3>& mesh, std::vector<Item> items)
{
    mesh.ranks().gather(items, false);
    std::ranges::stable_sort(items, {},
                             [](const Item& item)
                             { return std::tuple(item.cell[2], item.cell[1], item.cell[0]); });
    return items;
}

} // namespace

std::vector<Facet3D> gatherInterface3D(const Outputs& outputs)
{
    const Interface3D* interface = outputs.interface3D;
    if (interface == nullptr)
        return {};
    const Mesh<3>& mesh = interface->mesh();
    std::vector<Facet3D> facets;
    for (const BasicInterfaceCell<3>& item : interface->band())
        if (interface->isProper(item) && item.bend)
        {
            // A full cell's plane only touches it.
            const Surface& surface = interface->surfaces().at(item.cell)->surface;
            Flat<3> flat = item.line;
            if (!interface->alpha().isMixed(item.cell))
                flat.offset =
                    dot(flat.normal, surface.quadric.point) - BasicVolumeFraction<3>::wisp;
            Facet3D& facet = facets.emplace_back(
                facetIn(mesh, item.cell, interface->alpha().shapeOf(item.cell).section(flat)));
            facet.middle = mesh.centre(item.cell) + mesh.finest().spacing * surface.quadric.point;
            facet.area = mesh.finest().faceArea * surface.area;
            facet.curvature = item.bend->curvature / mesh.finest().spacing;
            facet.isSpeck = item.isSpeck;
        }
    std::erase_if(facets, [](const Facet3D& facet) { return facet.cornerCount < 3; });
    return gathered(mesh, std::move(facets));
}

std::vector<Facet3D> gatherWalls(const Mesh<3>& mesh)
{
    // Of a face: one that is mostly open is not drawn.
    constexpr double leastShare = 0.5;
    std::vector<Facet3D> facets;
    for (const WallCell3D& cut : mesh.walls().cells)
    {
        if (mesh.layout().depthInHalo(cut.cell) > 0)
            continue;
        const bool wasBuilt = mesh.walls().built.contains(cut.cell);
        for (const WallPolygon& polygon : wallPolygonsOf(mesh, cut.cell))
            if (polygon.wall >= Walls3D::firstSolid && polygon.share > leastShare)
            {
                const Polygon3D turned(polygon.corners.rbegin(), polygon.corners.rend());
                facets.emplace_back(facetIn(mesh, cut.cell, turned)).wall = polygon.wall;
            }
        if (!wasBuilt)
            mesh.walls().built.erase(cut.cell);
    }
    return gathered(mesh, std::move(facets));
}

std::vector<LinePoint3D> gatherContactLines3D(const Outputs& outputs)
{
    if (outputs.wetting3D == nullptr)
        return {};
    const Mesh<3>& mesh = *outputs.mesh3D;
    std::vector<LinePoint3D> points;
    for (const Wetting3D::Crossing& line : outputs.wetting3D->crossingsOf(*outputs.interface3D))
        points.push_back({mesh.layout().coordinates(line.cell), line.wall,
                          mesh.centre(line.cell) + mesh.finest().spacing * line.middle, line.angle,
                          line.speed});
    return gathered(mesh, std::move(points));
}

} // namespace meniscus
