#pragma once

#include <meniscus/geometry/plane/Polygon.hpp>

namespace meniscus
{

template <>
struct Geometry<2>
{
    using Cell = Polygon;
    using Facet = Segment;

    static const Cell& whole() { return Polygon::unitSquare(); }
    static double volume(const Cell& cell) { return cell.area(); }
    static Cell clipped(const Cell& cell, const Line& flat) { return cell.clipped(flat); }
    static Facet facet(const Cell& cell, const Line& flat) { return cell.chord(flat); }

    static Line flatHolding(const Cell& cell, double share, const Point& normal)
    {
        return cell.lineHolding(share, normal);
    }
    static Line flatHolding(double share, const Point& normal)
    {
        return squareLineHolding(share, normal);
    }
};

} // namespace meniscus
