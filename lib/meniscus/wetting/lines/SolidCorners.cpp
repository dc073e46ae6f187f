#include <meniscus/wetting/lines/SolidCorners.hpp>

namespace meniscus
{
namespace
{

/// In cells: how far from a line a corner can matter to its fit.
constexpr double reach = 2.5;
/// In cells. A wall's vertex this near is the corner itself.
constexpr double samePoint = 1e-5;
/// The cutter draws a sharp corner back to within its cell, by up to this many cells.
constexpr double longestDrawback = 1.5;
/// From a cell's centre. A vertex within this lies clear of the cell's sides.
constexpr double clearOfSides = 0.49;
/// In cells: how far along a face its fluid is probed.
constexpr double probeLength = 1e-2;
/// The sine of a small angle that rounding cannot undo.
constexpr double leastLean = 0.1;

/// Where the cut cells have a solid's corner, if they do. Points are in cells from `cell`.
std::optional<Point> cornerInMesh(const Mesh<2>& mesh, Index cell, const Point& corner)
{
    std::optional<Point> drawnBack;
    for (int k = 0; k < 9; ++k)
    {
        const int i = int(std::lround(corner[0])) + k % 3 - 1;
        const int j = int(std::lround(corner[1])) + k / 3 - 1;
        const WallCell* near = mesh.walls().at(cell + i + j * mesh.stride(1));
        if (near == nullptr)
            continue;
        for (const WallSegment& segment : mesh.walls().segmentsOf(*near))
        {
            const Point end = segment.to + Point{double(i), double(j)};
            if (norm(end - corner) < samePoint)
                return corner;
            if (Rectangle::around({}, clearOfSides).holds(segment.to) &&
                norm(end - corner) < (drawnBack ? norm(*drawnBack - corner) : longestDrawback))
                drawnBack = end;
        }
    }
    return drawnBack;
}

/// False if another solid or a side of the domain covers one of its faces.
bool isExposed(const Mesh<2>& mesh, const Corner& corner)
{
    for (const int k : {0, 1})
    {
        const Point x = corner.point + probeLength * mesh.finest().spacing *
                                           (corner.along(k) + leastLean * corner.normals[k]);
        if (!mesh.grid().canvas().extent.holds(x) ||
            std::ranges::any_of(mesh.walls().solids,
                                [&](const Solid& solid) { return solid.shape->contains(x); }))
            return false;
    }
    return true;
}

} // namespace

std::optional<Corner> cornerNear(const Mesh<2>& mesh, const WallSegment& segment, const Point& x)
{
    if (segment.wall < firstSolidWall)
        return std::nullopt;
    const Point centre = mesh.centre(segment.cell);
    std::vector<Corner> corners;
    mesh.walls().solids[segment.wall - firstSolidWall].shape->addCorners(
        Rectangle::around(centre, reach * mesh.finest().spacing), corners);
    std::optional<Corner> nearest;
    for (Corner corner : corners)
    {
        if (corner.turn() <= 0 || !isExposed(mesh, corner))
            continue;
        const std::optional<Point> kept =
            cornerInMesh(mesh, segment.cell, (corner.point - centre) / mesh.finest().spacing);
        if (!kept)
            continue;
        corner.point = *kept;
        const auto leadsThere = [&](int k)
        {
            const Segment face{corner.point, corner.point + corner.lengths[k] /
                                                                mesh.finest().spacing *
                                                                corner.along(k)};
            return face.distanceTo(segment.middle()) < 1 &&
                   dot(corner.normals[k], segment.normal) > leastLean;
        };
        if ((leadsThere(0) || leadsThere(1)) &&
            (!nearest || norm(corner.point - x) < norm(nearest->point - x)))
            nearest = corner;
    }
    return nearest;
}

} // namespace meniscus
