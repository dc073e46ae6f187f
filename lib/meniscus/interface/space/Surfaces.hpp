#pragma once

#include <meniscus/interface/Band.hpp>

namespace meniscus
{

class Archive;

/// Rises smoothly from 0 to 1, as `x` does.
constexpr double smoothStep(double x)
{
    return x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x);
}

/// What a contact line leaves with a cell of the interface for the next step.
struct WallMemory
{
    /// -1 for none.
    int wall = -1;
    double angle = 0;
    /// The running mean of the line's speed along the wall.
    double meanSpeed = 0;
    /// How much the line had to say in the cell.
    double weight = 0;
    /// The line's speed in the last step, for output.
    double speed = 0;
};

/// How a cell on a rough wall has gone to and fro without getting further.
struct Rocking
{
    /// In 1/cells: its force's curvature less its neighbours', and the sum of the changes in that.
    double departure = 0;
    double swings = 0;
    /// The range that its alpha has had.
    double least = 1;
    double most = 0;
    /// Its alpha at the last fit.
    double last = 0;
};

/// A wall that a cell's surface is to meet at an angle.
struct WallAngle
{
    /// The cell's place among Surfaces::entries.
    std::size_t entry;
    /// The wall's tangent plane at the contact line, with the fluid outside.
    Flat<3> wall;
    double angle;
    double weight;
};

/// In 1/cells: a sphere of one cell's radius.
constexpr double sharpestCurvature = 2;

/// The interface within one cell, in units of cells and about its centre.
struct Surface
{
    /// Its point is the middle of the piece that holds the cell's volume.
    Quadric quadric;
    /// The plane with the same normal and volume, which the sweeps move, and how far that lies
    /// below the point.
    double offset = 0;
    double sag = 0;
    double area = 0;
    /// The same, but less for a wisp.
    double trustedArea = 0;
    /// How much its point counts in fits: that area, if the point can be trusted too.
    double weight = 0;
    /// The weight of the neighbours' points in its last fit.
    double support = 0;
    /// Of that fit, and the point that it belongs to.
    double curvature = 0;
    Point3D fitted{};
    /// The same two as the force takes them: partly from the neighbours.
    double forceCurvature = 0;
    Point3D forcePosition{};
    /// How far it has moved along its normal since the contact lines last asked.
    double travel = 0;
    /// A corner of the domain has three walls.
    std::array<WallMemory, 3> walls{};
    /// Of the solids in its block, from 0 to 1.
    double wallRoughness = 0;
    /// That, or its neighbours', or the thinness of the interface there, whichever is most.
    double roughness = 0;
    /// From when its cell joins the band until it has a curvature for the force.
    bool isNew = false;
    Rocking rocking{};
    /// In radians: how far fits have turned it near a wall, less what the flow accounts for.
    double idleTurns = 0;

    /// With less support than this, a cell belongs to no resolved interface. A smooth one has 3,
    /// and a quarter of that in a corner.
    static constexpr double leastSupport = 0.5;
    double resolved() const { return smoothStep(support / leastSupport); }
    double standing() const { return weight * resolved(); }

    /// From the second weight on, a cell's volume decides its curvature. Below the first it takes
    /// its neighbours', or it would drive a flow that it could not end.
    static constexpr double passiveWeight = 0.1;
    static constexpr double decisiveWeight = 0.3;
    /// From 0 in the bulk to 1 on a contact line, where the last sliver is all that feels the wall.
    double onLine() const { return smoothStep(2 * walls[0].weight); }
    /// How far its curvature is its own.
    double freedom() const
    {
        const double passive = passiveWeight * (1 - onLine());
        return smoothStep((standing() - passive) / (decisiveWeight - passive));
    }

    void giveBendTo(BasicInterfaceCell<3>& item) const
    {
        item.bend = {forceCurvature, forcePosition, quadric.normal};
        item.isSpeck = resolved() < 1;
    }
    Flat<3> flat() const { return {quadric.normal, offset}; }
    const WallMemory* memoryOf(int wall) const
    {
        const auto* found = std::ranges::find(walls, wall, &WallMemory::wall);
        return found != walls.end() ? found : nullptr;
    }
};

/// An own cell, and which cells of the block about it its fluid reaches.
struct Site3D
{
    Index cell = 0;
    /// A bit for each of Cube::block.
    std::uint32_t reached = 0;
    /// A bit for each side of the domain that the cell touches, and that is no wall.
    std::uint8_t mirrors = 0;
    /// Whether another patch needs its surface.
    bool isAtSeam = false;
    /// Whether a solid is in the block, or a side that is a wall within two cells.
    bool isNearWall = false;
    /// A cut cell so small that its phases follow its neighbours' surfaces.
    bool isSmall = false;
};

/// A neighbour's surface, or its mirror image, as a cell sees it.
struct Neighbour
{
    const Surface& surface;
    Index cell;
    Point3D centre;
    /// These turn its vectors.
    Point3D signs;

    Point3D seen(const Point3D& v) const
    {
        return {signs[0] * v[0], signs[1] * v[1], signs[2] * v[2]};
    }
    Point3D point() const { return centre + seen(surface.quadric.point); }
    Point3D normal() const { return seen(surface.quadric.normal); }
    Quadric quadric() const
    {
        const auto& [diagonal, off] = surface.quadric.bend;
        return {point(), normal(), {diagonal, signs[0] * signs[1] * signs[2] * seen(off)}};
    }

    /// How much it counts at a point with this normal, for each unit of its own weight. That goes
    /// smoothly to zero with the distance, and for a surface that faces away.
    double nearness(const Point3D& x, const Point3D& facing) const
    {
        // In cells. A wider fit smooths more, and a narrower one has too few points on a diagonal.
        constexpr double reach = 2.2;
        // Cosines. A drop of one cell's radius turns by as much as the second from cell to cell.
        constexpr double opposed = -0.2;
        constexpr double aligned = 0.5;
        const Point3D apart = point() - x;
        return square(std::max(0.0, 1 - dot(apart, apart) * (1 / square(reach)))) *
               smoothStep((dot(normal(), facing) - opposed) * (1 / (aligned - opposed)));
    }
};

/// A surface for each cell of the band, in the halo too. They last from step to step, as the start
/// of the next fit.
class Surfaces : public MeshFollower
{
public:
    /// Shares of a cell. Below the first, a cell's fluid hardly moves, and would hold back a
    /// contact line or keep a film. It can lean on a neighbour of the second.
    static constexpr double smallCell = 0.2;
    static constexpr double largeCell = 0.4;

    /// Beyond a side that is no wall stands the interface's mirror image.
    Surfaces(const BasicVolumeFraction<3>& alpha, const BasicBand<3>& band,
             const Cube<3>::PerSide<bool>& isWall);

    /// Forgets all; they come back by `keep`.
    void followMesh() override;

    struct Entry
    {
        /// In the halo, only its cell is set.
        Site3D site;
        bool isOwn = false;
        Surface surface;
    };
    /// In the band's order.
    std::span<Entry> entries() { return entries_; }
    std::span<const Entry> entries() const { return entries_; }
    const Entry* at(Index cell) const
    {
        return places_[cell] == 0 ? nullptr : &entries_[places_[cell] - 1];
    }

    Site3D siteOf(Index cell) const;

    /// Call when the band has changed. An own cell that is new to it gets `first(site)`, which may
    /// look at the surfaces of before.
    void followBand(const std::function<Surface(const Site3D&)>& first);
    /// Gives the halo its owners' surfaces. Collective.
    void share();
    void keep(Archive& archive);

    /// Calls `visit(neighbour)` for the surfaces that a site reaches, but for its own.
    template <class Visit>
    void forEachAround(const Site3D& site, const Visit& visit) const
    {
        for (std::uint32_t left = site.reached & ~(1U << middle); left != 0; left &= left - 1)
        {
            const int k = std::countr_zero(left);
            const Coordinates<3>& steps = Cube<3>::block[k];
            Index cell = site.cell + shifts_[k];
            Point3D signs{1, 1, 1};
            for (int d = 0; d < 3 && site.mirrors != 0; ++d)
                if (steps[d] != 0 && (site.mirrors >> sideOf(d, steps[d] > 0) & 1) != 0)
                {
                    cell -= steps[d] * alpha_.mesh().stride(d);
                    signs[d] = -1;
                }
            if (const Entry* near = at(cell))
                visit(Neighbour{near->surface,
                                cell,
                                {double(steps[0]), double(steps[1]), double(steps[2])},
                                signs});
        }
    }

    /// The first phase's share of the fluid that a site reaches, mirror images included.
    double firstShareAround(const Site3D& site) const;

    /// Calls `visit(cell, its steps)` for the cells of the domain that a site reaches.
    template <class Visit>
    void forEachCellAround(const Site3D& site, const Visit& visit) const
    {
        for (std::uint32_t left = site.reached & ~beyond(site.mirrors); left != 0; left &= left - 1)
            visit(site.cell + shifts_[std::countr_zero(left)],
                  Cube<3>::block[std::countr_zero(left)]);
    }

private:
    static constexpr int middle = 13;

    /// The cells of the block that lie beyond any of these sides.
    static std::uint32_t beyond(unsigned sides);
    std::uint32_t reachedFrom(Index cell) const;

    const BasicVolumeFraction<3>& alpha_;
    const BasicBand<3>& band_;
    Cube<3>::PerSide<bool> isWall_;
    std::array<Index, Cube<3>::block.size()> shifts_{};
    std::vector<Entry> entries_;
    std::vector<Entry> spare_;
    /// For each index: one more than its place in `entries_`, or 0.
    Array<int> places_;
};

} // namespace meniscus
