#include <meniscus/foam/Tiles.hpp>

namespace meniscus::foam
{

std::vector<Tiles::Place> Tiles::Range::places() const
{
    std::vector<Place> found;
    for (int k = low[2]; k <= high[2]; ++k)
        for (int j = low[1]; j <= high[1]; ++j)
            for (int i = low[0]; i <= high[0]; ++i)
                found.push_back({i, j, k});
    return found;
}

Tiles::Range Tiles::Range::beyond(int axis, int sense) const
{
    Range layer = *this;
    layer.low[axis] = layer.high[axis] = (sense < 0 ? low : high)[axis] + sense;
    return layer;
}

bool Tiles::Range::holds(const Place& place) const
{
    for (int d = 0; d < 3; ++d)
        if (place[d] < low[d] || place[d] > high[d])
            return false;
    return true;
}

Tiles::Range Tiles::all() const
{
    return {{}, {int(planes[0].size()) - 2, int(planes[1].size()) - 2, int(planes[2].size()) - 2}};
}

Tiles::Range Tiles::within(const Box& box) const
{
    Range range{};
    for (int d = 0; d < 3; ++d)
    {
        // Coordinates that differ by rounding have the lowest of them as their plane.
        const auto planeAt = [&](double x)
        { return int(std::ranges::upper_bound(planes[d], x) - planes[d].begin()) - 1; };
        range.low[d] = planeAt(box.min[d]);
        range.high[d] = planeAt(box.max[d]) - 1;
    }
    return range;
}

Box Tiles::boxOf(const Range& range) const
{
    Box box;
    for (int d = 0; d < 3; ++d)
    {
        box.min[d] = planes[d][range.low[d]];
        box.max[d] = planes[d][range.high[d] + 1];
    }
    return box;
}

Tiles::Place stepFrom(Tiles::Place place, int axis, int sense)
{
    place[axis] += sense;
    return place;
}

} // namespace meniscus::foam
