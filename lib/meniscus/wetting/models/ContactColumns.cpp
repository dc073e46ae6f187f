#include <meniscus/interface/NormalScheme.hpp>
#include <meniscus/wetting/lines/WallCurve.hpp>
#include <meniscus/wetting/models/ContactColumns.hpp>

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
        if (std::abs(offsetOf(count_)) > Heights::reach)
            return;
        const auto found = site.heights.column(site.cell(), upward_, offsetOf(count_), row);
        if (!found)
            return;
        const int low = found->first;
        const int high = found->last;

        // An interface that climbs this steeply is not the one that these columns suit.
        constexpr int tallest = 4;
        if (high - low >= tallest || low > row + tallest - 1 || high < row - tallest + 1)
            return;
        column = *found;
        ++count_;
        const Point normal = line.normal();
        const double slope = -way_ * dot(normal, upward_.across()) / dot(normal, upward_.up());
        row = slope > 0 ? std::max(low, high) : std::min(low, high);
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
            if (segment->wall != site_.segment.wall ||
                !site_.alpha.isMixed(segment->cell, VolumeFraction::wisp))
                break;
            const Coordinates<2> at = layout.coordinates(segment->cell);
            const Point centre{double(at[0] - home[0]), double(at[1] - home[1])};
            if (way_ * dot(centre - first, upward_.across()) < 0)
                first = centre;
        }
    }
    return first;
}

/// In cells: a few units of the last place of an offset.
constexpr double narrowestBracket = 1e-14;

/// The line that holds the first phase of column `k`, less `lack`.
Line ContactColumns::lineHolding(int k, const Point& normal, double lack) const
{
    const Heights::Column& column = this->column(k);
    const VolumeFraction& alpha = site_.alpha;
    const auto centreOf = [&](int row) { return upward_.at(offsetOf(k), row); };

    // The pure cells at both ends take part, so that nothing jumps when one becomes mixed.
    std::array<int, 8> rows{};
    int count = 0;
    double volume = 0;
    double room = 0;
    for (int row = column.first - 1; row <= column.last + 1; ++row)
        if (const Index cell = site_.cellAt(centreOf(row)); site_.heights.isUsable(cell))
        {
            rows.at(count++) = row;
            volume += alpha[cell] * alpha.capacity(cell);
            room += (1 - alpha[cell]) * alpha.capacity(cell);
        }
    volume -= std::clamp(lack, -room / 2, volume / 2);

    const auto excess = [&](double offset)
    {
        double sum = -volume;
        for (const int row : std::span(rows).first(count))
        {
            const Index cell = site_.cellAt(centreOf(row));
            const Line local = Line{normal, offset}.seenFrom(centreOf(row));
            sum += alpha.isCut(cell) ? alpha.polygon(cell).clipped(local).area()
                                     : squareShareInside(local);
        }
        return sum;
    };
    // Round a tight turn of the wall, the normal may point down the column.
    const auto [first, last] = std::minmax(
        {dot(normal, centreOf(column.first - 1)), dot(normal, centreOf(column.last + 1))});
    const double low = first - 1;
    const double high = last + 1;
    if (!(excess(low) < 0 && excess(high) > 0))
        return {normal, dot(normal, upward_.at(offsetOf(k), column.height))};
    std::uintmax_t iterations = 100;
    const auto [from, to] = boost::math::tools::toms748_solve(
        excess, low, high, [](double a, double b) { return b - a < narrowestBracket; }, iterations);
    return {normal, (from + to) / 2};
}

auto ContactColumns::departureIn(int k, ContactFit method) const -> Departure
{
    // A few steps usually do; an iteration that has not settled by then keeps its last.
    constexpr int mostIterations = 20;
    // In cells: keeps the step finite where the line lies on a column's side.
    constexpr double leastWidth = 1e-9;
    // In cells.
    constexpr double settled = 1e-11;
    const WallSegment& wall = site_.segment;
    const WallCurve curve(wall, start_.dryward);
    const double turn = curve.turn();

    constexpr double farthest = 4;
    const bool holdsVolumes = method == ContactFit::parabola;
    Departure result{};
    double& bending = result.secondDerivative;
    // The area between the parabola and its tangent in column `k`, for unit second derivative.
    double bulge = 0;
    double s = curve.lengthTo(start_.point);
    for (int iteration = 0; iteration < mostIterations; ++iteration)
    {
        result.wallNormal = rotated(wall.normal, turn * s);
        result.dryward = rotated(start_.dryward, turn * s);
        const double lack = bending * bulge;
        result.tangent = lineHolding(k, rotated(start_.normal(), turn * s), lack);
        const double step = -result.tangent.level(curve.pointAt(s)) / std::sin(start_.angle);
        const double turned = turn * (std::clamp(s + step, -farthest, farthest) - s);
        s = std::clamp(s + step, -farthest, farthest);
        result.point = curve.pointAt(s);

        // Newton's step for the bending, whose bulge lowers the tangent over `width`.
        const double width = std::max(leastWidth, distanceTo(k, result.point) + 0.5);
        const double crossed = std::min(width, 1.0);
        const double spread = square(width + 0.5) + (holdsVolumes ? 1.0 / 12 : 0);
        const double rise = height(k + 1) - heightOf(result.tangent, k + 1);
        bulge = holdsVolumes ? (std::pow(width, 3) - std::pow(width - crossed, 3)) / 6 : 0;
        bending = (rise - lack / crossed) / (spread / 2 - bulge / crossed);
        result.height = heightOf(result.tangent, k) +
                        (holdsVolumes ? bending * (square(width - 0.5) / 2 + 1.0 / 24) : 0);
        const Point tilt = -way_ * bending * (width - crossed / 2) * upward_.across();
        const Point& normal = result.tangent.normal;
        result.normal =
            holdsVolumes ? normalised(normal + dot(normal, upward_.up()) * tilt) : normal;
        if (std::abs(turned) + std::abs(bending * bulge - lack) < settled)
            break;
    }
    return result;
}

double ContactColumns::heightOf(const Line& line, int k) const
{
    return -line.level(upward_.at(offsetOf(k), 0)) / dot(line.normal, upward_.up());
}

HeightFit ContactColumns::parabolaAt(int k, double before, double here, double after) const
{
    return {upward_, upward_.at(offsetOf(k), here), way_ * (after - before) / 2,
            before + after - 2 * here};
}

HeightFit ContactColumns::parabolaOf(const Departure& departure, double along) const
{
    // Of the slope.
    constexpr double largestTurn = 0.25;
    const Point normal = departure.tangent.normal;
    const double slope = -dot(normal, upward_.across()) / dot(normal, upward_.up());
    // A shape far from a circle must not turn the slope round.
    const double turn =
        std::clamp(way_ * departure.secondDerivative * along, -largestTurn, largestTurn);
    HeightFit fit(upward_, departure.point, slope + turn, departure.secondDerivative);
    fit.normal = departure.normal;
    return fit;
}

void ContactColumns::govern(ContactLine& line, const Departure& departure, const HeightFit& tip,
                            const HeightFit& next) const
{
    line.point = departure.point;
    line.wallNormal = departure.wallNormal;
    line.dryward = departure.dryward;
    line.columnAxis = upward_.d;
    governColumn(line, 0, tip);
    governColumn(line, 1, next);
}

/// The wisps round the column go with it.
void ContactColumns::governColumn(ContactLine& line, int k, const HeightFit& fit) const
{
    const Point& normal = fit.normal;
    const Bend bounded{std::clamp(fit.bend.curvature, -sharpestBend, sharpestBend),
                       fit.bend.position};
    const Heights::Column& column = this->column(k);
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
    constexpr double tieBreak = 1e-6;
    const int last = site.previous != nullptr ? site.previous->columnAxis : -1;
    if (last >= 0 && std::abs(line.normal()[last]) > std::cos(steepestKept))
        return last;

    // At exactly 45 degrees, the choice must treat a drop's two ends as mirror images.
    return Upward::nearest(line.normal() + tieBreak * line.wallNormal).d;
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
                weights > 0
                    ? std::optional(
                          Bend{std::clamp(sum / weights, -sharpestBend, sharpestBend), line.point})
                    : std::nullopt,
                true);
}

} // namespace meniscus
