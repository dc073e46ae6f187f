#include <meniscus/foam/Gaps.hpp>

namespace meniscus::foam
{
namespace
{

using Places = std::set<Tiles::Place>;

/// Takes the tiles that are connected to the first one out of `rest`.
Places takeConnected(Places& rest)
{
    Places found;
    for (std::vector front{*rest.begin()}; !front.empty();)
    {
        const Tiles::Place place = front.back();
        front.pop_back();
        if (rest.erase(place) == 0)
            continue;
        found.insert(place);
        for (int side = 0; side < 6; ++side)
            front.push_back(stepFrom(place, side / 2, side % 2 == 0 ? -1 : 1));
    }
    return found;
}

Tiles::Range grownWithin(const Places& gap, Tiles::Range range)
{
    const auto isInGap = [&](const Tiles::Place& place) { return gap.contains(place); };
    for (int axis = 0; axis < 3; ++axis)
        for (const int sense : {-1, 1})
            while (std::ranges::all_of(range.beyond(axis, sense).places(), isInGap))
                (sense < 0 ? range.low : range.high)[axis] += sense;
    return range;
}

/// Each tile lies in one of them, and so does each pair of neighbours.
std::vector<Tiles::Range> rangesOver(const Places& gap)
{
    std::vector<Tiles::Range> ranges;
    for (const Tiles::Place& place : gap)
        for (int axis = 0; axis < 3; ++axis)
        {
            const Tiles::Place next = stepFrom(place, axis, 1);
            const Tiles::Range seed{place, gap.contains(next) ? next : place};
            if (std::ranges::none_of(ranges, [&](const Tiles::Range& range)
                                     { return range.holds(seed.low) && range.holds(seed.high); }))
                ranges.push_back(grownWithin(gap, seed));
        }
    return ranges;
}

} // namespace

std::vector<Gap> gapsOf(const BoxMesh& mesh)
{
    std::vector<Gap> gaps;
    for (Places rest = mesh.gaps; !rest.empty();)
    {
        const Places own = takeConnected(rest);
        Gap& gap = gaps.emplace_back();
        for (const Tiles::Range& range : rangesOver(own))
            gap.boxes.push_back(mesh.tiles.boxOf(range));
        std::ranges::copy_if(mesh.faces, std::back_inserter(gap.faces),
                             [&](const BoxMesh::Face& face) { return own.contains(face.behind); });
    }
    return gaps;
}

} // namespace meniscus::foam
