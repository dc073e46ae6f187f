#pragma once

#include <meniscus/foam/Selection.hpp>

namespace meniscus::foam
{

/// An item of `regions` in `setFieldsDict`. There is none if it misses the mesh.
std::vector<Selection<2>> selectionsOf(Case& foamCase, const BlockMesh& mesh, const Value& kind,
                                       const Dictionary& region);
std::vector<Selection<3>> selectionsOf(Case& foamCase, const BoxMesh& mesh, const Value& kind,
                                       const Dictionary& region);

/// The shape of a `setAlphaFieldDict`, or of `tool`'s like it.
template <int dim>
Selection<dim> alphaShapeOf(Case& foamCase, const MeshOf<dim>& mesh, const std::string& tool,
                            const Dictionary& file);

} // namespace meniscus::foam
