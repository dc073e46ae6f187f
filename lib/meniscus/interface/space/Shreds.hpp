#pragma once

#include <meniscus/interface/Advection.hpp>
#include <meniscus/interface/space/Surfaces.hpp>

namespace meniscus
{

/// A patch of one phase that is too thin to have a curvature, and so has no tension to gather it.
struct Shred
{
    /// The phase, 0 or 1, of which a cell's block has less.
    int phase = 0;
    /// From 0 on a resolved interface or beside a body of that phase, to 1.
    double looseness = 0;
};

/// In cells: how much of a phase, 0 or 1, a cell holds.
inline double volumeOfPhase(const BasicVolumeFraction<3>& alpha, Index cell, int phase)
{
    return (phase == 0 ? alpha[cell] : 1 - alpha[cell]) * alpha.capacity(cell);
}

Shred shredAt(const Surfaces& surfaces, const Surfaces::Entry& entry);

/// Moves a cell's part of a shred to the mixed cell within two that has most of its phase, if that
/// is more. So shreds join a bubble or a contact line, or end too far apart to stir each other.
std::optional<BasicTransfer<3>> gathering(const BasicVolumeFraction<3>& alpha, Index cell,
                                          const Shred& shred);

} // namespace meniscus
