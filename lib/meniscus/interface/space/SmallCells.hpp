#pragma once

#include <meniscus/interface/Advection.hpp>
#include <meniscus/interface/space/Surfaces.hpp>

namespace meniscus
{

using CellFunction = std::function<double(Index)>;

/// What takes the small cut cells, slivers of the interface, and films on a wall towards the phases
/// that their neighbours' surfaces would give them. The volume comes from those neighbours, or goes
/// to them. Shreds that have no such neighbours are gathered. `volumeThrough` gives what flows
/// through a cell in this round, in cells.
std::vector<BasicTransfer<3>>
transfersOfSmallCells(const BasicVolumeFraction<3>& alpha, const BasicBand<3>& band,
                      const Surfaces& surfaces, const std::array<double, 2>& densities,
                      const BasicAdvection<3>::Inflows& inflows, const CellFunction& volumeThrough);

} // namespace meniscus
