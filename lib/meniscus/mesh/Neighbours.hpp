#pragma once

#include <meniscus/mesh/Mesh.hpp>

namespace meniscus
{

/// The block of three cells a side about one, itself included, row by row.
template <int dim>
auto blockAround(const Mesh<dim>& mesh, Index cell)
{
    std::array<Index, Cube<dim>::block.size()> block{};
    for (std::size_t k = 0; k < block.size(); ++k)
        block[k] = cell + mesh.layout().shift(Cube<dim>::block[k]);
    return block;
}

} // namespace meniscus
