#include <meniscus/interface/Heights.hpp>
#include <meniscus/wetting/lines/WallCover.hpp>
#include <meniscus/wetting/lines/WallWatch.hpp>

namespace meniscus
{
namespace
{

/// A segment's own cell, and the one that a layer on it reaches into.
void addCellsOf(const Mesh<2>& mesh, const WallSegment& segment, std::vector<Index>& cells)
{
    const auto [d, sign] = Upward::nearest(segment.normal);
    const Index beyond = segment.cell + sign * mesh.stride(d);
    cells.push_back(segment.cell);
    if (mesh.layout().depthInHalo(segment.cell) < mesh.layout().halo() &&
        mesh.open(d)[std::max(segment.cell, beyond)] > 0)
        cells.push_back(beyond);
}

/// A line is sought between a segment and its next neighbour, which takes a vote of those near it.
void addCellsAlong(const Mesh<2>& mesh, const WallSegment& segment, int way,
                   std::vector<Index>& cells)
{
    const std::vector<WallSegment>& segments = mesh.walls().segments;
    std::optional<double> pastNeighbour;
    // Round a speck of a cell, short segments may form a loop that this one only leads into.
    std::size_t stepsLeft = segments.size();
    for (const WallSegment* other = &segment;
         pastNeighbour < WallCover::patchReach && stepsLeft > 0; --stepsLeft)
    {
        const int place = way > 0 ? other->next : other->previous;
        if (place < 0 || &segments[place] == &segment)
            return;
        other = &segments[place];
        addCellsOf(mesh, *other, cells);
        if (other->length() >= WallCover::shortestSegment)
            pastNeighbour = pastNeighbour ? *pastNeighbour + other->length() : 0;
    }
}

} // namespace

WallWatch::WallWatch(const Mesh<2>& mesh, const std::vector<bool>& isWall)
{
    for (const WallCell& cut : mesh.walls().cells)
    {
        std::vector<Index> cells;
        for (const WallSegment& segment : mesh.walls().segmentsOf(cut))
            if (segment.isOwn && isWall[segment.wall] && mesh.layout().coarsenessOf(cut.cell) == 0)
            {
                addCellsOf(mesh, segment, cells);
                for (const int way : {-1, 1})
                    addCellsAlong(mesh, segment, way, cells);
            }
        std::ranges::sort(cells);
        const std::size_t first = read_.size();
        std::ranges::unique_copy(cells, std::back_inserter(read_));
        if (!cells.empty())
            watched_.push_back({mesh.walls().segmentsOf(cut), first, read_.size() - first});
    }
}

} // namespace meniscus
