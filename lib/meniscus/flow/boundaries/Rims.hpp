#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

constexpr Key rimKey{"rim",
                     "whether walls end at the side, so that menisci are pinned there: yes; no, "
                     "for a window on longer walls; or auto, which is yes unless something drives "
                     "fluid out through it, or an interface starts across it",
                     "", "auto"};

/// For each side, whether it is the face of a reservoir of its phase, as the top of a cup is.
/// Collective.
template <int dim>
typename Cube<dim>::template PerSide<bool> rimsOf(const Simulation& run,
                                                  const BasicDomain<dim>& domain);

/// Whether the case's wetting model can take an open side for a wall. The published models stay as
/// they were published.
bool wetsOpenSides(const Simulation& run);

} // namespace meniscus
