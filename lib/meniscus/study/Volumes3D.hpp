#pragma once

#include <meniscus/mesh/Mesh.hpp>

namespace meniscus
{

/// The volume that `shares` fill, up to the true walls and not their facets. Collective.
double volumeOf(const Mesh<3>& mesh, const double* shares);

} // namespace meniscus
