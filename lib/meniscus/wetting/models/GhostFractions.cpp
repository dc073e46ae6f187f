#include <meniscus/interface/NormalScheme.hpp>
#include <meniscus/wetting/models/GhostFractions.hpp>

namespace meniscus
{
namespace
{

/// Calls `visit(cell, its centre)` for the block that reaches `reach` cells from `middle`.
template <class Visit>
void forEachNear(const Mesh<2>& mesh, Index middle, int reach, const Visit& visit)
{
    for (int j = -reach; j <= reach; ++j)
        for (int i = -reach; i <= reach; ++i)
            visit(middle + i + j * mesh.stride(1), Point{double(i), double(j)});
}

} // namespace

GhostFractions::GhostFractions(const Mesh<2>& mesh)
    : mesh_(mesh), whole_(mesh, VolumeFraction::Cells::allWhole),
      heights_(whole_,
               std::vector(firstSolidWall + mesh.walls().solids.size(), Heights::Wall::none)),
      sourcePlaces_(mesh.layout().storageSize(), -1)
{
}

void GhostFractions::listCells(const WettedWalls& walls)
{
    const Layout<2>& layout = mesh_.layout();
    isNearWall_.resize(layout.storageSize());
    for (const WallSegment& segment : mesh_.walls().segments)
        if (walls.angles[segment.wall] && layout.depthInHalo(segment.cell) <= depth + 1 &&
            layout.coarsenessOf(segment.cell) == 0)
            forEachNear(mesh_, segment.cell, depth,
                        [this](Index cell, const Point&) { isNearWall_[cell] = 1; });
    layout.forEachWithHalo(
        [&](Index cell)
        {
            if (isNearWall_[cell] != 0 && mesh_.fraction()[cell] == 0 &&
                layout.depthInHalo(cell) == 0)
                ghosts_.push_back(cell);
        });
}

double GhostFractions::wholeShare(const VolumeFraction& alpha, const Band& band, Index cell) const
{
    if (const int place = sourcePlaces_[cell]; place >= 0)
        return squareShareInside(sources_[place].line);
    const InterfaceCell* item = band.at(cell);
    return item != nullptr && alpha.isMixed(cell) ? squareShareInside(item->line) : alpha[cell];
}

/// The mean of the lines continued into the cell or, with none near, the phase beside the wall.
double GhostFractions::ghostShare(Index cell) const
{
    double sum = 0;
    double weights = 0;
    double wetness = 0;
    forEachNear(mesh_, cell, depth,
                [&](Index other, const Point& centre)
                {
                    if (const int place = sourcePlaces_[other]; place >= 0)
                    {
                        sum += sources_[place].weight *
                               squareShareInside(sources_[place].line.seenFrom(-centre));
                        weights += sources_[place].weight;
                    }
                    if (mesh_.fraction()[other] > 0)
                        wetness += (whole_[other] - 0.5) / std::pow(dot(centre, centre), 4);
                });
    return weights > 0 ? sum / weights : wetness > 0 ? 1 : 0;
}

void GhostFractions::orient(const WettedWalls& walls, const VolumeFraction& alpha, Band& band)
{
    constexpr double leastShare = 1e-3;
    if (isNearWall_.empty())
        listCells(walls);
    for (const Source& source : sources_)
        sourcePlaces_[source.cell] = -1;
    sources_.clear();
    findSources(walls, alpha, sources_);
    for (int place = 0; const Source& source : sources_)
        sourcePlaces_[source.cell] = place++;

    double* whole = whole_.field.data();
    forEach(mesh_.cells(), [whole, share = alpha.field.data()](Index c) { whole[c] = share[c]; });
    for (const InterfaceCell& item : band)
        if (item.isOwn && alpha.isCut(item.cell))
            whole[item.cell] = wholeShare(alpha, band, item.cell);
    whole_.field.updateHalo();
    for (const Index cell : ghosts_)
        whole[cell] = ghostShare(cell);
    whole_.field.updateHalo();

    for (InterfaceCell& item : band)
        if (isNearWall_[item.cell] != 0)
        {
            const Point estimate = blockNormal(whole_, item.cell);
            const auto fit = heights_.fit(item.cell, estimate);
            const int place = sourcePlaces_[item.cell];
            item.line = place >= 0 ? sources_[place].line
                                   : alpha.lineIn(item.cell, fit ? fit->normal : estimate);

            // What is left in a cell that the contact line has all but left says nothing of the
            // interface, so it takes its neighbours' curvature.
            const bool isRemnant = place >= 0 && !alpha.isMixed(item.cell, leastShare);
            item.bend = fit && !isRemnant ? std::optional(fit->bend) : std::nullopt;
        }
}

} // namespace meniscus
