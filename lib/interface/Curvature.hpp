#pragma once

#include <meniscus/interface/BandValues.hpp>

namespace meniscus
{

/// Gives each own cell that has no curvature yet the mean of its neighbours' or, failing that,
/// that of a parabola fitted to the segments around it. `known` is work space. Collective.
void curveTheRest(Band& band, const VolumeFraction& alpha, BandValues& known);

} // namespace meniscus
