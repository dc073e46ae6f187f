#include <meniscus/interface/space/Roughness.hpp>
#include <meniscus/interface/space/Shreds.hpp>

#include <boost/container/static_vector.hpp>

namespace meniscus
{
namespace
{

/// In cells, along each axis. Further than this, alpha is not known.
constexpr int reach = Grid<3>::halo;
constexpr int width = 2 * reach + 1;

/// Calls `visit(cell)` for the cells of the domain within reach to which a cell's fluid leads, the
/// nearest first.
template <class Visit>
void forEachInReach(const Mesh<3>& mesh, Index start, const Visit& visit)
{
    const Coordinates<3> home = mesh.layout().coordinates(start);
    boost::container::static_vector<Coordinates<3>, width * width * width> found{Coordinates<3>{}};
    std::array<std::array<std::array<bool, width>, width>, width> isFound{};
    isFound[reach][reach][reach] = true;
    for (std::size_t k = 0; k < found.size(); ++k)
    {
        const Index cell = start + mesh.layout().shift(found[k]);
        visit(cell);
        for (int side = 0; side < Cube<3>::sides; ++side)
        {
            const int d = directionOf(side);
            Coordinates<3> steps = found[k];
            steps[d] += outwardSign(side);
            const int along = home[d] + steps[d];
            if (std::abs(steps[d]) <= reach &&
                (mesh.grid().periodic[d] || (along >= 0 && along < mesh.grid().cells[d])) &&
                mesh.open(d)[std::max(cell, cell + outwardSign(side) * mesh.stride(d))] > 0 &&
                !std::exchange(isFound[reach + steps[0]][reach + steps[1]][reach + steps[2]], true))
                found.push_back(steps);
        }
    }
}

/// From 0 to 1 for a surface that is well within a resolved interface.
double corenessOf(const Surface& surface)
{
    // Supports. A thread has less than the first, and most cells on a contact line the second.
    constexpr double edge = 1.9;
    constexpr double core = 2.4;
    return smoothStep((surface.support - edge) / (core - edge));
}

/// From 0 to 1 where no surface of the block has a force, which would undo a transfer.
double isolationOf(const Surfaces& surfaces, const Surfaces::Entry& entry)
{
    // In cells of area.
    constexpr double firmArea = 0.1;
    double firm = firmAreaOf(entry.surface);
    surfaces.forEachAround(entry.site,
                           [&](const Neighbour& near) { firm += firmAreaOf(near.surface); });
    return 1 - smoothStep(firm / firmArea);
}

/// From 0 to 1 for a cell whose `phase` sticks out of the resolved surface beside it, as a tail.
double protrusionOf(const Surfaces& surfaces, const Surfaces::Entry& entry, int phase)
{
    // In cells of area.
    constexpr double coreArea = 0.3;
    // In cells. The rim of the smallest speck lies within this of its neighbours' surfaces.
    constexpr double rim = 0.25;
    double area = 0;
    double level = 0;
    surfaces.forEachAround(entry.site,
                           [&](const Neighbour& near)
                           {
                               const double part = near.surface.weight * corenessOf(near.surface);
                               area += part;
                               if (part > 0)
                                   level +=
                                       part * near.quadric().level(entry.surface.quadric.point);
                           });
    return area > 0 ? smoothStep(area / coreArea) *
                          smoothStep((phase == 0 ? level : -level) / area / rim - 1)
                    : 0;
}

} // namespace

Shred shredAt(const Surfaces& surfaces, const Surfaces::Entry& entry)
{
    // Of the block's fluid. A front in a gap of one cell has no curvature either, but a third.
    constexpr double shredShare = 0.12;
    // A second wall's say. A thread in a corner is no shred: wetting draws it there.
    constexpr double inCorner = 0.1;
    const double marginality = (1 - corenessOf(entry.surface)) *
                               (1 - smoothStep(entry.surface.walls[1].weight / inCorner));
    if (marginality == 0)
        return {};
    const double first = surfaces.firstShareAround(entry.site);
    const int phase = first < 0.5 ? 0 : 1;
    const double scarcity = smoothStep(2 - std::min(first, 1 - first) / shredShare);
    if (scarcity == 0)
        return {};
    return {phase,
            marginality * scarcity *
                std::max(isolationOf(surfaces, entry), protrusionOf(surfaces, entry, phase))};
}

std::optional<BasicTransfer<3>> gathering(const BasicVolumeFraction<3>& alpha, Index cell,
                                          const Shred& shred)
{
    // In cells, for one step. Many cells may give to one, whose surface must keep up.
    constexpr double largestTransfer = 0.02;
    const auto held = [&](Index other) { return volumeOfPhase(alpha, other, shred.phase); };
    Index richest = cell;
    forEachInReach(alpha.mesh(), cell,
                   [&](Index other)
                   {
                       if (held(other) > held(richest) &&
                           alpha.isMixed(other, BasicVolumeFraction<3>::wisp))
                           richest = other;
                   });
    if (richest == cell)
        return std::nullopt;
    const Layout<3>& layout = alpha.mesh().layout();
    const double volume = shred.looseness * std::min(held(cell), largestTransfer);
    return BasicTransfer<3>{cell, layout.wrapped(layout.coordinates(richest)),
                            shred.phase == 0 ? volume : -volume};
}

} // namespace meniscus
