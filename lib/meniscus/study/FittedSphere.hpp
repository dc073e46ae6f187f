#pragma once

#include <meniscus/io/Snapshot3D.hpp>

namespace meniscus
{

/// Two over the radius of the sphere that fits the middles of the interface's facets best; positive
/// for a drop of the first phase. Periodic seams are undone about `middle`. Empty if the facets fix
/// no sphere. Collective.
std::optional<double> fittedCurvature3D(const Outputs& outputs, const Point3D& middle);

} // namespace meniscus
