#pragma once

#include <meniscus/core/Value.hpp>

namespace meniscus
{

constexpr Key shapeKey{"shape", "the kind of shape"};
constexpr Key invertKey{"invert", "take everything outside the shape", "", "no"};

/// If `kind` is a shape of the other dimension only, throws an InputError that names the one to
/// use in a case of this `dimension`.
void refuseOtherDimension(const Value& kind, int dimension);

} // namespace meniscus
