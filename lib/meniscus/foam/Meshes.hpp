#pragma once

#include <meniscus/foam/BlockMesh.hpp>
#include <meniscus/foam/BoxMesh.hpp>

namespace meniscus::foam
{

template <int dim>
using MeshOf = std::conditional_t<dim == 2, BlockMesh, BoxMesh>;

/// A flat piece of a patch.
template <int dim>
using FaceOf = std::conditional_t<dim == 2, BlockMesh::Edge, BoxMesh::Face>;

template <int dim>
using Faces = std::vector<FaceOf<dim>>;

} // namespace meniscus::foam
