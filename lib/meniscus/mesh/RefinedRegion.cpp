#include <meniscus/core/Formula.hpp>
#include <meniscus/mesh/RefinedRegion.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// Negative inside; near the boundary, the distance to it.
template <int dim>
using Level = std::function<double(const Vector<dim>&)>;

Level<2> readLevel(const Dictionary& region, const Grid<2>& grid)
{
    return [shape = Shape::read(region, grid.canvas())](const Point& x)
    { return shape->distance(x); };
}

Level<3> readSpaceShape(const Dictionary& region)
{
    const Value kind = region[Key{"shape"}];
    const auto point = [&](std::string_view name) {
        return region[Key{name, "", "m"}].vector<3>();
    };
    const auto radius = [&] { return region[Key{"radius", "", "m"}].positive(); };
    if (kind.text() == "sphere")
        return [centre = point("centre"), r = radius()](const Vector<3>& x)
        { return norm(x - centre) - r; };
    if (kind.text() == "box")
        return [low = point("min"), high = point("max")](const Vector<3>& x)
        {
            double level = -std::numeric_limits<double>::infinity();
            for (int d = 0; d < 3; ++d)
                level = std::max({level, low[d] - x[d], x[d] - high[d]});
            return level;
        };
    if (kind.text() == "halfSpace")
        return
            [from = point("point"), normal = region[Key{"normal"}].vector<3>()](const Vector<3>& x)
        { return dot(x - from, normal) / norm(normal); };
    if (kind.text() == "cylinder")
        return [a = point("point1"), b = point("point2"), r = radius()](const Vector<3>& x)
        {
            const double length = norm(b - a);
            const double along = dot(x - a, b - a) / length;
            return std::max({norm(x - a - along / length * (b - a)) - r, -along, along - length});
        };
    if (kind.text() == "expression")
        return [level = region[Key{"levelSet"}].formula()](const Vector<3>& x)
        { return std::copysign(std::numeric_limits<double>::infinity(), level(x)); };
    kind.fail(fmt::format("is '{}', but in 3-D must be one of: box, sphere, cylinder, halfSpace, "
                          "expression",
                          kind.text()));
}

Level<3> readLevel(const Dictionary& region, const Grid<3>& /*grid*/)
{
    return [level = readSpaceShape(region),
            sign = region[Key{"invert", "", "", "no"}].flag() ? -1 : 1](const Vector<3>& x)
    { return sign * level(x); };
}

} // namespace

template <int dim>
bool keepRegion(const Dictionary& region, const Grid<dim>& grid, int coarseness,
                Demand<dim>& demand)
{
    // In cells, from a centre. A region that ends on a face does not reach the cell beyond, but one
    // that is thinner than a cell does.
    constexpr double reach = 0.499;
    const Level<dim> level = readLevel(region, grid);
    const Grid<dim> own = grid.coarsened(coarseness);
    bool isMet = false;
    demand.pyramid().forEachTileIn(
        coarseness, {{}, own.cells},
        [&](const Tile<dim>& tile)
        {
            bool reaches = false;
            demand.pyramid().blockOf(tile).forEachCell(
                [&](const Coordinates<dim>& cell)
                { reaches = reaches || level(own.centre(cell)) < reach * own.spacing; });
            if (reaches)
                demand.refine(tile.parent());
            isMet = isMet || reaches;
        });
    return isMet;
}

template bool keepRegion(const Dictionary&, const Grid<2>&, int, Demand<2>&);
template bool keepRegion(const Dictionary&, const Grid<3>&, int, Demand<3>&);

} // namespace meniscus
