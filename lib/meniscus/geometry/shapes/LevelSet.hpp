#pragma once

#include <meniscus/core/Value.hpp>

namespace meniscus
{

/// For differences: short enough to be exact, and long enough to keep the digits.
constexpr double differenceStepInCells = 1e-3;

/// The expression of an `expression` shape.
inline Formula readLevelSet(const Value& value)
{
    Formula level = value.formula();
    if (level.dependsOnTime())
        value.fail("must not depend on t: shapes do not move");
    return level;
}

} // namespace meniscus
