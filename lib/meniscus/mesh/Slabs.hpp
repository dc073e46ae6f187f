#pragma once

#include <meniscus/mesh/Load.hpp>

namespace meniscus
{

/// Of the patches along each axis.
using Widths = std::vector<std::vector<double>>;

/// A few ranks do best with one slab each. Chooses the axis and the thicknesses for which a step is
/// shortest. Empty if there are many ranks, or the slabs would be thin.
template <int dim>
Widths slabWidths(const Load<dim>& load, int rankCount);

} // namespace meniscus
