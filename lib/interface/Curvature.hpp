#pragma once

#include <meniscus/interface/BandValues.hpp>
#include <meniscus/interface/Heights.hpp>

namespace meniscus
{

/// Gives each own cell of the band the curvature of its heights, if it has them.
void curveByHeights(Band& band, const Heights& heights);

/// Gives each own cell that still has none the mean curvature of its neighbours or, failing that,
/// that of a parabola fitted to the segments around it. `known` is work space. Collective.
void curveTheRest(Band& band, const VolumeFraction& alpha, BandValues& known);

} // namespace meniscus
