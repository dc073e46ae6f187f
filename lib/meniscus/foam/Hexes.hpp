#pragma once

#include <meniscus/foam/Case.hpp>

namespace meniscus::foam
{

struct Patch
{
    std::string name;
    std::string type;
    Location where;
    std::vector<std::string> groups{};
    /// The other half of a cyclic one, if that is named.
    std::string neighbour{};
};

/// A `blockMeshDict` as it is written, in space and in metres.
struct Hexes
{
    Hexes(Case& foamCase, const Dictionary& dictionary);

    /// blockMesh knows a face by the numbers of its vertices, and not by their places.
    using Face = std::set<std::size_t>;

    struct Block
    {
        /// The `k`th vertex round one of its two faces across the direction `d`.
        std::size_t corner(int d, int k, int face) const;
        Face face(int d, int side) const;

        std::array<std::size_t, 8> vertices{};
        /// Where cells end along each of its directions, from 0 to 1.
        std::array<std::vector<double>, 3> divisions{};
        /// False if opposite edges are divided differently.
        bool isDividedAlike = true;
        Location where{};
    };

    Location where;
    std::vector<Vector<3>> vertices;
    std::vector<Block> blocks;
    Location whereBlocks;
    /// The points between two vertices, for each of their two orders.
    std::map<std::pair<std::size_t, std::size_t>, std::vector<Vector<3>>> curves;
    std::map<std::pair<std::size_t, std::size_t>, Location> whereCurves;
    /// The first is for the faces that no other has.
    std::vector<Patch> patches;
    /// For each face that only one block has.
    std::map<Face, std::size_t> patchOf;
    std::vector<std::pair<std::size_t, std::size_t>> mergedPatches;
};

/// Where cells end along an edge, from 0 to 1. `grading` is a ratio, or a list of graded parts.
std::vector<double> divisionsOf(long cells, const std::optional<Value>& grading);

} // namespace meniscus::foam
