#pragma once

#include <meniscus/foam/Box.hpp>
#include <meniscus/foam/MeshPlane.hpp>
#include <meniscus/geometry/plane/Plane.hpp>

namespace meniscus::foam
{

/// An edge of a block, straight or not.
class Path
{
public:
    Path() = default;
    explicit Path(std::vector<Point> points);

    const std::vector<Point>& points() const { return points_; }
    /// The point at a share of its length.
    Point at(double share) const;

private:
    std::vector<Point> points_;
    /// Up to each point.
    std::vector<double> lengths_;
};

/// A case's `blockMeshDict`, seen in its plane.
struct BlockMesh
{
    /// Throws InputError.
    BlockMesh(Case& foamCase, const Hexes& hexes);

    struct Block
    {
        const Point& corner(int k) const { return sides[k].points().front(); }
        long cells(int k) const { return std::ssize(divisions[k]) - 1; }

        /// From its origin along its first direction, and so on round.
        std::array<Path, 4> sides;
        /// Where cells end along its two directions, from 0 to 1.
        std::array<std::vector<double>, 2> divisions;
        bool isDividedAlike = true;
    };

    /// A straight piece of the boundary, with the fluid on its left.
    struct Edge : Segment
    {
        std::size_t patch = 0;
    };

    /// Those of one patch.
    std::vector<Edge> facesOf(std::size_t patch) const;
    bool isPeriodic(int d) const;
    /// Lengths below this are rounding errors.
    double tolerance() const { return 1e-9 * extent.diagonal(); }

    Location where;
    MeshPlane plane;
    /// That of a wedge starts at the axis, even if its blocks do not.
    Rectangle extent;
    std::vector<Block> blocks;
    /// A wedge's last is its axis, of the type `axis`.
    std::vector<Patch> patches;
    /// In each, an edge starts where the one before it ends.
    std::vector<std::vector<Edge>> loops;
    /// Whether OpenFOAM's cells are finer than those of the blocks.
    bool isRefined;
};

/// A side of a block that no other block shares, with the fluid on its left.
struct OuterSide
{
    std::vector<Point> points;
    std::size_t patch = 0;
};

/// Joins the sides end to end, less what `mergedPatches` make into one. Refuses a wall that has
/// fluid on both sides.
std::vector<std::vector<BlockMesh::Edge>>
joinSides(const std::vector<OuterSide>& sides, const BlockMesh& mesh,
          const std::vector<std::pair<std::size_t, std::size_t>>& mergedPatches);

} // namespace meniscus::foam
