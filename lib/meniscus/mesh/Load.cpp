#include <meniscus/mesh/Load.hpp>

namespace meniscus
{
namespace
{

/// What a step costs in a cell that a wall cuts, and in one that the interface crosses, in plain
/// cells. Their neighbours' extra work is counted in.
constexpr double cutCellCost = 2;
constexpr double interfaceCellCost = 15;

/// From a lattice of points.
Work meanWorkIn(const Patch<2>& patch, const Load<2>& load)
{
    const Grid<2>& grid = load.grid;
    constexpr int mostPoints = 48;
    const Coordinates<2> points{std::min(mostPoints, patch.size[0]),
                                std::min(mostPoints, patch.size[1])};
    const Point pitch{double(patch.size[0]) / points[0], double(patch.size[1]) / points[1]};
    const auto at = [&](double i, double j) {
        return grid.lowerCorner(patch.first) + grid.spacing * Point{i * pitch[0], j * pitch[1]};
    };
    const Rectangle box{at(-1, -1), at(points[0], points[1])};
    const ShapeStack near = load.solids.within(box);
    const ShapeStack regions = load.phases != nullptr ? load.phases->within(box) : ShapeStack();
    // A solid is -1, and fluid has its region's number. An outline that passes between two
    // points crosses as many cells as they stand for across it.
    const auto kindAt = [&](int i, int j)
    {
        const Point x = at(i + 0.5, j + 0.5);
        return near.topAt(x) != 0 ? -1 : regions.topAt(x);
    };
    Work sum;
    const auto addCrossing = [&](int a, int b, double distance)
    {
        if (a != b && std::min(a, b) < 0)
            sum.bulk += cutCellCost / distance;
        else if (a != b)
            sum.band += interfaceCellCost / distance;
    };
    std::array<int, mostPoints> below{};
    for (int i = 0; i < points[0]; ++i)
        below[i] = kindAt(i, patch.first[1] > 0 ? -1 : 0);
    for (int j = 0; j < points[1]; ++j)
        for (int i = 0, before = kindAt(patch.first[0] > 0 ? -1 : 0, j); i < points[0]; ++i)
        {
            const int kind = kindAt(i, j);
            sum.bulk += kind >= 0 ? 1 : 0;
            addCrossing(kind, std::exchange(before, kind), pitch[0]);
            addCrossing(kind, std::exchange(below[i], kind), pitch[1]);
        }
    return {sum.bulk / (points[0] * points[1]), sum.band / (points[0] * points[1])};
}

} // namespace

template <int dim>
Work Load<dim>::of(const Patch<dim>& patch) const
{
    double cells = 1;
    for (const int count : patch.size)
        cells *= count;
    Work mean{1, 0};
    if constexpr (dim == 2)
        mean = meanWorkIn(patch, *this);
    return {cells * mean.bulk, cells * mean.band};
}

template struct Load<2>;
template struct Load<3>;

} // namespace meniscus
