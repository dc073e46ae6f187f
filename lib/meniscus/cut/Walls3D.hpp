#pragma once

#include <meniscus/cut/Walls.hpp>
#include <meniscus/geometry/space/Polyhedron.hpp>

#include <unordered_map>

namespace meniscus
{

/// A flat piece of a solid's wall within one cell. Lengths are in cells, and points are relative to
/// the cell's centre.
struct WallFacet
{
    Index cell = 0;
    int wall = 0;
    bool isOwn = false;
    /// The unit normal into the fluid.
    Point3D normal{};
    Point3D centre{};
    double area = 0;

    const Point3D& middle() const { return centre; }
};

/// Where walls cross the edges of a cell. That decides its polyhedron, in a tenth of the memory.
struct EdgeCuts
{
    /// A bit for each corner that is fluid. Bit d of a corner's number says if it is high along d.
    std::uint8_t fluidCorners = 255;
    /// For each edge with one such end, the share of the way from its lower end.
    std::array<float, 12> shares{};

    /// The edge between two corners.
    static int edgeOf(int corner, int other);
    static Point3D placeOf(int corner)
    {
        return {(corner & 1) - 0.5, (corner >> 1 & 1) - 0.5, (corner >> 2) - 0.5};
    }
    bool isFluid(int corner) const { return (fluidCorners >> corner & 1) != 0; }

    /// The fluid's part of a side, anticlockwise from outside.
    Polygon3D openPart(int side) const;
    /// The walls' outlines, anticlockwise from within the solid. They need not be flat.
    std::vector<Polygon3D> loops() const;
    Polyhedron fluid() const;
};

/// A fluid cell that touches a solid.
struct WallCell3D
{
    Index cell = 0;
    Point3D centroid{};
    EdgeCuts cuts{};
    int firstSegment = 0;
    int segmentCount = 0;
    static constexpr bool touchesSolid = true;
};

/// The walls of a 3-D mesh's solids, in this rank's cells and their halos. The names are those of
/// Walls, but the sides of the domain have no entries.
struct Walls3D
{
    using Piece = WallFacet;
    /// Walls are numbered: the six sides of the domain, then the solids.
    static constexpr int firstSolid = 6;

    std::vector<Solid> solids;
    std::vector<WallFacet> segments{};
    std::vector<WallCell3D> cells{};
    /// For each index, one more than its place in `cells`, or 0. Empty without solids.
    Array<int> places{};
    /// The polyhedra that have been asked for.
    mutable std::unordered_map<Index, Polyhedron> built{};

    std::string nameOf(int wall) const
    {
        return wall < firstSolid ? std::string(sideNames[wall]) : solids[wall - firstSolid].name;
    }

    const WallCell3D* at(Index cell) const
    {
        return places.empty() || places[cell] == 0 ? nullptr : &cells[places[cell] - 1];
    }

    std::span<const WallFacet> segmentsOf(const WallCell3D& cell) const
    {
        return std::span(segments).subspan(cell.firstSegment, cell.segmentCount);
    }

    /// It stays valid until `built` is cleared, which whoever asks for many should do.
    const Polyhedron& fluidOf(Index cell) const;

    Point3D centroidOf(Index cell) const
    {
        const WallCell3D* cut = at(cell);
        return cut != nullptr ? cut->centroid : Point3D{};
    }
};

template <int dim>
using WallsOf = std::conditional_t<dim == 2, Walls, Walls3D>;

} // namespace meniscus
