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

} // namespace

Shred shredAt(const Surfaces& surfaces, const Surfaces::Entry& entry)
{
    // In cells of area. This much of a resolved interface has a force, which would undo a transfer.
    constexpr double firmArea = 0.1;
    // Of the block's fluid. A front in a gap of one cell has no curvature either, but a third.
    constexpr double shredShare = 0.12;
    double firm = firmAreaOf(entry.surface);
    if (firm >= firmArea)
        return {};
    surfaces.forEachAround(entry.site,
                           [&](const Neighbour& near) { firm += firmAreaOf(near.surface); });
    if (firm >= firmArea)
        return {};
    const double first = surfaces.firstShareAround(entry.site);
    return {first < 0.5 ? 0 : 1, (1 - smoothStep(firm / firmArea)) *
                                     smoothStep(2 - std::min(first, 1 - first) / shredShare)};
}

std::optional<BasicTransfer<3>> gathering(const BasicVolumeFraction<3>& alpha, Index cell,
                                          const Shred& shred)
{
    // In cells, for one step. Many cells may give to one, whose surface must keep up.
    constexpr double largestTransfer = 0.02;
    const auto held = [&](Index other)
    { return (shred.phase == 0 ? alpha[other] : 1 - alpha[other]) * alpha.capacity(other); };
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
