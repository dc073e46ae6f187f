#pragma once

#include <meniscus/wetting/lines/LineFinder.hpp>

namespace meniscus
{

/// Adds what the films on this rank's walls hand on in one step. A cell hands on only once, so a
/// film's transfer replaces any other from its cell.
void addDewetting(const VolumeFraction& alpha, const WallModels& walls, const LineFinder& finder,
                  const std::vector<ContactLine>& lines, std::vector<Transfer>& transfers);

} // namespace meniscus
