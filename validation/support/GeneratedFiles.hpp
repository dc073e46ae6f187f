#pragma once

#include <meniscus/core/Vector.hpp>

#include <functional>
#include <string>

namespace meniscus::validation
{

/// Writes a file that is named by its contents, unless it is there, and returns its path.
std::string keepInBuildFolder(const std::string& bytes, const std::string& extension);

/// The same for a picture in black and white. `isBlack` takes the centre of a pixel, in pixels from
/// the lower left corner.
std::string drawPicture(const std::array<int, 2>& size,
                        const std::function<bool(const Point&)>& isBlack);

} // namespace meniscus::validation
