#pragma once

#include <meniscus/foam/Conditions.hpp>

namespace meniscus::foam
{

/// The entries `mesh`, `boundaries` and `solids`: a box of squares or cubes round the blocks, with
/// solids where they leave it empty.
std::string frameOf(Case& foamCase, const BlockMesh& mesh,
                    const std::vector<Condition>& conditions);
std::string frameOf(Case& foamCase, const BoxMesh& mesh, const std::vector<Condition>& conditions);

} // namespace meniscus::foam
