#pragma once

#include <meniscus/interface/BandValues.hpp>

namespace meniscus
{

/// Sets `force` on the band's faces to the pressure's jump times the gradient of alpha.
/// `forcedFaces` lists those faces, so that the next call can clear them.
template <int dim>
void turnJumpsIntoForce(const BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                        const BasicBandValues<dim>& jumps, FaceField<dim>& force,
                        std::array<std::vector<Index>, std::size_t{dim}>& forcedFaces);

} // namespace meniscus
