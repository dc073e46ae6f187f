#pragma once

#include <meniscus/interface/Advection.hpp>
#include <meniscus/interface/Heights.hpp>

namespace meniscus
{

/// Gives all cells of a speck, a drop or bubble of only a few cells' volume, the curvature of a
/// disc of that volume. The grid cannot tell a speck's shape, and curvatures that differ round it
/// would pump fluid for ever; equal ones are balanced by the pressure. What has just come in
/// through a side is a flat lens, and gets the curvature of that.
void curveSpecks(Band& band, const VolumeFraction& alpha, const Heights& heights,
                 const BasicAdvection<2>::Inflows& inflows = {});

} // namespace meniscus
