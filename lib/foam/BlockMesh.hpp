#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/geometry/Plane.hpp>

namespace meniscus::foam
{

/// A `blockMeshDict` that is one cell thick, seen in its plane.
struct BlockMesh
{
    /// Throws InputError.
    explicit BlockMesh(const Dictionary& dictionary);

    struct Block
    {
        /// In the order of its own two directions: the origin, along the first, and so on round.
        std::array<Point, 4> corners;
        std::array<long, 2> cells;
        /// The last cell's size over the first's; not a number if it is no single ratio.
        std::array<double, 2> gradings;
    };

    struct Patch
    {
        std::string name;
        std::string type;
        std::vector<std::string> groups{};
    };

    /// A straight piece of the boundary, with the fluid on its left.
    struct Edge : Segment
    {
        std::size_t patch = 0;
    };

    Point inPlane(const Vector<3>& x) const { return {x[axes[0]], x[axes[1]]}; }
    /// Narrows or widens a box to the cells whose centres it holds, where the blocks allow.
    Rectangle cellsWithin(const Rectangle& box) const;

    Location where;
    /// Those that become x and y, and the one that the mesh is thin along.
    std::array<int, 3> axes{};
    /// Its two planes.
    std::array<double, 2> depth{};
    Rectangle extent;
    std::vector<Block> blocks;
    std::vector<Patch> patches;
    /// In each, an edge starts where the one before it ends.
    std::vector<std::vector<Edge>> loops;
};

} // namespace meniscus::foam
