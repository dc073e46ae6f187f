#pragma once

#include <meniscus/interface/Band.hpp>

namespace meniscus
{

/// Replaces the arithmetic means of two viscosities on the faces of the interface's cells.
///
/// Shear across an interface passes through the phases in series. With a uniform stress, the
/// velocity at a distance x from the interface goes as x / mu. Its mean over a cell, weighted by
/// viscosity, is the centre's x over the cell's mean mu. A face gets the viscosity that carries
/// that stress between its two cells' values. A face that the interface crosses squarely has its
/// phases side by side, and keeps the arithmetic mean.
template <int dim>
void putPhasesInSeries(const BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                       const std::array<double, 2>& viscosities, FaceField<dim>& mu);

} // namespace meniscus
