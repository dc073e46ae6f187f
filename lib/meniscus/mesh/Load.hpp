#pragma once

#include <meniscus/geometry/shapes/ShapeStack.hpp>
#include <meniscus/patch/Grid.hpp>

namespace meniscus
{

/// Estimates the work of a step in a patch, in plain cells, before there is a mesh.
template <int dim>
struct Load
{
    const Grid<dim>& grid;
    const ShapeStack& solids;
    /// The regions at the start, whose outlines are the interface. May be null.
    const ShapeStack* phases;

    double of(const Patch<dim>& patch) const;
};

} // namespace meniscus
