#pragma once

#include <meniscus/mesh/Demand.hpp>
#include <meniscus/mesh/Partition.hpp>

namespace meniscus
{

/// A distributed triangulation with a tile in each cell. It refines, coarsens and shares out the
/// leaves by their weights. Its roots overhang the far sides, where some leaves are empty.
template <int dim>
class Forest
{
public:
    Forest(const Pyramid<dim>& pyramid, const Communicator& ranks);

    const Triangulation<dim>& triangulation() const { return *triangulation_; }

    /// Becomes the smallest forest that meets a demand, which is nested and the same on all ranks.
    /// What it was before leaves no trace. Collective.
    Tiling<dim> adaptTo(const Demand<dim>& demand);

private:
    Pyramid<dim> pyramid_;
    Communicator ranks_;
    std::shared_ptr<Triangulation<dim>> triangulation_;
};

} // namespace meniscus
