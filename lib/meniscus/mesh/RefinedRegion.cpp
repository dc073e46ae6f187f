#include <meniscus/core/Formula.hpp>
#include <meniscus/geometry/shapes/ShapeChoice.hpp>
#include <meniscus/geometry/shapes3D/Bounds.hpp>
#include <meniscus/geometry/shapes3D/Shape3D.hpp>
#include <meniscus/mesh/RefinedRegion.hpp>

namespace meniscus
{
namespace
{

/// Negative inside; near the boundary, the distance to it.
template <int dim>
using Level = std::function<double(const Vector<dim>&)>;

Level<2> readLevel(const Dictionary& region, const Grid<2>& grid, double /*spacing*/)
{
    return [shape = Shape::read(region, grid.canvas())](const Point& x)
    { return shape->distance(x); };
}

/// A distance may level off a few cells away, so the canvas has the `spacing` that is asked about.
Level<3> readLevel(const Dictionary& region, const Grid<3>& grid, double spacing)
{
    // Two regions would be no solids: a box, which may be as flat as a face, and an expression in
    // t, which is taken at the start.
    const std::string kind = region[shapeKey].text();
    const double sign = region[invertKey].flag() ? -1 : 1;
    const auto corner = [&](std::string_view name) {
        return region[Key{name, "", "m"}].vector<3>();
    };
    if (kind == "box")
        return [box = Bounds{corner("min"), corner("max")}, sign](const Vector<3>& x)
        { return sign * box.distance(x); };
    if (kind == "expression")
        if (const Formula level = region[Key{"levelSet"}].formula(); level.dependsOnTime())
            return [=](const Vector<3>& x) { return sign * std::copysign(HUGE_VAL, level(x)); };
    const Canvas3D canvas{spacing, grid.origin, grid.lowerCorner(grid.cells)};
    return [shape = Shape3D::read(region, canvas)](const Vector<3>& x)
    { return shape->distance(x); };
}

} // namespace

template <int dim>
bool keepRegion(const Dictionary& region, const Grid<dim>& grid, int coarseness,
                Demand<dim>& demand)
{
    // In cells, from a centre. A region that ends on a face does not reach the cell beyond, but one
    // that is thinner than a cell does.
    constexpr double reach = 0.499;
    const Grid<dim> own = grid.coarsened(coarseness);
    const Level<dim> level = readLevel(region, grid, own.spacing);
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
