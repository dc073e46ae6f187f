#pragma once

#include <meniscus/geometry/Geometry.hpp>

namespace meniscus
{

/// The share of a box about the origin that lies inside `flat`. `size` holds the box's sides.
double boxShareInside(const Flat<3>& flat, const Vector<3>& size = {1, 1, 1});

/// The plane with this normal that has `share` of the unit cube inside it.
Flat<3> cubeFlatHolding(double share, const Vector<3>& normal);

} // namespace meniscus
