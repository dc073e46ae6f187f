#pragma once

#include <meniscus/geometry/shapes3D/VoxelField.hpp>

namespace meniscus
{

/// How a field goes on beyond its ends.
enum class Continuation
{
    level,
    sloping
};

/// A Gaussian blur, whose `width` is the standard deviation in voxels.
void blur(VoxelField& field, double width, Continuation continuation = Continuation::level);

/// Undoes the slight blur that comes of taking the values for the coefficients of a quadratic
/// B-spline.
void sharpenForSpline(VoxelField& field);

/// Replaces each value by the distance to the nearest voxel of the other sign, taken as a box, up
/// to `reach`. Signs are kept.
void measureFromStaircase(VoxelField& field, double reach);

} // namespace meniscus
