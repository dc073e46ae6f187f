#pragma once

#include <meniscus/interface/space/Surfaces.hpp>

namespace meniscus
{

/// Sets the curvatures that the force takes. Step by step, one spreads through all the cells that
/// have none of their own. So an unresolved tongue gets that of its interface, and a lone speck a
/// uniform one, and neither drives a flow.
void blendForceCurvatures(const BasicVolumeFraction<3>& alpha, Surfaces& surfaces);

} // namespace meniscus
