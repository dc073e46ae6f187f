#include <meniscus/wetting/lines/WallWalk.hpp>

namespace meniscus
{

const WallSegment* nextAlongWall(const Mesh<2>& mesh, const std::vector<bool>& isWall,
                                 const WallSegment& segment, int way, double shortest,
                                 int mostSkipped)
{
    const std::vector<WallSegment>& segments = mesh.walls().segments;
    const WallSegment* other = &segment;
    for (int skipped = 0; skipped <= mostSkipped; ++skipped)
    {
        const int place = way > 0 ? other->next : other->previous;
        if (place < 0 || !isWall[segments[place].wall] || &segments[place] == &segment)
            return nullptr;
        other = &segments[place];
        if (other->length() >= shortest)
            return other;
    }
    return nullptr;
}

const WallSegment* WallWalk::neighbour(const WallSegment& segment, int way) const
{
    // A wall that passes a vertex of the grid leaves up to two such crumbs.
    constexpr int mostSkipped = 2;
    return nextAlongWall(alpha_.mesh(), isWall_, segment, way, shortestSegment, mostSkipped);
}

bool WallWalk::endsAt(const WallSegment& segment, int way) const
{
    const WallSegment* ahead = neighbour(segment, way);
    if (ahead == nullptr || holds(*ahead))
        return false;
    // A lone cell is a wisp, or an interface that has yet to touch.
    const WallSegment* behind = neighbour(segment, -way);
    return behind == nullptr || holds(*behind);
}

/// Of a layer along the wall that holds the cell's share of the phase; infinite in a full cell.
double WallWalk::thickness(const WallSegment& segment) const
{
    if (share(segment) >= 1 - VolumeFraction::wisp)
        return std::numeric_limits<double>::infinity();
    const Polygon& fluid = alpha_.mesh().walls().fluidOf(segment.cell);
    return -fluid.lineHolding(share(segment), segment.normal).level(segment.middle());
}

/// In cells. Layers that differ by less are equal but for rounding.
constexpr double sameThickness = 1e-12;

bool WallWalk::breaksFilm(const WallSegment& segment, double angle) const
{
    constexpr int reach = 3;
    constexpr double leastDip = 1e-3;
    const double here = thickness(segment);
    if (here > std::min(1.0, std::abs(std::tan(angle))) / 2)
        return false;
    double thickest = here;
    for (const int way : {-1, 1})
    {
        const WallSegment* other = neighbour(segment, way);
        for (int steps = 0; steps < reach && other != nullptr;
             ++steps, other = neighbour(*other, way))
        {
            // Of two equal neighbours, one breaks.
            const double there = thickness(*other);
            if (!holds(*other) || there < here + way * sameThickness)
                return false;
            thickest = std::max(thickest, there);
        }
    }
    // Rounding must not break an even film.
    return thickest >= here + leastDip;
}

} // namespace meniscus
