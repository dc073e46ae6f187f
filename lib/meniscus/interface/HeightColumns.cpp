#include <meniscus/geometry/space/SpaceGeometry.hpp>
#include <meniscus/interface/HeightColumns.hpp>

namespace meniscus
{

template <int dim>
HeightColumns<dim>::HeightColumns(const BasicVolumeFraction<dim>& alpha, std::vector<Wall> walls)
    : MeshFollower(alpha.mesh()), alpha_(alpha), mesh_(alpha.mesh()), walls_(std::move(walls))
{
    markCells();
}

template <int dim>
void HeightColumns<dim>::markCells()
{
    const Layout<dim>& layout = mesh_.layout();
    flags_.assign(layout.storageSize(), 0);
    layout.forEachWithHalo(
        [&](Index cell)
        {
            if (layout.coarsenessOf(cell) > 0)
                return;
            const Coordinates<dim> at = layout.coordinates(cell);
            bool isBeyondWall = false;
            for (int side = 0; side < Cube<dim>::sides; ++side)
            {
                const int d = directionOf(side);
                const int depth = outwardSign(side) < 0 ? at[d] : layout.cells()[d] - 1 - at[d];
                isBeyondWall = isBeyondWall || (depth < 0 && walls_[side] != Wall::none);
                // Only the plane lists the sides among its walls.
                if (dim > 2 && depth == 0 && walls_[side] == Wall::blocks)
                    set(cell, besideBlockingWall);
            }
            // What a speck of a cell holds is mostly rounding, and must not end a column.
            if (alpha_.capacity(cell) > wisp && !isBeyondWall)
                set(cell, usable);
        });
    for (const auto& segment : mesh_.walls().segments)
        if (walls_[segment.wall] == Wall::blocks)
        {
            set(segment.cell, besideBlockingWall);
            if (segment.wall >= WallsOf<dim>::firstSolid)
                set(segment.cell, besideBlockingSolid);
        }
}

template <int dim>
void HeightColumns<dim>::markContactLine(Index cell)
{
    set(cell, contactLine);
    marked_.push_back(cell);
}

template <int dim>
void HeightColumns<dim>::clearContactLines()
{
    for (const Index cell : marked_)
        flags_[cell] = char(flags_[cell] & ~contactLine);
    marked_.clear();
}

template <int dim>
bool HeightColumns<dim>::canStep(Index cell, int d, Index step) const
{
    return has(cell + step, usable) &&
           (mesh_.open(d)[std::max(cell, cell + step)] > 0 || alpha_.fillsSolids());
}

/// The first phase's share of the whole cell, with solid at the column's lower end counted in.
template <int dim>
double HeightColumns<dim>::filledShare(Index cell, const BasicUpward<dim>& upward) const
{
    if (!alpha_.isCut(cell))
        return alpha_[cell];
    const double* open = mesh_.open(upward.d);
    const bool solidIsBelow = upward.sign * (open[cell + mesh_.stride(upward.d)] - open[cell]) > 0;
    const double fluid = mesh_.fraction()[cell];
    return alpha_[cell] * fluid + (solidIsBelow ? 1 - fluid : 0);
}

/// The row of a mixed cell or, if the interface lies on a face, of the empty cell above it.
template <int dim>
std::optional<int> HeightColumns<dim>::findInterface(Index origin, const BasicUpward<dim>& upward,
                                                     int start) const
{
    const Index step = upward.sign * mesh_.stride(upward.d);
    int row = start;
    for (const int shift : {0, 1, -1, 2, -2})
        if (row = start + shift; std::abs(row) <= reach && has(origin + row * step, usable))
            break;
    if (std::abs(row) > reach || !has(origin + row * step, usable))
        return std::nullopt;
    if (alpha_.isMixed(origin + row * step, wisp))
        return row;

    const bool isFull = alpha_[origin + row * step] > 0.5;
    const int way = isFull ? 1 : -1;
    while (std::abs(row + way) <= reach && canStep(origin + row * step, upward.d, way * step))
    {
        row += way;
        const Index cell = origin + row * step;
        if (alpha_.isMixed(cell, wisp))
            return row;
        if ((alpha_[cell] > 0.5) != isFull)
            return isFull ? row : row + 1;
    }
    return std::nullopt;
}

/// The last mixed row from `row` on, if what follows is the right phase or a wall that closes.
template <int dim>
std::optional<int> HeightColumns<dim>::findEnd(Index origin, const BasicUpward<dim>& upward,
                                               int row, int way) const
{
    const Index step = upward.sign * mesh_.stride(upward.d);
    for (; std::abs(row + way) <= reach; row += way)
    {
        const Index cell = origin + row * step;
        if (!canStep(cell, upward.d, way * step))
            return has(cell, besideBlockingWall) ? std::nullopt : std::optional(row);
        if (const Index next = cell + way * step; !alpha_.isMixed(next, wisp))
            return (alpha_[next] > 0.5) == (way < 0) ? std::optional(row) : std::nullopt;
    }
    return std::nullopt;
}

template <int dim>
auto HeightColumns<dim>::column(Index cell, const BasicUpward<dim>& upward, const Offset& offset,
                                int start) const -> std::optional<Column>
{
    const Index origin = cellAt(cell, upward, offset, 0);
    const Index step = upward.sign * mesh_.stride(upward.d);
    const std::optional<int> row = findInterface(origin, upward, start);
    if (!row)
        return std::nullopt;
    Column found{*row, *row - 1};
    if (alpha_.isMixed(origin + *row * step, wisp))
    {
        const std::optional<int> first = findEnd(origin, upward, *row, -1);
        const std::optional<int> last = findEnd(origin, upward, *row, 1);
        if (!first || !last)
            return std::nullopt;
        found = {*first, *last};
    }

    found.height = found.first - 0.5;
    for (int k = found.first; k <= found.last; ++k)
    {
        const Index mixed = origin + k * step;
        if (has(mixed, contactLine) || has(mixed, besideBlockingSolid))
            return std::nullopt;
        found.height += filledShare(mixed, upward);
    }
    // The wisps in the two end cells count too, so that the height has no jumps.
    if (const Index lowest = origin + found.first * step; canStep(lowest, upward.d, -step))
        found.height -= (1 - alpha_[lowest - step]) * alpha_.capacity(lowest - step);
    if (const Index highest = origin + found.last * step; canStep(highest, upward.d, step))
        found.height += alpha_[highest + step] * alpha_.capacity(highest + step);
    return found;
}

template class HeightColumns<2>;
template class HeightColumns<3>;

} // namespace meniscus
