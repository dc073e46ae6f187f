#pragma once

#include <meniscus/interface/Advection.hpp>
#include <meniscus/interface/space/Surfaces.hpp>

namespace meniscus
{

/// Replaces the fitted curvatures of each drop or bubble that is too small for local fits, and is
/// free or lies on one wall, clear of open sides. They then pull it towards its sphere or cap.
/// Collective.
void curveSpecks(const Mesh<3>& mesh, Surfaces& surfaces, std::span<const WallAngle> angles,
                 const BasicAdvection<3>::Inflows& inflows);

} // namespace meniscus
