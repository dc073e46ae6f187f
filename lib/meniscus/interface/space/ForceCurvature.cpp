#include <meniscus/interface/space/Cycles.hpp>
#include <meniscus/interface/space/ForceCurvature.hpp>
#include <meniscus/interface/space/Roughness.hpp>

namespace meniscus
{
namespace
{

/// In 1/cells. On a rough wall, a cell that is all but passive takes none of its own curvature
/// within this of its neighbours'. A weaker force would let it creep for long, and then snap.
constexpr double passivePlay = 0.1;

/// Beside the weights of cells that have a curvature of their own. A shred outweighs the wisps
/// round it, which would else bring it curvatures from all sides, and stir it. A small cut cell
/// counts, or a patch beyond it would keep a curvature of its own, and drain through it.
double secondHandWeightOf(const Surface& surface)
{
    constexpr double perWeight = 1e-6;
    constexpr double leastWeight = 1e-6;
    return perWeight * (surface.trustedArea + leastWeight);
}

double freedomOf(const Surface& surface)
{
    return surface.freedom() * (1 - doubtIn(surface));
}

/// How far a cell's force goes from a given curvature to that of its own fit, after its play.
double ownShareOf(const Surface& surface, double freedom, double curvature)
{
    const double play = passivePlay * surface.roughness * (1 - freedom) + playIn(surface);
    const double apart = std::abs(surface.curvature - curvature);
    return play == 0 ? freedom : freedom * apart > play ? freedom - play / apart : 0;
}

/// A new surface has had no force. A guess would stir its neighbours', as a wisp comes and goes.
BasicBend<3> meanAround(const Surfaces& surfaces, const Site3D& site, const Surface& own)
{
    double total = own.isNew ? 0 : secondHandWeightOf(own);
    BasicBend<3> sum{total * own.forceCurvature, total * own.forcePosition};
    surfaces.forEachAround(
        site,
        [&](const Neighbour& near)
        {
            const Surface& other = near.surface;
            const double freedom = freedomOf(other);
            const double weight =
                other.weight * freedom * near.nearness(own.quadric.point, own.quadric.normal);
            // The rest is its last force, so at rest it hands on nothing that its play holds back.
            const double fresh =
                weight * (other.isNew ? freedom : ownShareOf(other, freedom, other.forceCurvature));
            const double stale = other.isNew ? 0 : weight - fresh + secondHandWeightOf(other);
            total += fresh + stale;
            sum.curvature += fresh * other.curvature + stale * other.forceCurvature;
            sum.position += (fresh + stale) * near.centre +
                            near.seen(fresh * other.fitted + stale * other.forcePosition);
        });
    return total > 0 ? BasicBend<3>{sum.curvature / total, sum.position / total}
                     : BasicBend<3>{own.curvature, own.fitted};
}

struct Blended
{
    BasicBend<3> bend;
    /// From the neighbours' curvature; only on a rough wall.
    double departure = 0;
};

Blended forceBendOf(const Surfaces& surfaces, const Site3D& site, const Surface& surface)
{
    // In cells. It keeps a moving speck's point from being left behind.
    constexpr double furthest = 4;
    const double freedom = freedomOf(surface);
    if (freedom == 1 && surface.roughness == 0)
        return {{surface.curvature, surface.fitted}};
    const BasicBend<3> mean = meanAround(surfaces, site, surface);
    const double own = ownShareOf(surface, freedom, mean.curvature);
    const Point3D position = own * surface.fitted + (1 - own) * mean.position;
    return {{std::lerp(mean.curvature, surface.curvature, own),
             furthest / std::max(furthest, norm(position)) * position},
            own * (surface.curvature - mean.curvature)};
}

} // namespace

void blendForceCurvatures(const BasicVolumeFraction<3>& alpha, Surfaces& surfaces)
{
    std::vector<Blended> results;
    for (const auto& [site, isOwn, surface] : surfaces.entries())
        results.push_back(isOwn ? forceBendOf(surfaces, site, surface)
                                : Blended{{surface.curvature, surface.fitted}});
    auto result = results.begin();
    for (auto& [site, isOwn, surface] : surfaces.entries())
    {
        const auto& [bend, departure] = *result++;
        if (isOwn && surface.roughness > 0)
            followRocking(surface, departure, alpha[site.cell], alpha.capacity(site.cell));
        surface.rocking.last = alpha[site.cell];
        surface.forceCurvature = bend.curvature;
        surface.forcePosition = bend.position;
        surface.isNew = false;
    }
}

} // namespace meniscus
