#pragma once

#include <meniscus/core/Vector.hpp>

#include <functional>
#include <string>
#include <vector>

namespace meniscus::validation
{

/// Writes a file that is named by its contents, unless it is there, and returns its path.
std::string keepInBuildFolder(const std::string& bytes, const std::string& extension);

/// The same for a picture in black and white. `isBlack` takes the centre of a pixel, in pixels from
/// the lower left corner.
std::string drawPicture(const std::array<int, 2>& size,
                        const std::function<bool(const Point&)>& isBlack);

/// The same for raw voxels of one byte. `darkness` is from 0 to 1, and takes the centre of a voxel.
std::string drawVoxels(const std::array<int, 3>& size,
                       const std::function<double(const Vector<3>&)>& darkness);

/// The same for an STL of parallelepipeds, each a corner and three right-handed edges from it.
std::string drawBlocks(const std::vector<std::array<Vector<3>, 4>>& blocks);

} // namespace meniscus::validation
