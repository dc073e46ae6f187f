#pragma once

#include <array>

namespace meniscus
{

/// Calls `body(0)` to `body(dim - 1)`, written out so that kernels hold no inner loop.
template <int dim, class Body>
void forDirections(const Body& body)
{
    body(0);
    if constexpr (dim > 1)
        body(1);
    if constexpr (dim > 2)
        body(2);
}

/// The array of `entry(0)` to `entry(dim - 1)`, written out likewise.
template <int dim, class Entry>
auto perDirection(const Entry& entry)
{
    if constexpr (dim == 2)
        return std::array{entry(0), entry(1)};
    else
        return std::array{entry(0), entry(1), entry(2)};
}

} // namespace meniscus
