#pragma once

#include <meniscus/flow/Domain.hpp>
#include <meniscus/wetting/Rims.hpp>

namespace meniscus
{

/// The `pressure` sides that nothing drives a drop out through: no given velocity, no higher
/// pressure, and not its weight. Any other side is a window on a longer wall. `weight` is that of a
/// volume of the first phase within the second.
template <int dim>
Rims<dim> rimsOf(const BasicDomain<dim>& domain, const Vector<dim>& weight);

} // namespace meniscus
