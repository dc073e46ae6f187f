#include <meniscus/geometry/plane/Polygon.hpp>

#include <algorithm>
#include <utility>

namespace meniscus
{

Polygon::Polygon(std::initializer_list<Point> corners) : Polygon()
{
    for (const Point& corner : corners)
        add(corner);
}

const Polygon& Polygon::unitSquare()
{
    static const Polygon square{{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}};
    return square;
}

// Both sums are taken about the first corner, which keeps the digits of tiny polygons.
double Polygon::area() const
{
    double twice = 0;
    for (int i = 2; i < size_; ++i)
        twice += cross(corners_[i - 1] - corners_[0], corners_[i] - corners_[0]);
    return twice / 2;
}

Point Polygon::centroid() const
{
    Point moment;
    double twice = 0;
    for (int i = 2; i < size_; ++i)
    {
        const Point a = corners_[i - 1] - corners_[0];
        const Point b = corners_[i] - corners_[0];
        twice += cross(a, b);
        moment += cross(a, b) * (a + b);
    }
    return twice > 0 ? corners_[0] + moment / (3 * twice) : corners_[0];
}

std::optional<int> Polygon::notch() const
{
    // In radians. Less is rounding in a straight edge.
    constexpr double leastTurn = 1e-6;
    for (int i = 0; i < size_; ++i)
    {
        const Segment before = edge((i + size_ - 1) % size_);
        const Segment after = edge(i);
        if (cross(before.to - before.from, after.to - after.from) <
            -leastTurn * before.length() * after.length())
            return i;
    }
    return std::nullopt;
}

Polygon Polygon::clipped(const Line& line) const
{
    Polygon inside;
    for (int i = 0; i < size_; ++i)
    {
        const Segment side = edge(i);
        const double from = line.level(side.from);
        const double to = line.level(side.to);
        if (from <= 0)
            inside.add(side.from);
        if (from * to < 0)
            inside.add(side.at(from / (from - to)));
    }
    return inside;
}

Line Polygon::lineHolding(double share, const Point& normal) const
{
    std::array<double, capacity> levels{};
    double* const first = levels.data();
    std::transform(begin(), end(), first, [&](const Point& x) { return dot(normal, x); });
    std::partial_sort(first, first + size_, first + size_);
    const auto areaBelow = [&](double level) { return clipped({normal, level}).area(); };

    const double wanted = share * area();
    double below = 0;
    for (int i = 1; i < size_; ++i)
    {
        const double above = areaBelow(levels[i]);
        if (above > wanted)
        {
            // Between the levels of two corners, the area is a quadratic in the offset.
            const double middle = areaBelow((levels[i - 1] + levels[i]) / 2);
            const double a = 2 * (above + below - 2 * middle);
            const double b = above - below - a;
            const double rest = wanted - below;
            const double divisor = b + std::sqrt(std::max(0.0, b * b + 4 * a * rest));
            const double t = divisor > 0 ? std::clamp(2 * rest / divisor, 0.0, 1.0) : 0;
            return {normal, levels[i - 1] + t * (levels[i] - levels[i - 1])};
        }
        below = above;
    }
    return {normal, levels[size_ - 1]};
}

Segment Polygon::chord(const Line& line) const
{
    const Point nearest = *std::ranges::min_element(
        *this, {}, [&](const Point& x) { return std::abs(line.level(x)); });
    Segment result{nearest, nearest};
    std::array<bool, 2> isFound{};
    for (int i = 0; i < size_; ++i)
    {
        const Segment side = edge(i);
        const double from = line.level(side.from);
        const double to = line.level(side.to);
        if ((from < 0) == (to < 0))
            continue;
        const Point x = side.at(from / (from - to));
        Point& end = from < 0 ? result.from : result.to;
        if (!std::exchange(isFound[from < 0 ? 0 : 1], true) ||
            (cross(line.normal, x - end) < 0) == (from < 0))
            end = x;
    }
    return result;
}

// As the line sweeps the square, the area inside is a triangle, then grows linearly, then lacks
// a triangle. Both functions work on the smaller half and mirror the other.
double squareShareInside(const Line& line)
{
    const auto [small, large] = std::minmax({std::abs(line.normal[0]), std::abs(line.normal[1])});
    const double depth = (small + large) / 2 - std::abs(line.offset);
    double lesser = 0;
    if (depth > 0)
        lesser = depth < small ? depth * depth / (2 * small * large) : (depth - small / 2) / large;
    return line.offset < 0 ? lesser : 1 - lesser;
}

Line squareLineHolding(double share, const Point& normal)
{
    const auto [small, large] = std::minmax({std::abs(normal[0]), std::abs(normal[1])});
    const double lesser = std::max(0.0, std::min(share, 1 - share));
    const double depth = 2 * large * lesser < small ? std::sqrt(2 * small * large * lesser)
                                                    : large * lesser + small / 2;
    return {normal, std::copysign((small + large) / 2 - depth, share - 0.5)};
}

} // namespace meniscus
