#pragma once

#include <meniscus/core/Vector.hpp>

#include <cstddef>

namespace meniscus
{

/// A straight boundary: a line in 2-D, a plane in 3-D. The inside is where `level` is negative; the
/// unit normal points out of it.
template <int dim>
struct Flat
{
    Vector<dim> normal;
    double offset = 0;

    double level(const Vector<dim>& x) const { return dot(normal, x) - offset; }

    /// The same boundary in coordinates whose origin is at `origin`.
    Flat seenFrom(const Vector<dim>& origin) const { return {normal, -level(origin)}; }
};

/// A whole cell, and its neighbours.
template <int dim>
struct Cube
{
    static constexpr int sides = 2 * dim;

    template <class T>
    using PerSide = std::array<T, std::size_t{2} * dim>;

    /// The steps to the block of three cells a side about a cell, itself included, row by row.
    static constexpr auto block = []
    {
        std::array<std::array<int, dim>, dim == 2 ? 9 : 27> steps{};
        for (int k = 0; k < int(steps.size()); ++k)
            for (int d = 0, rest = k; d < dim; ++d, rest /= 3)
                steps[k][d] = rest % 3 - 1;
        return steps;
    }();
};

/// What code for any dimension may ask of a cell's shape. Lengths are in cells, and points are
/// relative to the cell's centre. Each dimension's folder specialises it, with:
///
///     Cell                               a cell, or a piece of one
///     whole()                            the cell that nothing cuts
///     Facet                              the piece of a Flat within a Cell
///     volume(cell)
///     clipped(cell, flat)                the part inside `flat`
///     facet(cell, flat)
///     flatHolding(cell, share, normal)   the Flat that has this share of the volume inside it
///     flatHolding(share, normal)         the same for the whole cell, but faster
template <int dim>
struct Geometry;

} // namespace meniscus
