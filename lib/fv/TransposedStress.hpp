#pragma once

#include <meniscus/field/Values.hpp>

namespace meniscus
{

/// Adds `factor` times div(mu grad(U)^T) to packed rows `y`, for a divergence-free U. Any constant
/// may be taken off the viscosity then; taking off `least` leaves nothing in the thinner fluid.
template <int dim>
void addTransposedStress(const FaceField<dim>& viscosity, double least,
                         std::span<const double* const> U, double factor, double* y);

} // namespace meniscus
