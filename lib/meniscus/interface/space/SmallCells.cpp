#include <meniscus/interface/space/Shreds.hpp>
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
/// In alpha. A cell that is to be this near to pure holds too little interface to overshoot.
constexpr double nearlyPure = 0.02;
/// With less support, a cell near a wall holds a shred of film, which has no tension to gather it.
/// On a rough wall, it may as well be a pool in a hollow, and is left.
constexpr double filmSupport = Surface::leastSupport / 2;
/// In cells. Less than this is rounding.
constexpr double leastVolume = 1e-14;

/// A cell whose phases the flow does not put in place.
class Follower
{
public:
    Follower(const BasicVolumeFraction<3>& alpha, const Surfaces& surfaces, const Site3D& site,
             std::vector<BasicTransfer<3>>& transfers)
        : alpha_(alpha), surfaces_(surfaces), site_(site), transfers_(transfers)
    {
    }

    void addTransfers(double share)
    {
        const Point3D middle = alpha_.mesh().walls().centroidOf(site_.cell);
        const SurfaceBlend blend(surfaces_, site_, middle);
        if (blend.trust > 0)
            follow(blend, middle, share * blend.trust);
        if (blend.trust < 1)
            gatherRemnant(share * (1 - blend.trust));
    }

    /// Moves the cell's own surface as tension would, while its curvature lies far from the range
    /// of its neighbours'. Within that it may be at rest, as under gravity.
    void align(const Surface& surface, double share)
    {
        // In 1/cells^2: how a cell's curvature rises as its surface moves out.
        constexpr double stiffness = 2;
        double least = std::numeric_limits<double>::infinity();
        double most = -least;
        surfaces_.forEachAround(site_,
                                [&](const Neighbour& near)
                                {
                                    if (near.surface.freedom() < 1)
                                        return;
                                    least = std::min(least, near.surface.curvature);
                                    most = std::max(most, near.surface.curvature);
                                });
        if (least > most)
            return;
        // At a contact line, the cell lies beyond all of them.
        const double margin = most - least;
        const double excess =
            surface.curvature - std::clamp(surface.curvature, least - margin, most + margin);
        if (excess == 0)
            return;
        const double capacity = alpha_.capacity(site_.cell);
        const double first = alpha_[site_.cell] * capacity;
        const double volume =
            std::clamp(share * excess / stiffness * surface.area, first - capacity, first);
        if (const SurfaceBlend blend(surfaces_, site_, surface.quadric.point); blend.trust > 0)
            spread(blend, blend.trust * volume);
    }

private:
    void follow(const SurfaceBlend& blend, const Point3D& middle, double share)
    {
        // In cells: from further than this, a surface cannot enter a cell.
        constexpr double diagonal = 1.5;
        const double capacity = alpha_.capacity(site_.cell);
        const double level = blend.quadric.level(middle);
        const double wanted = std::abs(level) < diagonal
                                  ? cut(alpha_.shapeOf(site_.cell), blend.quadric).volume / capacity
                              : level < 0 ? 1
                                          : 0;
        const double step =
            std::lerp(1.0, rate, smoothStep(std::min(wanted, 1 - wanted) / nearlyPure));
        spread(blend, share * step * (alpha_[site_.cell] - wanted) * capacity);
    }

    void spread(const SurfaceBlend& blend, double volume)
    {
        // A cell that is nearly pure would be left with a bubble under its interface.
        const auto roomOf = [this](const SurfaceBlend::Part& part)
        {
            return part.share *
                   (alpha_[part.cell] * (1 - alpha_[part.cell]) + BasicVolumeFraction<3>::wisp) *
                   alpha_.capacity(part.cell);
        };
        double room = 0;
        double pliantRoom = 0;
        for (const SurfaceBlend::Part& part : blend.parts)
        {
            room += roomOf(part);
            pliantRoom += roomOf(part) * part.pliancy;
        }
        for (const SurfaceBlend::Part& part : blend.parts)
            hand(part.cell, roomOf(part) / room * pliantRoom / room * volume);
    }

    /// What the largest neighbour lacks goes to the neighbour that has most of it, if that is more.
    void gatherRemnant(double share)
    {
        const auto mostOf = [this](const auto& amount)
        {
            Index best = site_.cell;
            surfaces_.forEachCellAround(site_, [&](Index other, const Coordinates<3>&)
                                        { best = amount(other) > amount(best) ? other : best; });
            return best;
        };
        const bool isFirst =
            alpha_[mostOf([this](Index cell) { return alpha_.capacity(cell); })] < 0.5;
        const auto held = [&](Index cell) { return volumeOfPhase(alpha_, cell, isFirst ? 0 : 1); };
        if (const Index other = mostOf(held); other != site_.cell)
            hand(other,
                 (isFirst ? share : -share) *
                     std::min(held(site_.cell), rate * (alpha_.capacity(other) - held(other))));
    }

    void hand(Index other, double volume)
    {
        const Layout<3>& layout = alpha_.mesh().layout();
        if (std::abs(volume) > leastVolume)
            transfers_.push_back({site_.cell, layout.wrapped(layout.coordinates(other)), volume});
    }

    const BasicVolumeFraction<3>& alpha_;
    const Surfaces& surfaces_;
    const Site3D& site_;
    std::vector<BasicTransfer<3>>& transfers_;
};

/// A film follows the surface beside it, and a shred that has none is gathered. Only the lighter
/// phase moves: where the heavier left a cell at once, the rest would shoot off.
void addDewetting(const BasicVolumeFraction<3>& alpha, const Surfaces& surfaces,
                  const Surfaces::Entry& entry, const std::array<double, 2>& densities,
                  std::vector<BasicTransfer<3>>& transfers)
{
    const auto isLighter = [&](int phase) { return densities[phase] <= densities[1 - phase]; };
    const auto& [site, isOwn, surface] = entry;
    const double smoothness = 1 - surface.wallRoughness;
    const auto [phase, looseness] = shredAt(surfaces, entry);
    if (looseness > 0 && isLighter(phase))
        if (const auto transfer = gathering(alpha, site.cell, {phase, smoothness * looseness}))
            transfers.push_back(*transfer);
    if (looseness < 1 && surface.support < filmSupport && isLighter(alpha[site.cell] < 0.5 ? 0 : 1))
        Follower(alpha, surfaces, site, transfers)
            .addTransfers(smoothness * (1 - looseness) *
                          (1 - smoothStep(surface.support / filmSupport)));
}

/// The share of a transfer that a sliver of a smooth interface gets. It feels little of its own
/// curvature, so it would stay out of place for long, and stir the fluid when it gave way.
double paceOf(const BasicVolumeFraction<3>& alpha, const Surfaces::Entry& entry,
              const CellFunction& volumeThrough)
{
    // It is in place within some hundred steps, and still slower than tension moves a whole cell.
    constexpr double slowly = 0.05;
    // Amid a smooth interface, a cell has 3 or more.
    constexpr double leastSupport = 2;
    const auto& [site, isOwn, surface] = entry;
    const double share = slowly * (1 - surface.freedom()) * (1 - surface.wallRoughness) *
                         smoothStep(surface.support - leastSupport);
    if (share == 0 || !alpha.isMixed(site.cell, BasicVolumeFraction<3>::wisp))
        return 0;
    // One that this round may empty would be left with a wisp.
    const double held =
        std::min(alpha[site.cell], 1 - alpha[site.cell]) * alpha.capacity(site.cell);
    return share * (1 - smoothStep(volumeThrough(site.cell) / held));
}

} // namespace

std::vector<BasicTransfer<3>>
transfersOfSmallCells(const BasicVolumeFraction<3>& alpha, const BasicBand<3>& band,
                      const Surfaces& surfaces, const std::array<double, 2>& densities,
                      const BasicAdvection<3>::Inflows& inflows, const CellFunction& volumeThrough)
{
    const Mesh<3>& mesh = alpha.mesh();
    std::vector<BasicTransfer<3>> transfers;
    // A shred there may flow out in this round, and the transfer would take what is gone.
    unsigned openSides = 0;
    for (int side = 0; side < Cube<3>::sides; ++side)
        openSides |= inflows[side] ? 1U << side : 0;
    for (const Surfaces::Entry& entry : surfaces.entries())
    {
        const Site3D& site = entry.site;
        if (!entry.isOwn || site.isSmall || entry.surface.wallRoughness == 1 ||
            (site.mirrors & openSides) != 0 || !alpha.isMixed(site.cell))
            continue;
        if (site.isNearWall)
            addDewetting(alpha, surfaces, entry, densities, transfers);
        if (const double pace = paceOf(alpha, entry, volumeThrough); pace > 0)
            Follower(alpha, surfaces, site, transfers).align(entry.surface, pace);
    }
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
            Follower(alpha, surfaces, site, transfers).addTransfers(1);
    }
    return transfers;
}

} // namespace meniscus
