#pragma once

#include <meniscus/core/Dictionary.hpp>

namespace meniscus
{

/// The boundary of a half-plane or a half-space.
template <int dim>
struct FlatBoundary
{
    static constexpr Key pointKey{"point", "a point of the boundary", "m"};
    static constexpr Key normalKey{"normal",
                                   "a direction that points out of the shape, of any length"};

    explicit FlatBoundary(const Dictionary& dictionary)
        : point(dictionary[pointKey].template vector<dim>()),
          normal(dictionary[normalKey].template vector<dim>())
    {
        if (norm(normal) == 0)
            dictionary[normalKey].fail("must not be zero");
        normal = normalised(normal);
    }

    double distance(const Vector<dim>& x) const { return dot(normal, x - point); }

    Vector<dim> point;
    Vector<dim> normal;
};

} // namespace meniscus
