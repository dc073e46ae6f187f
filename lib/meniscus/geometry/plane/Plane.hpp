#pragma once

#include <meniscus/geometry/Geometry.hpp>

#include <algorithm>
#include <numbers>

namespace meniscus
{

constexpr double degree = std::numbers::pi / 180;

inline double cross(const Point& a, const Point& b)
{
    return a[0] * b[1] - a[1] * b[0];
}

/// `v` turned a quarter turn anticlockwise.
inline Point leftOf(const Point& v)
{
    return {-v[1], v[0]};
}

/// `v` turned anticlockwise by `angle` radians.
inline Point rotated(const Point& v, double angle)
{
    return std::cos(angle) * v + std::sin(angle) * leftOf(v);
}

struct Segment
{
    Point from;
    Point to;

    Point at(double share) const { return from + share * (to - from); }
    Point middle() const { return at(0.5); }
    double length() const { return norm(to - from); }

    /// How far along the point nearest to `x` is.
    double shareNearest(const Point& x) const
    {
        const Point along = to - from;
        return std::clamp(dot(x - from, along) / dot(along, along), 0.0, 1.0);
    }
    double distanceTo(const Point& x) const { return norm(x - at(shareNearest(x))); }
};

using Line = Flat<2>;

struct Rectangle
{
    Point min;
    Point max;

    Point centre() const { return 0.5 * (min + max); }
    double diagonal() const { return norm(max - min); }
    bool holds(const Point& x) const
    {
        return x[0] >= min[0] && x[0] <= max[0] && x[1] >= min[1] && x[1] <= max[1];
    }

    static Rectangle around(const Point& x, double reach)
    {
        return {x - Point{reach, reach}, x + Point{reach, reach}};
    }
};

} // namespace meniscus
