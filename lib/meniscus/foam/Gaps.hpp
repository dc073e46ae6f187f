#pragma once

#include <meniscus/foam/BoxMesh.hpp>

namespace meniscus::foam
{

/// A connected part of the box round a 3-D mesh that has no blocks.
struct Gap
{
    /// They fill it. They overlap wherever they meet, so that no seam is taken for a wall.
    std::vector<Box> boxes;
    /// Those that bound it.
    std::vector<BoxMesh::Face> faces;
};

std::vector<Gap> gapsOf(const BoxMesh& mesh);

} // namespace meniscus::foam
