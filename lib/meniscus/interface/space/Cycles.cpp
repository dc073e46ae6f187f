#include <meniscus/interface/space/Cycles.hpp>

namespace meniscus
{

double playIn(const Surface& surface)
{
    // In 1/cells. A meniscus of water in air swings by up to this as it rings out. Play would
    // keep it ringing, since a cell that follows its neighbours can feed a wave.
    constexpr double freeSwings = 1;
    // So a cycle is within the play after a few more rounds. With less, it only slows.
    constexpr double perSwing = 0.3;
    // In 1/cells. It covers the widest cycles that were seen.
    constexpr double widest = 0.5;
    return std::clamp(surface.roughness * perSwing * (surface.rocking.swings - freeSwings), 0.0,
                      widest);
}

void followRocking(Surface& surface, double departure, double alpha, double capacity)
{
    // In alpha: the progress that forgets most of the swings.
    constexpr double memory = 0.05;
    // In 1/cells, for each cell of volume: a sound cell's stiffness. So a wave earns no play, and
    // one that play feeds uses it up.
    constexpr double soundSwing = 1;
    auto& [before, swings, least, most, last] = surface.rocking;
    swings *= std::exp(-std::max({0.0, alpha - most, least - alpha}) / memory);
    swings = std::max(0.0, swings + std::abs(departure - std::exchange(before, departure)) -
                               soundSwing * capacity * std::abs(alpha - last));
    least = std::min(least, alpha);
    most = std::max(most, alpha);
}

double pliancyOf(const Surface& surface)
{
    // In radians. Up to this a surface is free, and from twice this on it is set.
    constexpr double freeTurns = 0.25;
    return std::clamp(2 - surface.idleTurns / freeTurns, 0.0, 1.0);
}

void noteTurn(Surface& surface, const Point3D& nextNormal)
{
    surface.idleTurns += norm(nextNormal - surface.quadric.normal);
}

void noteFlow(Surface& surface, double volumes)
{
    // In radians. The sharpest surface turns by less as it is carried through a cell.
    constexpr double turnPerVolume = 3;
    surface.idleTurns = std::max(0.0, surface.idleTurns - turnPerVolume * volumes);
}

} // namespace meniscus
