#include <meniscus/mesh/WallPolygons.hpp>
#include <meniscus/wetting/space/SmoothedCurvature3D.hpp>

namespace meniscus
{

void SmoothedCurvature3D::curve(const BasicVolumeFraction<3>& alpha, BasicBand<3>& band,
                                const Angles& angles)
{
    const Mesh<3>& mesh = alpha.mesh();
    normals_.update(alpha);
    std::vector<Index> cells;
    for (const BasicInterfaceCell<3>& item : band)
        for (int d = 0; d < 3; ++d)
            for (const Index cell :
                 {item.cell - mesh.stride(d), item.cell, item.cell + mesh.stride(d)})
                if (band.isOwn(cell))
                    cells.push_back(cell);
    std::ranges::sort(cells);
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());

    // The halo is too shallow for a cell to find its neighbours' outflows itself.
    const auto lent = mesh.borrowArray();
    double* outflows = lent->data();
    for (const Index cell : cells)
    {
        outflows[cell] = normals_.outflowOf(cell);
        for (const auto& [wall, corners, normal, share] : wallPolygonsOf(mesh, cell))
            outflows[cell] -= share * norm(areaVectorOf(corners)) *
                              normals_.inwardAt(cell, normal, wall < Walls3D::firstSolid,
                                                angles(wall, cell, centroidOf(corners)));
    }
    mesh.layout().fillWithinLevels(outflows, 1);
    for (BasicInterfaceCell<3>& item : band)
        if (item.isOwn && item.bend)
            item.bend->curvature =
                normals_.curvatureIn(item.cell, [outflows](Index cell) { return outflows[cell]; });
}

} // namespace meniscus
