#pragma once

#include <meniscus/wetting/space/Wetting3D.hpp>

namespace meniscus
{

/// Finds the surfaces from the volume fractions alone. These two are collective.
void findGeometry(Interface3D& interface, Wetting3D& wetting);

/// Moves the interface over the clock's step, and finds its surfaces and curvatures again.
void advance(Interface3D& interface, Wetting3D& wetting, const FaceField<3>& phi,
             const Clock& clock, BasicPassenger<3>* passenger);

} // namespace meniscus
