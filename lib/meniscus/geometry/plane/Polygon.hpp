#pragma once

#include <meniscus/geometry/plane/Plane.hpp>

#include <array>
#include <initializer_list>
#include <optional>

namespace meniscus
{

/// A small polygon with anticlockwise corners: a cell, or a piece of one. It is convex, but for at
/// most one notch, where the corner of a solid stands in it.
class Polygon
{
public:
    /// Room for a cell with every corner cut off, or with a notch, and then clipped twice more.
    static constexpr int capacity = 14;

    Polygon() { corners_[0] = {}; }
    Polygon(std::initializer_list<Point> corners);

    /// The square of side 1 about the origin: a whole cell in its own coordinates.
    static const Polygon& unitSquare();

    void add(const Point& corner) { corners_.at(size_++) = corner; }
    int size() const { return size_; }
    const Point* begin() const { return corners_.data(); }
    const Point* end() const { return corners_.data() + size_; }
    Segment edge(int i) const { return {corners_[i], corners_[i + 1 == size_ ? 0 : i + 1]}; }

    double area() const;
    Point centroid() const;
    /// The corner at which it is not convex.
    std::optional<int> notch() const;

    /// The part inside `line`.
    Polygon clipped(const Line& line) const;

    /// The line with this normal that has `share` of the area inside it.
    Line lineHolding(double share, const Point& normal) const;

    /// The piece of `line` within the polygon, with the inside on its left. A line that misses
    /// gives the nearest corner; of two pieces, the notch between them is bridged.
    Segment chord(const Line& line) const;

private:
    /// Only those in use are set: clearing them all would take longer than most clips do.
    union
    {
        std::array<Point, capacity> corners_;
    };
    int size_ = 0;
};

/// The share of the unit square inside a line whose normal need not have unit length.
double squareShareInside(const Line& line);

/// Polygon::lineHolding for the unit square, several times faster.
Line squareLineHolding(double share, const Point& normal);

} // namespace meniscus
