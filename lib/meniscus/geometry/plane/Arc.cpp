#include <meniscus/geometry/plane/Arc.hpp>

#include <algorithm>
#include <utility>

namespace meniscus
{

namespace
{

/// The outline of what the disc and the polygon share goes from each point where it leaves the
/// polygon's edge to the next where it returns. Across a notch that way may lead backwards.
Arc::Cut cutByDisc(const Arc& arc, const Polygon& polygon)
{
    Arc::Cut cut;
    if (polygon.size() < 3)
        return cut;
    const Point base = *polygon.begin();
    double twiceArea = 0;
    // The last chord may close on the first point of entry.
    bool isOutside = false;
    Point exit;
    Point firstEntry;
    const auto addChord = [&](const Point& entry)
    {
        const double way = cross(arc.normal + arc.curvature * (exit - arc.point), entry - exit);
        twiceArea +=
            cross(exit - base, entry - base) +
            (way < 0 ? -2 : 2) * areaOverChord(arc.curvature, dot(entry - exit, entry - exit));
        if (cut.count < std::ssize(cut.segments))
            cut.segments[cut.count++] = {exit, entry};
        isOutside = false;
    };

    double before = arc.level(base);
    for (int i = 0; i < polygon.size(); ++i)
    {
        const Segment edge = polygon.edge(i);
        const double start = std::exchange(before, arc.level(edge.to));
        const double end = before;
        Segment inside = edge;
        if (start >= 0 || end >= 0)
        {
            // Along the edge, the level is a t^2 + b t + start.
            const Point along = edge.to - edge.from;
            const double a = arc.curvature / 2 * dot(along, along);
            // It dips by a / 4 at most.
            if (std::min(start, end) > a / 4)
                continue;
            const double b = dot(arc.normal + arc.curvature * (edge.from - arc.point), along);
            const double discriminant = b * b - 4 * a * start;
            if (start >= 0 && end >= 0 && !(b < 0 && -b < 2 * a && discriminant > 0))
                continue;
            const double q = std::abs(b) + std::sqrt(std::max(0.0, discriminant)) + 1e-300;
            if (start >= 0)
            {
                inside.from = edge.at(std::min(1.0, 2 * start / q));
                if (isOutside)
                    addChord(inside.from);
                else
                    firstEntry = inside.from;
            }
            if (end >= 0)
            {
                exit = inside.to = edge.at(b >= 0       ? std::min(1.0, -2 * start / q)
                                           : q >= 2 * a ? 1
                                                        : q / (2 * a));
                isOutside = true;
            }
        }
        twiceArea += cross(inside.from - base, inside.to - base);
    }
    if (isOutside)
        addChord(firstEntry);
    cut.area = twiceArea / 2;
    return cut;
}

} // namespace

Point Arc::pointAlong(const Point& tangent, double length) const
{
    const double half = curvature * length / 2;
    const double chord = half == 0 ? length : length * std::sin(half) / half;
    return point + chord * (std::cos(half) * tangent - std::sin(half) * normal);
}

[[gnu::flatten]] Arc::Cut Arc::cut(const Polygon& polygon) const
{
    const bool isDisc = curvature >= 0;
    Cut cut = cutByDisc(isDisc ? *this : Arc{point, -normal, -curvature}, polygon);
    if (!isDisc)
        cut.area = polygon.area() - cut.area;
    return cut;
}

Arc Arc::holding(const Polygon& polygon, double area, const Line& line, double curvature)
{
    // Enough for bisection alone to reach rounding, which is the second, in cells.
    constexpr int mostIterations = 60;
    constexpr double narrowest = 1e-15;
    // Over the chord's width: the step after this one would be rounding.
    constexpr double lastStep = 1e-6;
    // Within the polygon, the arc falls behind its tangent by this much at most.
    double reach = 0;
    for (const Point& corner : polygon)
        reach = std::max(reach, square(cross(line.normal, corner)));
    double low = line.offset + std::min(0.0, curvature * reach);
    double high = line.offset + std::max(0.0, curvature * reach);

    // A parabola with the segment's mean is the first guess.
    const Segment segment = polygon.chord(line);
    const double from = cross(line.normal, segment.from);
    const double to = cross(line.normal, segment.to);
    double offset = line.offset + curvature * (from * from + from * to + to * to) / 6;
    for (int iteration = 0; iteration < mostIterations && high - low > narrowest; ++iteration)
    {
        const Cut cut = Arc{offset * line.normal, line.normal, curvature}.cut(polygon);
        (cut.area < area ? low : high) = offset;
        // With signs, since a chord may span a notch, and another run back across it.
        double width = 0;
        for (const Segment& chord : cut.chords())
            width += cross(line.normal, chord.to - chord.from);
        width = std::abs(width);
        // Newton's error after a step is about the step's square over the width.
        const double step = width > 0 ? (area - cut.area) / width : 2;
        const bool isInside = offset + step >= low && offset + step <= high;
        offset = isInside ? offset + step : (low + high) / 2;
        if (isInside && std::abs(step) < lastStep * width)
            break;
    }
    return {offset * line.normal, line.normal, curvature};
}

} // namespace meniscus
