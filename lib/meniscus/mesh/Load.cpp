#include <meniscus/mesh/Load.hpp>

namespace meniscus
{
namespace
{

/// What a step costs in a cell that a wall cuts, and in one that the interface crosses, in plain
/// cells. Their neighbours' extra work is counted in.
constexpr double cutCellCost = 2;
constexpr double interfaceCellCost = 15;
constexpr double facetCost = 30;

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

/// The same in space. A point stands for an outline if it lies within a cell of one, and a plane
/// crosses about one and a half cells for each unit of its area.
Work meanWorkIn(const Patch<3>& patch, const Load<3>& load)
{
    constexpr int points = 4096;
    constexpr double crossedShare = 0.75;
    // Powers of the root of x^4 = x + 1 spread points evenly, and in step with no shape.
    constexpr std::array strides{0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    const Grid<3>& grid = load.grid;
    const Point3D size = grid.lowerCorner(patch.size) - grid.origin;
    const Point3D corner = grid.lowerCorner(patch.first);
    const auto nearPatch = [&](const Stack3D& stack)
    { return stack.within(corner + 0.5 * size, norm(size) / 2 + grid.spacing); };
    const Stack3D solids = nearPatch(load.solids);
    const Stack3D regions = load.phases != nullptr ? nearPatch(*load.phases) : Stack3D();
    Work sum;
    for (int k = 0; k < points; ++k)
    {
        Point3D x = corner;
        for (int d = 0; d < 3; ++d)
            x[d] += size[d] * std::fmod(0.5 + k * strides[d], 1.0);
        const auto crossed = [&](const Stack3D& stack)
        { return stack.within(x, grid.spacing).layers().empty() ? 0 : crossedShare; };
        const double fluid = solids.topAt(x) == 0 ? 1 : 0;
        sum.bulk += fluid + cutCellCost * crossed(solids);
        sum.band += fluid * facetCost * crossed(regions);
    }
    return {sum.bulk / points, sum.band / points};
}

} // namespace

template <int dim>
Work Load<dim>::of(const Patch<dim>& patch) const
{
    double cells = 1;
    for (const int count : patch.size)
        cells *= count;
    const Work mean = meanWorkIn(patch, *this);
    return {cells * mean.bulk, cells * mean.band};
}

template struct Load<2>;
template struct Load<3>;

} // namespace meniscus
