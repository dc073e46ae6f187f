#pragma once

#include <meniscus/patch/Tiling.hpp>

namespace meniscus
{

template <int dim>
constexpr int childCount = 1 << dim;

/// What each of a cell's children adds to the index of the first. Bit `d` of a child's number says
/// whether it is the upper one along that axis.
template <std::size_t dim>
std::array<Index, childCount<dim>> childOffsets(const std::array<Index, dim>& strides)
{
    std::array<Index, childCount<dim>> offsets{};
    for (std::size_t n = 0; n < offsets.size(); ++n)
        for (std::size_t d = 0; d < dim; ++d)
            offsets[n] += (n >> d & 1U) != 0 ? strides[d] : 0;
    return offsets;
}

/// The same for the faces that make up one face normal to `d`.
template <std::size_t dim>
std::array<Index, childCount<dim> / 2> faceOffsets(const std::array<Index, dim>& strides, int d)
{
    std::array<Index, dim - 1> across{};
    for (int k = 0; k < int(dim) - 1; ++k)
        across[k] = strides[k < d ? k : k + 1];
    return childOffsets(across);
}

/// A cell that is to give values to its children.
///
/// They get the means of the parabolas that have the means of three cells along each axis. That is
/// of third order, keeps the cell's own mean, and leaves a constant exactly as it is.
template <int dim>
struct Family
{
    Family(const Layout<dim>& layout, const Pyramid<dim>& pyramid, int coarseness,
           const Coordinates<dim>& cell)
        : parent(layout.indexOn(coarseness, cell)), middle(parent),
          firstChild(layout.indexOn(coarseness - 1, finer(cell)))
    {
        for (int d = 0; d < dim; ++d)
        {
            if (!pyramid.periodic[d])
                lean[d] = int(cell[d] == pyramid.cellsAlong(d, coarseness) - 1) - int(cell[d] == 0);
            middle -= lean[d] * layout.stride(d);
        }
    }

    /// The cells that it reads, if it is at `cell`.
    Block<dim> stencil(Coordinates<dim> cell) const
    {
        Block<dim> block;
        for (int d = 0; d < dim; ++d)
            std::tie(block.first[d], block.size[d]) = std::pair(cell[d] - lean[d] - 1, 3);
        return block;
    }

    template <class T>
    std::array<T, childCount<dim>> children(const T* values,
                                            const std::array<Index, dim>& strides) const
    {
        return middle == parent ? split<dim, false>(values + middle, strides)
                                : split<dim, true>(values + middle, strides);
    }

    Index parent;
    /// Of the stencil. Beside a side of the domain that is not the parent, which then leans.
    Index middle;
    Index firstChild;
    Coordinates<dim> lean{};

private:
    /// Along the first so many axes.
    template <int axes, bool leans, class T>
    [[gnu::always_inline]] std::array<T, childCount<axes>>
    split(const T* at, const std::array<Index, dim>& strides) const
    {
        if constexpr (axes == 0)
            return {*at};
        else
        {
            constexpr int d = axes - 1;
            const Index s = d == 0 ? 1 : strides[d];
            const auto below = split<d, leans>(at - s, strides);
            const auto here = split<d, leans>(at, strides);
            const auto above = split<d, leans>(at + s, strides);
            std::array<T, childCount<axes>> halves{};
#pragma GCC unroll 4
            for (int n = 0; n < childCount<d>; ++n)
            {
                T own = here[n];
                T rise = (above[n] - below[n]) / 8;
                if (leans && lean[d] != 0)
                {
                    own = lean[d] > 0 ? above[n] : below[n];
                    rise += T(lean[d]) * ((above[n] - here[n]) - (here[n] - below[n])) / 4;
                }
                halves[n] = own - rise;
                halves[n + childCount<d>] = own + rise;
            }
            return halves;
        }
    }
};

} // namespace meniscus
