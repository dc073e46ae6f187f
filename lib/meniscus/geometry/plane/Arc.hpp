#pragma once

#include <meniscus/geometry/plane/Polygon.hpp>

#include <algorithm>
#include <span>

namespace meniscus
{

/// A circle as a point, its outward unit normal there, and its curvature. Unlike a centre and a
/// radius, these stay regular as the circle becomes a line.
struct Arc
{
    Point point;
    Point normal;
    double curvature = 0;

    /// Negative inside. On the circle its gradient is the unit normal.
    double level(const Point& x) const
    {
        const Point r = x - point;
        return dot(normal, r) + curvature / 2 * dot(r, r);
    }
    /// At the point of the circle that is nearest to `x`.
    Point normalAt(const Point& x) const { return normalised(normal + curvature * (x - point)); }
    /// The point at this length along the circle, towards `tangent`.
    Point pointAlong(const Point& tangent, double length) const;
    Arc seenFrom(const Point& origin) const { return {point - origin, normal, curvature}; }

    struct Cut
    {
        Cut() { segments[0] = {}; }

        double area = 0;
        /// The ends of each stretch of the circle within the polygon.
        std::span<const Segment> chords() const { return std::span(segments).first(count); }

        /// As in Polygon, only those in use are set.
        union
        {
            std::array<Segment, 4> segments;
        };
        int count = 0;
    };
    /// The part of a polygon that is inside. The circle's diameter must exceed the polygon's.
    Cut cut(const Polygon& polygon) const;

    /// The arc of this curvature that holds as much of the polygon as `line` does. Its normal is
    /// the line's where it is nearest to the origin.
    static Arc holding(const Polygon& polygon, double area, const Line& line, double curvature);
};

/// The area between a chord and the shorter arc over it, with the sign of the curvature.
inline double areaOverChord(double curvature, double squaredLength)
{
    const double x = square(curvature) * squaredLength / 4;
    if (x < 0.01)
        return curvature * squaredLength * std::sqrt(squaredLength) / 12 *
               (1 + x * (3.0 / 10 + x * (9.0 / 56 + x * (5.0 / 48 + x * (105.0 / 1408 +
                                                                         x * (189.0 / 3328))))));
    const double sine = std::min(1.0, std::sqrt(x));
    return (std::asin(sine) - sine * std::sqrt(1 - sine * sine)) /
           (curvature * std::abs(curvature));
}

} // namespace meniscus
