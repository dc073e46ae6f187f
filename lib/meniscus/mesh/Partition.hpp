#pragma once

#include <meniscus/patch/Grid.hpp>

#include <memory>

namespace meniscus
{

class ShapeStack;
class Stack3D;
template <int dim>
using StackOf = std::conditional_t<dim == 2, ShapeStack, Stack3D>;
template <int dim>
class Triangulation;

/// The grid as patches. A distributed triangulation decides which rank owns each, so that all
/// have about as much work, and which are neighbours, across periodic sides too.
template <int dim>
struct Partition
{
    Partition(const Grid<dim>& grid, const Communicator& ranks, const StackOf<dim>& solids,
              const StackOf<dim>* phases = nullptr);

    std::shared_ptr<const Triangulation<dim>> triangulation;
    std::vector<Patch<dim>> ownPatches;
};

} // namespace meniscus
