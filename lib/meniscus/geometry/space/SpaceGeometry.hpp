#pragma once

#include <meniscus/geometry/Geometry.hpp>

namespace meniscus
{

/// Whole cells only: nothing cuts a cube, so code that needs a cut does not compile for 3-D.
template <>
struct Geometry<3>
{
    using Cell = Cube<3>;

    static constexpr bool canCut = false;

    static const Cell& whole()
    {
        static constexpr Cell cube;
        return cube;
    }
};

} // namespace meniscus
