#include <meniscus/wetting/arc/ArcWindows.hpp>

#include <boost/container/static_vector.hpp>

namespace meniscus
{
namespace
{

/// The arc may cross a cell whose middle is 0.71 away. The weight falls to zero over as much again,
/// so that another interface, two cells off, has no say.
constexpr double fullWidth = 0.8;

/// The cell of a wedge's tip may have its centroid this far behind the line. Another line's must
/// stay out of the first window, or its volume would draw the two lines past each other.
constexpr double tipOverhang = 0.5;
constexpr double leastReach = tipOverhang / 2;

double fade(double distance)
{
    return std::clamp(2 - distance / fullWidth, 0.0, 1.0);
}

double distanceFrom(const Arc& arc, const Point& x)
{
    return 2 * arc.level(x) / (1 + norm(arc.normal + arc.curvature * (x - arc.point)));
}

} // namespace

double ArcWindows::weightIn(int window, double length) const
{
    const double past = (length - middleOf(window)) / spacing;
    return window == 0 && past < 0 ? std::clamp(2 + length / reachBehind_, 0.0, 1.0)
                                   : std::max(0.0, 1 - std::abs(past));
}

/// What lies behind a thin solid must not count, so the cells are found by spreading from the site.
ArcWindows::ArcWindows(const ContactSite& site, double sense, double gapBehind)
    : site_(site), stride_(site.mesh().stride(1)), sense_(sense),
      reachBehind_(std::clamp((gapBehind - tipOverhang) / 2, leastReach, fullWidth))
{
    const Mesh<2>& mesh = site.mesh();
    boost::container::static_vector<Coordinates<2>, width * width> found{{0, 0}};
    isReached_[placeOf(0, 0)] = true;
    for (std::size_t next = 0; next < found.size(); ++next)
    {
        const Index cell = site.cell() + found[next][0] + found[next][1] * stride_;
        for (int side = 0; side < 4; ++side)
        {
            const int d = directionOf(side);
            const Index other = cell + outwardSign(side) * mesh.stride(d);
            Coordinates<2> at = found[next];
            at[d] += outwardSign(side);
            if (std::abs(at[d]) > far || isReached_[placeOf(at[0], at[1])] ||
                !site.heights.isUsable(other) || mesh.open(d)[std::max(cell, other)] == 0)
                continue;
            isReached_[placeOf(at[0], at[1])] = true;
            found.push_back(at);
        }
    }
}

/// Per cell. A flatter arc is a line, and its angle would be lost in rounding.
constexpr double leastCurvature = 1e-12;

auto ArcWindows::view(const Stretch& stretch, const Point& centre) const -> View
{
    const Arc& arc = stretch.arc;
    const Point x = centre + site_.mesh().walls().centroidOf(site_.cellAt(centre));
    const double ahead = dot(tangentOf(arc), x - arc.point);
    const double along = std::abs(arc.curvature) < leastCurvature
                             ? ahead
                             : std::atan2(arc.curvature * ahead,
                                          1 + arc.curvature * dot(arc.normal, x - arc.point)) /
                                   arc.curvature;
    return {stretch.length + along, fade(std::abs(distanceFrom(arc, x)))};
}

/// Behind its end the arc could come out of the solid again, where it means nothing.
Arc::Cut ArcWindows::cut(const Arc& arc, const CornerSplit& end, const Point& centre,
                         Index cell) const
{
    const Polygon& fluid = site_.alpha.polygon(cell);
    const Arc local = arc.seenFrom(centre);
    const CornerSplit split = end.seenFrom(centre);
    if (std::ranges::all_of(fluid, [&](const Point& x) { return split.wall.level(x) >= 0; }))
        return local.cut(fluid);
    Arc::Cut result = local.cut(split.before(fluid));
    result.area += split.firstPhaseBehind(fluid);
    return result;
}

double ArcWindows::excessIn(const Arc& arc, const CornerSplit& end, const Point& centre) const
{
    const Index cell = site_.cellAt(centre);
    return site_.alpha[cell] * site_.alpha.capacity(cell) - cut(arc, end, centre, cell).area;
}

auto ArcWindows::measure(const Stretch& stretch, const CornerSplit& end, int first, int count) const
    -> std::array<Sum, 3>
{
    const Arc& arc = stretch.arc;
    const Point tangent = tangentOf(arc);
    const VolumeFraction& alpha = site_.alpha;
    std::array<Sum, 3> sums{};
    const auto add = [&](const Point& centre, Index cell)
    {
        // Half a cell's diagonal.
        constexpr double clearance = 0.71;
        constexpr double farthest = 2 * fullWidth + clearance;
        // At a distance d outside the circle, the level is d (1 + k d / 2).
        const double level = arc.level(centre);
        const auto isBeyond = [&](double distance)
        {
            const double bent = std::copysign(distance, level) * arc.curvature;
            return bent > -1 && std::abs(level) > distance * (1 + bent / 2);
        };
        if (isBeyond(farthest) || (alpha[cell] == (level < 0 ? 1 : 0) && isBeyond(clearance) &&
                                   end.wall.level(centre) > clearance))
            return;
        const View seen = view(stretch, centre);
        std::array<double, 3> weights{};
        for (int k = 0; k < count; ++k)
            weights[k] = seen.nearness * weightIn(first + k, seen.length);
        if (weights[0] + weights[1] + weights[2] == 0)
            return;

        const Arc::Cut held = cut(arc, end, centre, cell);
        Sum own{alpha[cell] * alpha.capacity(cell) - held.area};
        for (const Segment& chord : held.chords())
        {
            // Simpson's rule, through the middle of the arc.
            const double length = chord.length();
            const Point middle = centre + chord.middle() - arc.point;
            const double sagitta = arc.curvature * length * length / 8;
            const double sixth = length * (1 + sagitta * arc.curvature / 3) / 6;
            for (const auto& [r, weight] :
                 {std::pair(centre + chord.from - arc.point, sixth),
                  {middle + sagitta * (arc.normal + arc.curvature * middle), 4 * sixth},
                  {centre + chord.to - arc.point, sixth}})
            {
                own.growth += weight * Vector<3>{1 + arc.curvature * dot(arc.normal, r),
                                                 -cross(arc.normal, r), -dot(r, r) / 2};
                own.cubic -= weight * dot(r, r) * dot(tangent, r) / 6;
                own.slide += weight * arc.curvature * dot(tangent, r);
            }
        }
        for (int k = 0; k < count; ++k)
        {
            sums[k].excess += weights[k] * own.excess;
            sums[k].squares += weights[k] * square(own.excess);
            sums[k].growth += weights[k] * own.growth;
            sums[k].cubic += weights[k] * own.cubic;
            sums[k].slide += weights[k] * own.slide;
        }
    };
    const double from = first == 0 ? -2 * fullWidth : middleOf(first - 1);
    const double to = middleOf(first + count);
    forEachNear(arc.pointAlong(tangent, (from + to) / 2 - stretch.length),
                std::hypot((to - from) / 2, 2 * fullWidth), add);
    return sums;
}

} // namespace meniscus
