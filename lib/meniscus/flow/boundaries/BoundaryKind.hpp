#pragma once

#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Boundary.hpp>

namespace meniscus
{

/// Registers a kind of boundary for both dimensions.
struct BoundaryKind
{
    BoundaryKind(const std::string& name, const std::string& description,
                 const std::vector<Key>& keys, BasicBoundary<2>::Factory plane,
                 BasicBoundary<3>::Factory space)
    {
        addStrategy(BasicBoundary<2>::family, name, {description, keys, plane});
        addStrategy(BasicBoundary<3>::family, name, {"As in 2-D.", {}, space});
    }
};

} // namespace meniscus
