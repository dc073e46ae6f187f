#include <meniscus/interface/NormalScheme.hpp>
#include <meniscus/wetting/ContactColumns.hpp>

#include <boost/math/tools/toms748_solve.hpp>

namespace meniscus
{

ContactColumns::ContactColumns(const ContactSite& site, const ContactLine& line, int d)
    : site_(site), start_(line), upward_(Upward::along(d, line.normal())),
      way_(dot(line.departure(), upward_.across()) < 0 ? -1 : 1)
{
    const Point first = firstMixedWallCell();
    firstOffset_ = int(dot(first, upward_.across()));
    int row = int(dot(first, upward_.up()));
    for (Heights::Column& column : columns_)
    {
        const auto found = site.heights.column(site.cell(), upward_, offsetOf(count_), row);

        // An interface that climbs this steeply is not the one that these columns suit.
        constexpr int tallest = 4;
        if (!found || found->last - found->first >= tallest || found->first > row + tallest - 1 ||
            found->last < row - tallest + 1)
            return;
        column = *found;
        ++count_;
        const Point normal = line.normal();
        const double slope = -way_ * dot(normal, upward_.across()) / dot(normal, upward_.up());
        row = slope > 0 ? std::max(found->first, found->last) : std::min(found->first, found->last);
    }
}

/// The interface may pass through a wall cell beyond its contact line. Its first column is then
/// that of a wall cell further back.
Point ContactColumns::firstMixedWallCell() const
{
    const Layout<2>& layout = site_.mesh().layout();
    const std::vector<WallSegment>& segments = site_.mesh().walls().segments;
    const Coordinates<2> home = layout.coordinates(site_.cell());
    Point first;
    for (const auto link : {&WallSegment::previous, &WallSegment::next})
    {
        const WallSegment* segment = &site_.segment;
        for (int steps = 0; steps < 2 && segment->*link >= 0; ++steps)
        {
            segment = &segments[segment->*link];
            if (site_.mesh().fraction()[segment->cell] <= VolumeFraction::wisp)
                continue;
            if (segment->wall != site_.segment.wall || !site_.alpha.isMixed(segment->cell, VolumeFraction::wisp))
                break;
            const Coordinates<2> at = layout.coordinates(segment->cell);
            const Point centre{double(at[0] - home[0]), double(at[1] - home[1])};
            if (way_ * dot(centre - first, upward_.across()) < 0)
                first = centre;
        }
    }
    return first;
}

Line ContactColumns::lineHolding(int k, const Point& normal) const
{
    const Heights::Column& column = columns_[k];
    const VolumeFraction& alpha = site_.alpha;
    const auto centreOf = [&](int row) { return upward_.at(offsetOf(k), row); };
    if (column.last < column.first)
        return {normal, dot(normal, upward_.at(offsetOf(k), column.height))};

    // The pure cells at both ends take part, so that nothing jumps when one becomes mixed.
    std::array<int, 8> rows{};
    int count = 0;
    for (int row = column.first - 1; row <= column.last + 1; ++row)
        if (site_.heights.isUsable(site_.cellAt(centreOf(row))))
            rows.at(count++) = row;
    const auto excess = [&](double offset)
    {
        double sum = 0;
        for (const int row : std::span(rows).first(count))
        {
            const Index cell = site_.cellAt(centreOf(row));
            const Line local = Line{normal, offset}.seenFrom(centreOf(row));
            sum += alpha.isCut(cell) ? alpha.polygon(cell).clipped(local).area() : squareShareInside(local);
            sum -= alpha[cell] * alpha.capacity(cell);
        }
        return sum;
    };
    const double low = dot(normal, centreOf(rows[0])) - 1;
    const double high = dot(normal, centreOf(rows[count - 1])) + 1;
    std::uintmax_t iterations = 100;
    const auto [from, to] = boost::math::tools::toms748_solve(
        excess, low, high, [](double a, double b) { return b - a < 1e-14; }, iterations);
    return {normal, (from + to) / 2};
}

auto ContactColumns::straightIn(int k) const -> Straight
{
    // The wall is the circle through the ends of its segment, so its normal turns continuously.
    const WallSegment& wall = site_.segment;
    const double kappa = wall.curvature;
    const Point crown = wall.middle() + kappa * square(wall.length()) / 8 * wall.normal;
    const double turn = cross(wall.normal, start_.dryward) * kappa;
    const auto pointAt = [&](double s)
    {
        const double chord = kappa == 0 ? s : 2 * std::sin(kappa * s / 2) / kappa;
        return crown + chord * rotated(start_.dryward, turn * s / 2);
    };

    constexpr double farthest = 4;
    Straight straight{};
    double s = dot(start_.point - crown, start_.dryward);
    for (int iteration = 0; iteration < 30; ++iteration)
    {
        straight.wallNormal = rotated(wall.normal, turn * s);
        straight.dryward = rotated(start_.dryward, turn * s);
        straight.line = lineHolding(k, rotated(start_.normal(), turn * s));
        const double step = -straight.line.level(pointAt(s)) / std::sin(start_.angle);
        const double next = std::clamp(s + step, -farthest, farthest);
        if (std::abs((std::exchange(s, next) - next) * kappa) < 1e-13)
            break;
    }
    straight.point = pointAt(s);
    return straight;
}

double ContactColumns::heightOf(const Line& line, int k) const
{
    return -line.level(upward_.at(offsetOf(k), 0)) / dot(line.normal, upward_.up());
}

HeightFit ContactColumns::parabolaAt(int k, double before, double here, double after) const
{
    return {upward_, upward_.at(offsetOf(k), here), way_ * (after - before) / 2, before + after - 2 * here};
}

HeightFit ContactColumns::parabolaFrom(const Straight& straight, int k) const
{
    const Point normal = straight.line.normal;
    const double distance = std::max(0.5, distanceTo(k, straight.point));
    return {upward_, straight.point, -dot(normal, upward_.across()) / dot(normal, upward_.up()),
            2 * (height(k) - heightOf(straight.line, k)) / square(distance)};
}

void ContactColumns::govern(ContactLine& line, int k, const Point& normal, const Bend& bend) const
{
    const Bend bounded{std::clamp(bend.curvature, -1.5, 1.5), bend.position};
    const Heights::Column& column = columns_[k];
    for (int row = column.first - 1; row <= column.last + 1; ++row)
        line.govern(upward_.at(offsetOf(k), row), normal, bounded,
                    k == 0 && row >= column.first && row <= column.last);
    for (int row = column.first; k == 0 && row <= column.last; ++row)
        if (const Point centre = upward_.at(offsetOf(-1), row);
            !site_.alpha.isMixed(site_.cellAt(centre), VolumeFraction::wisp))
            line.govern(centre, normal, bounded, false);
}

int columnAxis(const ContactSite& site, const ContactLine& line)
{
    constexpr double steepestKept = 52 * degree;
    const int last = site.previous != nullptr ? site.previous->columnAxis : -1;
    if (last >= 0 && std::abs(line.normal()[last]) > std::cos(steepestKept))
        return last;
    return Upward::nearest(line.normal()).d;
}

void fitCircleToNeighbours(const ContactSite& site, ContactLine& line)
{
    const VolumeFraction& alpha = site.alpha;
    const Point normal = line.normal();
    double sum = 0;
    double weights = 0;
    for (int k = 0; k < 25; ++k)
    {
        const int row = k / 5 - 2;
        const Point centre{double(k % 5 - 2), double(row)};
        const Index cell = site.cellAt(centre);
        if (cell == site.cell() || !site.heights.isUsable(cell) || !alpha.holdsInterface(cell))
            continue;
        const Point there = blockNormal(alpha, cell);
        const Segment segment = alpha.polygon(cell).chord(alpha.lineIn(cell, there));
        const Point r = centre + segment.middle() - line.point;
        const double curvature = -2 * dot(normal, r) / std::max(dot(r, r), 1.0);

        // Points count by how near they are, and how well the circle arrives with their normal.
        const double match = dot(normalised(normal + curvature * r), there);
        const double weight = segment.length() * std::exp(2 * match - dot(r, r) / 2);
        sum += weight * curvature;
        weights += weight;
    }
    line.govern({}, normal,
                weights > 0 ? std::optional(Bend{std::clamp(sum / weights, -1.5, 1.5), line.point}) : std::nullopt,
                true);
}

} // namespace meniscus
