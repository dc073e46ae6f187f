#include <meniscus/mesh/WallPolygons.hpp>

namespace meniscus
{

std::optional<int> sideUnder(std::span<const Point3D> corners, const Point3D& outward)
{
    for (int side = 0; side < Cube<3>::sides; ++side)
        if (const int d = directionOf(side);
            outward[d] * outwardSign(side) > 0 &&
            std::ranges::all_of(corners,
                                [&](const Point3D& x) { return x[d] == 0.5 * outwardSign(side); }))
            return side;
    return std::nullopt;
}

std::vector<WallPolygon> wallPolygonsOf(const Mesh<3>& mesh, Index cell)
{
    // Of a face. Less is the rounding between two cells' cuts.
    constexpr double leastShare = 1e-3;
    const Walls3D& walls = mesh.walls();
    const Polyhedron& fluid = walls.fluidOf(cell);
    const WallCell3D* cut = walls.at(cell);
    const Coordinates<3> at = mesh.layout().coordinates(cell);
    std::vector<WallPolygon> polygons;
    for (const Polyhedron::Face& face : fluid.faces())
    {
        WallPolygon polygon{0, fluid.cornersOf(face), -face.normal, 1};
        if (const std::optional<int> side = sideUnder(polygon.corners, face.normal))
        {
            const int d = directionOf(*side);
            Coordinates<3> beyond = at;
            beyond[d] += outwardSign(*side);
            if (!mesh.layout().isInDomain(beyond, mesh.layout().coarsenessOf(cell)))
            {
                polygon.wall = *side;
                polygons.push_back(polygon);
                continue;
            }
            polygon.share -= mesh.open(d)[cell + (outwardSign(*side) > 0 ? mesh.stride(d) : 0)] /
                             norm(areaVectorOf(polygon.corners));
        }
        if (polygon.share < leastShare || cut == nullptr || cut->segmentCount == 0)
            continue;
        polygon.wall = std::ranges::max(walls.segmentsOf(*cut), {},
                                        [&](const WallFacet& facet)
                                        { return dot(facet.normal, polygon.normal); })
                           .wall;
        polygons.push_back(polygon);
    }
    return polygons;
}

} // namespace meniscus
