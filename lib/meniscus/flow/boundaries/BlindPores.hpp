#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

/// Shuts the mouths of an inlet that lead to no other open side, and warns of them. An inlet with
/// no way through at all is left as it is, and so is refused. `U` has its side values. Collective.
template <int dim>
void shutBlindPores(const BasicDomain<dim>& domain, VectorField<dim>& U, const Log& log);

} // namespace meniscus
