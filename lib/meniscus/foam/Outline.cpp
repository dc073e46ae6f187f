#include <meniscus/foam/BlockMesh.hpp>
#include <meniscus/foam/Seams.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

/// Each side is compared with each corner.
constexpr std::size_t mostSides = 10'000;

/// Gives one number to the points at one place.
class Corners
{
public:
    explicit Corners(double tolerance) : tolerance_(tolerance) {}

    std::size_t numberOf(const Point& x)
    {
        const auto known = std::ranges::find_if(points, [&](const Point& other)
                                                { return norm(x - other) <= tolerance_; });
        if (known != points.end())
            return std::size_t(known - points.begin());
        points.push_back(x);
        return points.size() - 1;
    }

    /// Those on a straight line, in their order along it, with its own ends.
    std::vector<std::size_t> along(const Segment& line) const
    {
        std::vector<std::size_t> found;
        for (std::size_t c = 0; c < points.size(); ++c)
            if (line.distanceTo(points[c]) <= tolerance_)
                found.push_back(c);
        std::ranges::sort(found, {}, [&](std::size_t c) { return line.shareNearest(points[c]); });
        return found;
    }

    std::vector<Point> points;

private:
    double tolerance_;
};

/// By the numbers of their ends.
using Pieces = std::multimap<std::pair<std::size_t, std::size_t>, OuterSide>;

/// Cuts each straight side where another ends on it, so that sides which touch have the same ends.
Pieces piecesOf(const std::vector<OuterSide>& sides, double tolerance)
{
    Corners corners(tolerance);
    std::vector<std::pair<std::size_t, std::size_t>> ends;
    ends.reserve(sides.size());
    for (const OuterSide& side : sides)
        ends.emplace_back(corners.numberOf(side.points.front()),
                          corners.numberOf(side.points.back()));
    Pieces pieces;
    for (std::size_t s = 0; s < sides.size(); ++s)
    {
        const auto [from, to] = ends[s];
        if (from == to)
            continue;
        OuterSide side = sides[s];
        const std::vector<std::size_t> cuts =
            side.points.size() > 2 ? std::vector{from, to}
                                   : corners.along({corners.points[from], corners.points[to]});
        for (std::size_t i = 1; i < cuts.size() && pieces.size() <= 4 * mostSides; ++i)
        {
            side.points.front() = corners.points[cuts[i - 1]];
            side.points.back() = corners.points[cuts[i]];
            pieces.emplace(std::pair(cuts[i - 1], cuts[i]), side);
        }
    }
    return pieces;
}

void removeSeams(Pieces& pieces, const BlockMesh& mesh,
                 const std::vector<std::pair<std::size_t, std::size_t>>& mergedPatches)
{
    Seams seams(mergedPatches, mesh.patches);
    for (auto piece = pieces.begin(); piece != pieces.end();)
    {
        const auto facing = pieces.find({piece->first.second, piece->first.first});
        const Point middle = Path(piece->second.points).at(0.5);
        const double length = norm(piece->second.points.back() - piece->second.points.front());
        // Two arcs between the same ends may enclose a hole.
        if (facing == pieces.end() ||
            norm(Path(facing->second.points).at(0.5) - middle) > 1e-3 * length)
        {
            ++piece;
            continue;
        }
        seams.join(piece->second.patch, facing->second.patch, textOf(middle));
        pieces.erase(facing);
        piece = pieces.erase(piece);
    }
    seams.refuseUnjoined(mesh.where);
}

} // namespace

std::vector<std::vector<BlockMesh::Edge>>
joinSides(const std::vector<OuterSide>& sides, const BlockMesh& mesh,
          const std::vector<std::pair<std::size_t, std::size_t>>& mergedPatches)
{
    if (sides.size() > mostSides)
        refuse(mesh.where, fmt::format("blocks with over {} outer sides", mostSides));
    Pieces pieces = piecesOf(sides, mesh.tolerance());
    for (const auto& [ends, piece] : pieces)
        if (pieces.count(ends) > 1 && piece.points.size() == 2)
            refuse(mesh.where, "blocks that overlap");
    removeSeams(pieces, mesh, mergedPatches);

    std::vector<std::vector<BlockMesh::Edge>> loops;
    while (!pieces.empty())
    {
        std::vector<BlockMesh::Edge>& loop = loops.emplace_back();
        const std::size_t start = pieces.begin()->first.first;
        for (auto next = pieces.begin();;)
        {
            const auto piece = pieces.extract(next);
            const auto& [points, patch] = piece.mapped();
            for (std::size_t i = 1; i < points.size(); ++i)
                if (points[i - 1] != points[i])
                    loop.push_back({{points[i - 1], points[i]}, patch});
            const std::size_t end = piece.key().second;
            if (end == start)
                break;
            next = pieces.lower_bound({end, 0});
            if (next == pieces.end() || next->first.first != end)
                refuse(mesh.where, "blocks that overlap");
        }
    }
    if (loops.empty())
        refuse(mesh.where, "blocks that overlap");
    return loops;
}

} // namespace meniscus::foam
