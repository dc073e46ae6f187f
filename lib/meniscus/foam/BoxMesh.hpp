#pragma once

#include <meniscus/foam/Hexes.hpp>
#include <meniscus/foam/Tiles.hpp>

namespace meniscus::foam
{

/// A 3-D `blockMeshDict`, whose blocks are boxes along the axes.
struct BoxMesh
{
    /// Refuses any other.
    BoxMesh(Case& foamCase, const Hexes& hexes);

    struct Block
    {
        Box box;
        /// The coordinates at which cells end along x, y and z, in rising order.
        std::array<std::vector<double>, 3> ends;
        bool isDividedAlike = true;
    };

    /// A piece of the boundary: one side of a tile.
    struct Face
    {
        /// It has no thickness along `axis`.
        Box box;
        int axis = 0;
        /// The way out of the fluid: -1 or 1.
        int sense = 0;
        /// The tile on its far side, which is a gap or outside the mesh.
        Tiles::Place behind{};
        std::size_t patch = 0;
    };

    std::vector<Face> facesOf(std::size_t patch) const;
    bool isPeriodic(int d) const;
    /// Lengths below this are rounding errors.
    double tolerance() const { return 1e-9 * extent.diagonal(); }

    Location where;
    Box extent = Box::nothing();
    std::vector<Block> blocks;
    std::vector<Patch> patches;
    Tiles tiles;
    /// The tiles that no block has.
    std::set<Tiles::Place> gaps;
    std::vector<Face> faces;
    /// Whether OpenFOAM's cells are finer than those of the blocks.
    bool isRefined;
};

} // namespace meniscus::foam
