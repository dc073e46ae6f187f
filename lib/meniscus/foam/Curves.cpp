#include <meniscus/foam/Curves.hpp>
#include <meniscus/geometry/plane/Plane.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

using Points = std::vector<Vector<3>>;

/// A piece then turns by a few degrees at most, unless the spline has a kink.
constexpr int piecesOfSplineSpan = 16;

/// Relative. An arc that leaves its chord by less is straight but for rounding.
constexpr double leastBow = 1e-9;

Points arcThrough(const Vector<3>& from, const Vector<3>& through, const Vector<3>& to)
{
    const Vector<3> a = through - from;
    const Vector<3> b = to - from;
    const Vector<3> normal = crossed(a, b);
    if (!(norm(normal) > leastBow * norm(a) * norm(b)))
        return {};
    const Vector<3> toCentre =
        crossed(dot(a, a) * b - dot(b, b) * a, normal) / (2 * dot(normal, normal));
    const Vector<3> sideways = crossed(normalised(normal), -toCentre);
    double turn = std::atan2(dot(b - toCentre, sideways), dot(b - toCentre, -toCentre));
    turn += turn > 0 ? 0 : 2 * std::numbers::pi;
    if (!std::isfinite(turn))
        return {};
    const int count = 2 + int(turn / degree);
    Points points;
    for (int k = 1; k < count; ++k)
        points.push_back(from + (1 - std::cos(turn * k / count)) * toCentre +
                         std::sin(turn * k / count) * sideways);
    return points;
}

/// A point of an arc that is given by its centre, or by its angle and axis.
Vector<3> middleOfArc(const Vector<3>& from, const Vector<3>& to, std::span<const Value> data)
{
    const Vector<3> middle = 0.5 * (from + to);
    if (data[0].isNumber())
        return middle + std::tan(data[0].number() * degree / 4) / 2 *
                            crossed(to - from, directionOf(data[1]));
    const Vector<3> centre = data[1].vector<3>();
    const double radius = (norm(from - centre) + norm(to - centre)) / 2;
    if (data[0].text() != "origin" || !(norm(middle - centre) > leastBow * radius))
        refuse(data[0].where(), "this arc: its origin does not say which way it goes");
    return centre + radius * normalised(middle - centre);
}

/// Catmull and Rom's, which goes on straight at its ends.
Points splineThrough(Points knots)
{
    knots.insert(knots.begin(), 2 * knots[0] - knots[1]);
    knots.push_back(2 * knots.back() - knots[knots.size() - 2]);
    Points points;
    for (std::size_t i = 1; i + 2 < knots.size(); ++i)
        for (int k = i == 1 ? 1 : 0; k < piecesOfSplineSpan; ++k)
        {
            const double s = double(k) / piecesOfSplineSpan;
            points.push_back(knots[i] + s * s * (3 - 2 * s) * (knots[i + 1] - knots[i]) +
                             s * square(1 - s) / 2 * (knots[i + 1] - knots[i - 1]) -
                             s * s * (1 - s) / 2 * (knots[i + 2] - knots[i]));
        }
    return points;
}

} // namespace

Points curveBetween(const Vector<3>& from, const Vector<3>& to, const Value& kind,
                    std::span<const Value> data)
{
    const std::string name = kind.text();
    if (name == "line" && data.empty())
        return {};
    if (name == "arc" && (data.size() == 1 || data.size() == 2))
        return arcThrough(from,
                          data.size() == 1 ? data[0].vector<3>() : middleOfArc(from, to, data), to);
    // A list may start with its length.
    if (!isAmong(name, "polyLine spline") || data.empty() ||
        data.size() != (data[0].isNumber() ? 2 : 1))
        refuse(
            kind.where(),
            fmt::format("this edge of the kind '{}'; only line, arc, polyLine and spline", name));
    Points points;
    for (const Value& point : data.back().list())
        points.push_back(point.vector<3>());
    if (name == "polyLine")
        return points;
    points.insert(points.begin(), from);
    points.push_back(to);
    return splineThrough(points);
}

} // namespace meniscus::foam
