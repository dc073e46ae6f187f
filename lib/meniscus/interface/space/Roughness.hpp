#pragma once

#include <meniscus/interface/space/Surfaces.hpp>

namespace meniscus
{

/// From 0 where each solid in a site's block is a plane, a sphere or a cylinder, to 1 where its
/// curvature changes within the block.
double roughnessAround(const Mesh<3>& mesh, const Surfaces& surfaces, const Site3D& site);

/// The mean of that along the contact lines in a site's block. A cell further out has too few
/// facets in its own block to tell a rough wall by.
double roughnessOfLinesAround(const Surfaces& surfaces, const Site3D& site);

/// From 0 where the surfaces in a site's block have neighbours enough for their fits, to 1 on a
/// thread or a shred that is thinner than a cell.
double thinnessAround(const Surfaces& surfaces, const Site3D& site, const Surface& own);

/// On a smooth wall, the fit is exact in any sliver. On a rough one, a sliver or a thin tongue
/// holds no quadric, and its curvature need have no value at which it rests. From 0 to 1 for such a
/// cell, which then takes its neighbours' curvature and has no say in their fits.
double doubtIn(const Surface& surface);

/// A surface's weight, as far as it has neighbours enough to be in no doubt on any wall.
double firmAreaOf(const Surface& surface);

/// From 0 to 1 for a cell that is beyond all doubt, whose surface is then a plane. The two do not
/// overlap: a turned surface has another area, and would take the cell in and out of doubt.
double formlessnessOf(const Surface& surface);

} // namespace meniscus
