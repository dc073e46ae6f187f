#pragma once

#include <meniscus/geometry/shapes/ShapeStack.hpp>
#include <meniscus/geometry/space/Stack3D.hpp>
#include <meniscus/mesh/Partition.hpp>

namespace meniscus
{

/// The work of a step, in plain cells. The ranks wait for each other between its two parts.
struct Work
{
    /// On all cells, and more on those that walls cut.
    double bulk = 0;
    double band = 0;

    double total() const { return bulk + band; }
};

/// Estimates the work in a patch, before there is a mesh.
template <int dim>
struct Load
{
    const Grid<dim>& grid;
    const StackOf<dim>& solids;
    /// The regions at the start, whose outlines are the interface. May be null.
    const StackOf<dim>* phases;

    Work of(const Patch<dim>& patch) const;
};

} // namespace meniscus
