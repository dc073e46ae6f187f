#include <meniscus/interface/space/SmallCells.hpp>
#include <meniscus/interface/space/SurfaceBlend.hpp>
#include <meniscus/mesh/Neighbours.hpp>

namespace meniscus
{
namespace
{

/// The share of the way that one step goes. The neighbours' surfaces move in turn, and a whole step
/// would overshoot.
constexpr double rate = 0.3;
/// In cells. Less than this is moved at once, so that a cell does become pure.
constexpr double lastVolume = 1e-6;
/// In cells. Less than this is rounding.
constexpr double leastVolume = 1e-14;

void addTransfers(const BasicVolumeFraction<3>& alpha, const Surfaces& surfaces, const Site3D& site,
                  std::vector<BasicTransfer<3>>& transfers)
{
    // In cells: beyond this, a surface cannot enter a cell.
    constexpr double diagonal = 1.5;
    const Mesh<3>& mesh = alpha.mesh();
    const Index cell = site.cell;
    const Point3D middle = mesh.walls().centroidOf(cell);
    SurfaceBlend blend(surfaces, site, middle);
    double wanted = 0;
    if (blend.parts.empty())
    {
        // A remnant far from any interface goes where the flow can take it.
        Index largest = cell;
        surfaces.forEachCellAround(site,
                                   [&](Index other, const Coordinates<3>&)
                                   {
                                       if (alpha.capacity(other) > alpha.capacity(largest))
                                           largest = other;
                                   });
        wanted = std::round(alpha[largest]) * alpha.capacity(cell);
        blend.parts.push_back({largest, 1});
    }
    else if (const double level = blend.quadric.level(middle); std::abs(level) > diagonal)
        wanted = level < 0 ? alpha.capacity(cell) : 0;
    else
        wanted = cut(alpha.shapeOf(cell), blend.quadric).volume;

    const double excess = alpha[cell] * alpha.capacity(cell) - wanted;
    if (std::abs(excess) < leastVolume)
        return;
    const bool becomesPure = std::min(wanted, alpha.capacity(cell) - wanted) < leastVolume;
    const double moved = becomesPure && std::abs(excess) < lastVolume ? excess : rate * excess;
    for (const auto& [other, share] : blend.parts)
        transfers.push_back(
            {cell, mesh.layout().wrapped(mesh.layout().coordinates(other)), share * moved});
}

} // namespace

std::vector<BasicTransfer<3>> transfersOfSmallCells(const BasicVolumeFraction<3>& alpha,
                                                    const BasicBand<3>& band,
                                                    const Surfaces& surfaces)
{
    const Mesh<3>& mesh = alpha.mesh();
    std::vector<BasicTransfer<3>> transfers;
    if (!mesh.hasSolids())
        return transfers;
    std::vector<Index> cells;
    for (const BasicInterfaceCell<3>& item : band)
        if (!item.isOwn || mesh.isNearSolid(item.cell))
            for (const Index cell : blockAround(mesh, item.cell))
                if (alpha.capacity(cell) < Surfaces::smallCell && band.isOwn(cell))
                    cells.push_back(cell);
    std::ranges::sort(cells);
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    for (const Index cell : cells)
    {
        const Surfaces::Entry* known = surfaces.at(cell);
        if (const Site3D site = known != nullptr ? known->site : surfaces.siteOf(cell);
            site.isSmall)
            addTransfers(alpha, surfaces, site, transfers);
    }
    return transfers;
}

} // namespace meniscus
