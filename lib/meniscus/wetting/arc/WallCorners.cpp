#include <meniscus/wetting/arc/WallCorners.hpp>

namespace meniscus
{
namespace
{

/// In cells: points this near to each other, or to a boundary, are the same.
constexpr double slack = 1e-5;

/// The solids round one cell, in its own coordinates.
class Surroundings
{
public:
    Surroundings(const Mesh<2>& mesh, Index cell) : mesh_(mesh), centre_(mesh.wrappedCentre(cell))
    {
    }

    /// Those within `reach` of the cell's centre.
    std::vector<Corner> cornersOf(int wall, double reach = 0.5 + slack) const
    {
        std::vector<Corner> corners;
        shapeOf(wall).addCorners(Rectangle::around(centre_, reach * mesh_.finest().spacing),
                                 corners);
        for (Corner& corner : corners)
            corner.point = (corner.point - centre_) / mesh_.finest().spacing;
        return corners;
    }

    bool liesOn(int wall, const Point& x) const
    {
        return std::abs(shapeOf(wall).distance(centre_ + mesh_.finest().spacing * x)) <
               slack * mesh_.finest().spacing;
    }

private:
    const Shape& shapeOf(int wall) const
    {
        return *mesh_.walls().solids[wall - firstSolidWall].shape;
    }

    const Mesh<2>& mesh_;
    Point centre_;
};

/// A corner of either solid that the segment passes, on its way from the one to the other.
std::optional<Point> seamOn(const Surroundings& near, const WallSegment& segment,
                            const std::array<int, 2>& walls)
{
    for (const int wall : walls)
        for (const Corner& corner : near.cornersOf(wall))
            if (const Point& x = corner.point;
                norm(x - segment.from) > slack && norm(x - segment.to) > slack &&
                near.liesOn(walls[0], Segment{segment.from, x}.middle()) &&
                near.liesOn(walls[1], Segment{x, segment.to}.middle()))
                return x;
    return std::nullopt;
}

bool isWithinCell(const Point& x)
{
    return Rectangle::around({}, 0.5 - slack).holds(x);
}

/// For a segment with one end at a corner in its cell: the normal of the face that the other end
/// lies on.
std::optional<Point> normalOfFace(const Surroundings& near, const WallSegment& segment)
{
    if (isWithinCell(segment.from) == isWithinCell(segment.to))
        return std::nullopt;
    const int face = isWithinCell(segment.to) ? 0 : 1;
    for (const Corner& corner : near.cornersOf(segment.wall, 1.5))
        if (std::abs(dot((face == 0 ? segment.from : segment.to) - corner.point,
                         corner.normals[face])) < slack)
            return corner.normals[face];
    return std::nullopt;
}

} // namespace

WallCorners::WallCorners(const Mesh<2>& mesh) : entries_(mesh.walls().segments.size())
{
    const std::vector<WallSegment>& segments = mesh.walls().segments;
    for (std::size_t s = 0; s < segments.size(); ++s)
    {
        const WallSegment& segment = segments[s];
        if (segment.wall < firstSolidWall || segment.next < 0 || segment.previous < 0)
            continue;
        Entry& entry = entries_[s];
        const Surroundings near(mesh, segment.cell);

        // Only a corner ends a segment within its cell.
        entry.endsSharply =
            isWithinCell(segment.to) ||
            std::ranges::any_of(near.cornersOf(segment.wall), [&](const Corner& corner)
                                { return norm(corner.point - segment.to) < slack; });
        entry.normal = normalOfFace(near, segment);
        entry.walls = {segments[segment.previous].wall, segments[segment.next].wall};
        if (entry.walls[0] != entry.walls[1] && std::ranges::min(entry.walls) >= firstSolidWall)
            entry.seam = seamOn(near, segment, entry.walls);
    }
}

} // namespace meniscus
