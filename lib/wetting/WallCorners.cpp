#include <meniscus/wetting/WallCorners.hpp>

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
    Surroundings(const Mesh<2>& mesh, Index cell)
        : mesh_(mesh),
          centre_(mesh.grid().centre(mesh.layout().wrapped(mesh.layout().coordinates(cell))))
    {
    }

    std::vector<Point> cornersOf(int wall) const
    {
        std::vector<Corner> corners;
        shapeOf(wall).addCorners(Rectangle::around(centre_, (0.5 + slack) * mesh_.spacing()),
                                 corners);
        std::vector<Point> points;
        points.reserve(corners.size());
        for (const Corner& corner : corners)
            points.push_back((corner.point - centre_) / mesh_.spacing());
        return points;
    }

    bool liesOn(int wall, const Point& x) const
    {
        return std::abs(shapeOf(wall).distance(centre_ + mesh_.spacing() * x)) <
               slack * mesh_.spacing();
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
        for (const Point& x : near.cornersOf(wall))
            if (norm(x - segment.from) > slack && norm(x - segment.to) > slack &&
                near.liesOn(walls[0], Segment{segment.from, x}.middle()) &&
                near.liesOn(walls[1], Segment{x, segment.to}.middle()))
                return x;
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
            Rectangle::around({}, 0.5 - slack).holds(segment.to) ||
            std::ranges::any_of(near.cornersOf(segment.wall),
                                [&](const Point& x) { return norm(x - segment.to) < slack; });
        entry.walls = {segments[segment.previous].wall, segments[segment.next].wall};
        if (entry.walls[0] != entry.walls[1] && std::ranges::min(entry.walls) >= firstSolidWall)
            entry.seam = seamOn(near, segment, entry.walls);
    }
}

} // namespace meniscus
