#pragma once

#include <meniscus/linear/MultigridLevel.hpp>
#include <meniscus/linear/StencilMatrix.hpp>

namespace meniscus
{

template <std::size_t dim>
auto facesIn(const std::array<Array<float>, dim>& arrays)
{
    std::array<const float*, dim> pointers{};
    std::ranges::transform(arrays, pointers.begin(),
                           [](const auto& array) { return array.data(); });
    return [pointers](int d, Index place) { return pointers[d][place]; };
}

/// A kernel that adds a cell's neighbours, each times its face's coefficient, to a sum.
template <int dim>
auto pullOf(const std::array<Array<float>, std::size_t{dim}>& arrays, const Layout<dim>& layout)
{
    return [faces = facesIn(arrays), strides = layout.strides()](float sum, const float* x, Index c)
    {
        return sum + sumDirections<dim>(
                         [&](int d)
                         {
                             const Index s = d == 0 ? 1 : strides[d];
                             return faces(d, c) * x[c - s] + faces(d, c + s) * x[c + s];
                         });
    };
}

template <int dim>
auto inverterOf(MultigridLevel<dim>& level)
{
    return [faces = facesIn(level.face), strides = level.layout.strides(), own = level.sink.data(),
            inverse = level.inverseDiagonal.data()](Index c)
    {
        const auto bothFaces = [&](int d)
        { return faces(d, c) + faces(d, c + (d == 0 ? 1 : strides[d])); };
        const float diagonal = own[c] + sumDirections<dim>(bothFaces);
        inverse[c] = diagonal != 0 ? 1 / diagonal : 0;
    };
}

/// Adds each of a row of values to its children, which have `rows` from the first.
template <std::size_t count>
void addToChildren(const float* values, int length, const std::array<Index, count>& rows,
                   float* firstChild)
{
    inBlocks<float>(0, length,
                    [&](Index i, Index /*lane*/)
                    {
                        const float value = values[i];
                        for (const Index row : rows)
                        {
                            float* children = firstChild + row + 2 * i;
                            children[0] += value;
                            children[1] += value;
                        }
                    });
}

} // namespace meniscus
