#pragma once

#include <meniscus/interface/Heights.hpp>

namespace meniscus
{

/// A cell whose interface a contact line decides. Points are relative to that cell's centre.
struct GovernedCell
{
    /// From the contact line's cell.
    Coordinates<2> offset{};
    Point normal{};
    std::optional<Bend> bend{};
    /// The interface ends in or beside this cell, so no column through it has a height.
    bool endsInterface = false;
    /// If set, it counts by this much beside the bulk's own fit, and beside other lines by its
    /// `distance` from the contact point too. Else it replaces them.
    std::optional<double> share{};
    double distance = 0;
    /// First phase that the cell is to hand to its `heir` in the next step, over a cell's area.
    double surplus = 0;
    Coordinates<2> heir{};
};

/// A point where the interface meets a wall. Every rank knows all of them.
struct ContactLine
{
    static constexpr int mostGoverned = 16;

    int wall = 0;
    /// The wall cell that it was found from. `point` is relative to its centre, in cells.
    Coordinates<2> cell{};
    Point point{};
    /// The wall's normal into the fluid, and its tangent from the wet side to the dry one.
    Point wallNormal{};
    Point dryward{};
    /// In radians, through the first phase.
    double angle = 0;
    /// Along `dryward`, in m/s.
    double speed = 0;
    /// Relative to the wall, as a running mean.
    double meanSpeed = 0;
    /// Where hysteresis holds it: this far from `point`, which misses by the solver's tolerance.
    Point toAnchor{};
    /// It is pinned at a sharp corner. The wall's directions and the angle are then those of the
    /// wetted face, so the angle may pass 180 degrees.
    bool isAtCorner = false;
    /// Its angle answers to its place, so the interface is stiffer here than at a fixed angle.
    bool isStiff = false;
    /// Set near a sharp corner.
    std::optional<CornerSplit> split{};
    /// The axis of the columns that the model used, or -1.
    int columnAxis = -1;

    std::array<GovernedCell, mostGoverned> governedCells{};
    int governedCount = 0;
    /// Of the interface at the wall, if the model keeps it to start its next fit from.
    double curvature = 0;
    /// The cells that `govern` had no room for. The run warns of them.
    int droppedCount = 0;
    /// Of the wall under the line, as the model sees it; positive where the solid is convex. Only
    /// implicit steps read it.
    double wallCurvature = 0;
    /// If set, the governed cells feel what this circle would give them, and Young's force for the
    /// angle that it makes with the wall. Its position is relative to `cell`.
    std::optional<Bend> outerBend{};

    /// The interface's normal where it meets the wall at the angle.
    Point normal() const { return std::cos(angle) * wallNormal + std::sin(angle) * dryward; }
    /// The interface's direction away from the wall.
    Point departure() const { return std::sin(angle) * wallNormal - std::cos(angle) * dryward; }

    std::span<const GovernedCell> governed() const
    {
        return std::span(governedCells).first(governedCount);
    }

    /// Governs the cell with this centre. The position in `bend` is relative to the line's cell.
    void govern(const Point& centre, const Point& normal, std::optional<Bend> bend,
                bool endsInterface)
    {
        if (bend)
            bend->position = bend->position - centre;
        if (governedCount < mostGoverned)
            governedCells[governedCount++] = {
                {int(std::lround(centre[0])), int(std::lround(centre[1]))},
                normal,
                bend,
                endsInterface};
        else
            ++droppedCount;
    }
};

/// Calls `visit(index)` for each place where this rank holds the cell, or a periodic image of it,
/// at most `depth` cells into a halo.
template <class Visit>
void forEachImage(const Layout<2>& layout, const Coordinates<2>& cell, int depth,
                  const Visit& visit)
{
    const auto firstImage = [&](const Patch<2>& patch, int d)
    {
        const int period = layout.cells()[d];
        const int lowest = patch.first[d] - depth;
        return layout.isPeriodic(d) ? lowest + ((cell[d] - lowest) % period + period) % period
                                    : cell[d];
    };
    const auto step = [&](int d) { return layout.isPeriodic(d) ? layout.cells()[d] : 1 << 29; };
    for (const Patch<2>& patch : layout.patches())
        for (Coordinates<2> at{firstImage(patch, 0), firstImage(patch, 1)};
             patch.distanceTo(at) <= depth; at = {firstImage(patch, 0), at[1] + step(1)})
            for (; patch.distanceTo(at) <= depth; at[0] += step(0))
                if (const Index place = layout.index(patch, at);
                    !layout.hasLevels() ||
                    (patch.coarseness == 0 && layout.depthInHalo(place) <= depth))
                    visit(place);
}

} // namespace meniscus
