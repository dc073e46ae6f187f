#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

/// Domain::walls, with the inlets among them that the entering phase wets. Collective.
///
/// Where a given velocity points inwards all along a side, no other phase can ever reach that side.
/// Cells would let an interface slide along it all the same, and the inflow would then be sown
/// beyond the interface as specks. So the side counts as a wall with a very low angle, and a
/// contact line that recedes to it stops in the corner.
std::vector<std::optional<Dictionary>> wallsAndInlets(const Simulation& run, const Domain& domain);

} // namespace meniscus
