#include <meniscus/flow/Domain.hpp>
#include <meniscus/io/Snapshot.hpp>
#include <meniscus/study/Contacts.hpp>

namespace meniscus
{

namespace
{

Support supportAt(const Mesh<2>& mesh, int wall, const Point& x, double angle)
{
    // Per cell.
    constexpr double leastCurvature = 1e-6;
    const Grid<2>& grid = mesh.grid();
    if (wall < firstSolidWall)
    {
        const Point corner = outwardSign(wall) > 0 ? grid.lowerCorner(grid.cells) : grid.origin;
        const Point inward = -outwardSign(wall) * Point::axis(directionOf(wall));
        return Support{nullptr, angle, corner, inward}.abreastOf(x);
    }
    const Shape& solid = *mesh.walls().solids[wall - firstSolidWall].shape;
    const Point foot = x - solid.distance(x) * solid.normal(x);
    // The curvature of an expression comes from differences, and is never quite zero.
    const double curvature = solid.curvature(foot);
    return {&solid, angle, foot, solid.normal(foot),
            std::abs(curvature) * grid.spacing < leastCurvature ? 0 : curvature};
}

/// One solid may have many faces, such as the two walls of a channel.
void addIfNew(const Support& support, double spacing, std::vector<Support>& supports)
{
    // In cells. Walls that part by less are one to the grid.
    constexpr double sameWall = 0.01;
    for (const Support& known : supports)
        if (const Support there = known.abreastOf(support.point);
            known.angle == support.angle &&
            norm(there.point - support.point) < sameWall * spacing &&
            dot(there.normal, support.normal) > 0)
            return;
    supports.push_back(support);
}

} // namespace

Support Support::abreastOf(const Point& x) const
{
    const double along = dot(x - point, leftOf(normal));
    if (curvature == 0)
        return movedBy(along);
    return movedBy(std::atan2(curvature * along, 1 + curvature * dot(x - point, normal)) /
                   curvature);
}

Support Support::movedBy(double distance) const
{
    const double turn = curvature * distance;
    const double chord = curvature == 0 ? distance : 2 * std::sin(turn / 2) / curvature;
    return {solid, angle, point + chord * rotated(leftOf(normal), turn / 2), rotated(normal, turn),
            curvature};
}

bool Support::reaches(const Point& x, const Grid<2>& grid) const
{
    // In cells. A point that is nearer lies on the wall, to the grid.
    constexpr double onWall = 0.01;
    for (const int d : {0, 1})
        if (x[d] < grid.origin[d] || x[d] > grid.lowerCorner(grid.cells)[d])
            return true;
    return solid == nullptr || std::abs(solid->distance(x)) < onWall * grid.spacing;
}

/// What rounding leaves of the cosine of a right angle.
constexpr double rightAngleSlack = 1e-12;

bool Support::isLikeAMirror() const
{
    return curvature == 0 && std::abs(std::cos(angle)) < rightAngleSlack;
}

Contacts::Contacts(const Simulation& run)
{
    const Outputs& outputs = run.outputs();
    const Mesh<2>& mesh = *outputs.mesh;
    const Grid<2>& grid = mesh.grid();
    std::vector<Piece> pieces = gatherInterface(outputs);
    run.ranks().gather(pieces);
    // A speck that has run ahead to another wall must not tie the drop to it.
    if (!std::ranges::all_of(pieces, &Piece::isSpeck))
        std::erase_if(pieces, std::mem_fn(&Piece::isSpeck));
    std::set<Coordinates<2>> cells;
    for (const Piece& piece : pieces)
        cells.insert(piece.cell);
    // Gaps of one cell are bridged, since a diffuse interface has them.
    const std::vector<Body<2>> bodies = bodiesOf<2>(std::move(cells), mesh.layout(), 2);
    if (bodies.empty())
        return;

    const Body<2>& body = bodies[0];
    isOneBody = isOneButForSpecks<2>(bodies);
    isNearlyOneBody = 4 * body.size() > 3 * pieces.size();
    for (const Coordinates<2>& cell : body)
        middle += grid.centre(cell) / double(body.size());

    for (const ContactLine& line : outputs.wetting->lines())
        if (std::ranges::any_of(body,
                                [&](const Coordinates<2>& cell) {
                                    return norm(separation(grid, grid.centre(cell),
                                                           grid.centre(line.cell))) <
                                           2 * grid.spacing;
                                }))
            addIfNew(supportAt(mesh, line.wall, outputs.wetting->positionOf(line), line.angle),
                     grid.spacing, supports);
    for (int side = 0; side < 4; ++side)
    {
        const int d = directionOf(side);
        const auto [low, high] =
            std::ranges::minmax(body, {}, [d](const auto& at) { return at[d]; });
        const Boundary& boundary = run.find<Domain>()->side(side);
        const bool meets = outwardSign(side) > 0 ? high[d] == grid.cells[d] - 1 : low[d] == 0;
        if (boundary.isPeriodic ? high[d] - low[d] >= grid.cells[d] - 1 : meets && boundary.inflow)
            isOneBody = isNearlyOneBody = false;
        if (meets && boundary.isMirror)
            supports.push_back(supportAt(mesh, side, middle, 90 * degree));
    }
}

} // namespace meniscus
