#include <meniscus/flow/Domain.hpp>
#include <meniscus/geometry/space/Stack3D.hpp>
#include <meniscus/io/Snapshot3D.hpp>
#include <meniscus/study/Contacts.hpp>
#include <meniscus/study/Contacts3D.hpp>

namespace meniscus
{

namespace
{

/// No cap has more than a seat and three mirrors.
constexpr std::size_t mostSupports = 4;

Support3D sideOf(const Grid<3>& grid, int side, double angle, bool isWall)
{
    return {isWall, angle, outwardSign(side) > 0 ? grid.lowerCorner(grid.cells) : grid.origin,
            -outwardSign(side) * Point3D::axis(directionOf(side))};
}

/// Empty where the solid has no normal.
std::optional<Support3D> supportAt(const Mesh<3>& mesh, const LinePoint3D& line)
{
    // In cells. Differences over this give a radius of four cells to 1e-5, well above rounding.
    constexpr double step = 0.02;
    // Per cell. A curvature comes from differences, and is never quite zero.
    constexpr double leastCurvature = 1e-6;
    if (line.wall < Walls3D::firstSolid)
        return sideOf(mesh.grid(), line.wall, line.angle, true);
    const double spacing = mesh.finest().spacing;
    const LocalShape solid{*mesh.walls().solids[line.wall - Walls3D::firstSolid].shape3D,
                           line.position, spacing};
    // The line lies on a facet, and so the first look is from a little off the wall.
    std::optional<Quadric> wall = solid.boundaryNear({}, step);
    if (wall)
        wall = solid.boundaryNear(wall->point, step);
    if (!wall)
        return std::nullopt;
    const double curvature = wall->curvature() / 2;
    return Support3D{true, line.angle, line.position + spacing * wall->point, wall->normal,
                     std::abs(curvature) < leastCurvature ? 0 : curvature / spacing};
}

/// A cell that the interface crosses, and a bit for each side of the domain that it reaches there.
struct Crossed
{
    Coordinates<3> cell;
    unsigned sides;
};

/// On all ranks. A speck that has run ahead to another wall must not tie the drop to it.
std::vector<Crossed> crossedCells(const Outputs& outputs)
{
    const Mesh<3>& mesh = *outputs.mesh3D;
    std::vector<Crossed> cells;
    for (const Facet3D& facet : gatherInterface3D(outputs))
    {
        if (facet.isSpeck)
            continue;
        unsigned sides = 0;
        for (int side = 0; side < Cube<3>::sides; ++side)
            for (const Point3D& corner : facet.polygon())
                if (distanceFromWall(mesh, side, corner) < onWall3D * mesh.finest().spacing)
                    sides |= 1U << side;
        cells.push_back({facet.cell, sides});
    }
    mesh.ranks().gather(cells);
    return cells;
}

} // namespace

Support3D Support3D::abreastOf(const Point3D& x) const
{
    if (curvature == 0)
        return {isWall, angle, x - dot(x - point, normal) * normal, normal};
    const Point3D turned = normalised(curvature * (x - centre()));
    return {isWall, angle, centre() + turned / curvature, turned, curvature};
}

double Support3D::heightOf(const Point3D& x) const
{
    const Support3D foot = abreastOf(x);
    return dot(x - foot.point, foot.normal);
}

bool Support3D::isLikeAMirror() const
{
    return Support{.angle = angle, .point = {}, .normal = {}, .curvature = curvature}
        .isLikeAMirror();
}

double distanceFromWall(const Mesh<3>& mesh, int wall, const Point3D& x)
{
    const Grid<3>& grid = mesh.grid();
    if (wall < Walls3D::firstSolid)
        return grid.periodic[directionOf(wall)] ? INFINITY
                                                : sideOf(grid, wall, 0, true).heightOf(x);
    const Point3D middle = (grid.origin + grid.lowerCorner(grid.cells)) / 2;
    return mesh.walls().solids[wall - Walls3D::firstSolid].shape3D->distance(
        middle + separation(grid, middle, x));
}

Contacts3D::Contacts3D(const Simulation& run)
{
    const Mesh<3>& mesh = *run.outputs().mesh3D;
    const Grid<3>& grid = mesh.grid();
    const std::vector<Crossed> crossed = crossedCells(run.outputs());
    std::vector<LinePoint3D> lines = gatherContactLines3D(run.outputs());
    run.ranks().gather(lines);

    std::set<Coordinates<3>> cells;
    for (const Crossed& one : crossed)
        cells.insert(one.cell);
    const std::vector<Body<3>> bodies = bodiesOf<3>(std::move(cells), mesh.layout(), 1);
    if (!isOneButForSpecks<3>(bodies))
        return;
    const Body<3>& body = bodies[0];
    std::set<Coordinates<3>> ofBody;
    for (const Coordinates<3>& cell : body)
    {
        middle += grid.centre(cell) / double(body.size());
        ofBody.insert(mesh.layout().wrapped(cell));
    }

    for (const LinePoint3D& line : lines)
    {
        if (!ofBody.contains(line.cell))
            continue;
        std::optional<Support3D> support = supportAt(mesh, line);
        if (!support || supports.size() > mostSupports)
            return;
        support->point = middle + separation(grid, middle, support->point);
        const auto isSame = [&](const Support3D& known)
        {
            return known.angle == support->angle &&
                   std::abs(known.heightOf(support->point)) < onWall3D * grid.spacing &&
                   dot(known.abreastOf(support->point).normal, support->normal) > 0;
        };
        if (std::ranges::none_of(supports, isSame))
            supports.push_back(*support);
    }

    for (int side = 0; side < Cube<3>::sides; ++side)
    {
        const int d = directionOf(side);
        const auto [low, high] =
            std::ranges::minmax(body, {}, [d](const auto& at) { return at[d]; });
        const bool meets = std::ranges::any_of(
            crossed, [&](const Crossed& one)
            { return (one.sides >> side & 1) != 0 && ofBody.contains(one.cell); });
        const BasicBoundary<3>& boundary = run.find<Domain3D>()->side(side);
        if (boundary.isPeriodic ? high[d] - low[d] >= grid.cells[d] - 1
                                : meets && !boundary.isWall && !boundary.isMirror)
            return;
        if (meets && boundary.isMirror)
            supports.push_back(sideOf(grid, side, 90 * degree, false));
    }
    isOneBody = true;
}

} // namespace meniscus
