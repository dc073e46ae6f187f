#pragma once

#include <meniscus/geometry/shapes3D/TriangleTree.hpp>

namespace meniscus
{

/// The triangles of other shells that come within `tolerance` of this one's bounds and plane.
std::vector<SurfaceTriangle> contactsOf(const SurfaceTriangle& triangle, const TriangleTree& tree,
                                        double tolerance);

/// Pieces of the triangle that none of `contacts` passes through by more than `tolerance`.
std::vector<SurfaceTriangle> splitBy(const SurfaceTriangle& triangle,
                                     const std::vector<SurfaceTriangle>& contacts,
                                     double tolerance);

} // namespace meniscus
