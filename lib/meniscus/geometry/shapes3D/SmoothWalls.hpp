#pragma once

#include <meniscus/geometry/shapes3D/VoxelField.hpp>

namespace meniscus
{

/// From levels between -0.5 outside a shape and 0.5 inside, the distance to its smoothed walls,
/// negative inside. It levels off some voxels beyond `needed`. The walls hold the voxels' volume,
/// place by place, and are left rough where smoothing would lose a thin part or a corner.
VoxelField distanceToSmoothWalls(VoxelField levels, double needed);

} // namespace meniscus
