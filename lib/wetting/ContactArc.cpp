#include <meniscus/geometry/LeastSquares.hpp>
#include <meniscus/interface/ArcHeights.hpp>
#include <meniscus/wetting/ContactArc.hpp>

#include <boost/container/small_vector.hpp>

namespace meniscus
{
namespace
{

/// The largest changes in one iteration, of the place and of the curvature. A longer stride could
/// pass a resting place on a rough wall.
constexpr double longestMove = 0.35;
constexpr double longestBend = 0.3;
constexpr int mostIterations = 50;

/// Added to the squares of derivatives, so that a window with no interface in it changes nothing.
constexpr double regularisation = 1e-4;

/// How much a cell's excess of volume adds to its curvature. Windows see only sums, so nothing else
/// would undo a shift of volume within one.
constexpr double stiffness = 1;

/// A line that was this near to the site's segment is sought from where it was.
constexpr double nearby = 2;

/// In cells. An interface that lies flatter along the wall than this can hardly push along it.
constexpr double leastLeverage = 0.1;

/// The interface's normal times its length, as the faces that take the cell's curvature feel it.
Point forcedArea(const VolumeFraction& alpha, Index cell)
{
    const Mesh<2>& mesh = alpha.mesh();
    const double own = alpha.weightInForce(cell);
    Point area;
    for (const int d : {0, 1})
        for (const int way : {-1, 1})
        {
            const Index other = cell + way * mesh.stride(d);
            const double theirs = alpha.isMixed(other) ? alpha.weightInForce(other) : 0;
            area[d] += way * mesh.open(d)[std::max(cell, other)] * own / (own + theirs) *
                       (alpha[cell] - alpha[other]);
        }
    return area;
}

/// In cells. Where the arc has less than the first of one phase, a cell is drawn to the arc by this
/// share a step. An excess of over the last is no trace, but a body of its own.
constexpr double smallestTip = 0.05;
constexpr double sheddingRate = 0.5;
constexpr double largestTrace = 0.2;

Point centreOf(const GovernedCell& cell)
{
    return {double(cell.offset[0]), double(cell.offset[1])};
}

/// The least-squares solution of three equations, which stays small where they are singular.
Vector<3> solution(const std::array<Vector<3>, 3>& rows, const Vector<3>& values)
{
    LeastSquares fit(regularisation);
    for (int k = 0; k < 3; ++k)
        fit.add(1, rows[k], values[k]);
    return fit.solution();
}

} // namespace

ContactArc::ContactArc(const ContactSite& site, const WallCorners& corners, const ContactLine& line)
    : site_(site), path_(site, corners, line), windows_(site, path_.sense())
{
    fitAtWall(line);
    fitFreely(1);
    fitFreely(2);
}

void ContactArc::moveTo(double place, double curvature)
{
    station_ = path_.at(place);
    const Arc arc{station_.point, station_.normal, curvature};
    fits_[0] = {{arc, 0}, arc.point};
    const Point dryward = path_.drywardAround(station_);
    const Point sum = windows_.tangentOf(arc) - path_.sense() * leftOf(dryward);
    const Point ahead = norm(sum) > 0 ? normalised(sum) : windows_.tangentOf(arc);
    end_ = {{ahead, dot(ahead, arc.point)}, {dryward, dot(dryward, arc.point)}};
}

/// The curvature holds the second window's volume. What is then left over in the first is Young's
/// force, and the place follows it to the nearest zero. That is a minimum of the energy: so where
/// a rough wall has several, the line keeps to its own, and any jump is onwards.
void ContactArc::fitAtWall(const ContactLine& line)
{
    const ContactLine* before = site_.previous;
    const bool isKnown = before != nullptr && site_.segment.distanceTo(before->point) < nearby;
    double low = path_.lowest();
    double high = path_.highest();
    double place = std::clamp(isKnown ? path_.placeOf(before->point, before->normal())
                                      : path_.placeOf(line.point, line.normal()),
                              low, high);
    double curvature = isKnown ? before->curvature : 0;
    double along = 1;
    double damping = 1;
    double lastMove = 0;
    for (int iteration = 0; iteration < mostIterations; ++iteration)
    {
        moveTo(place, curvature);
        const ArcWindows::Stretch& stretch = fits_[0].stretch;
        const auto [near, far, unused] = windows_.measure(stretch, end_, 0, 2);
        const auto growthWithPlace = [&](const ArcWindows::Sum& sum)
        {
            return sum.growth[0] * dot(station_.velocity, station_.normal) +
                   sum.slide * dot(station_.velocity, windows_.tangentOf(stretch.arc)) +
                   sum.growth[1] * station_.turn;
        };
        const double perExcess = far.growth[2] / (square(far.growth[2]) + regularisation);
        const auto bendFor = [&](double excess)
        {
            return std::clamp(curvature + std::clamp(perExcess * excess, -longestBend, longestBend),
                              -sharpestArc, sharpestArc) -
                   curvature;
        };
        const double atOnce = bendFor(far.excess);
        const double force = near.excess - near.growth[2] * atOnce;
        const bool isBounded = std::abs(curvature + atOnce) >= sharpestArc;
        const double slope = growthWithPlace(near) -
                             (isBounded ? 0 : near.growth[2] * perExcess * growthWithPlace(far));

        // The force's sign is sure once the curvature has all but settled.
        if (std::abs(atOnce) < 0.3 * std::abs(force))
            (force > 0 ? low : high) = place;
        double move =
            std::clamp(force / std::max(slope, regularisation), -longestMove, longestMove);
        if (move * lastMove < -0.3 * square(lastMove))
            damping /= 2;
        else
            damping = std::min(1.0, 1.5 * damping);
        move *= damping;
        if (place + move < low || place + move > high)
            move = ((move < 0 ? low : high) - place) / 2;
        const double bend = bendFor(far.excess - growthWithPlace(far) * move);
        place += lastMove = move;
        curvature += bend;

        if (slope > 0)
            along = (far.cubic - growthWithPlace(far) * near.cubic / growthWithPlace(near)) /
                    (far.growth[2] - growthWithPlace(far) * near.growth[2] / growthWithPlace(near));
        // Each step gains several digits, but fewer if the interface is far from a circle.
        if (std::abs(move) + std::abs(bend) < 1e-7 + 1e-4 * std::sqrt(near.squares + far.squares))
            break;
    }
    moveTo(place, curvature);
    const Arc& arc = fits_[0].stretch.arc;
    fits_[0].position = arc.pointAlong(windows_.tangentOf(arc),
                                       along > 0 ? std::min(along, ArcWindows::middleOf(1)) : 0);
}

/// The circle that holds the volumes of a window and of its two neighbours. Newton's method starts
/// from the circle before, and takes a fixed number of steps, so it has no way to fail.
void ContactArc::fitFreely(int window)
{
    constexpr int steps = 2;
    constexpr double longestStep = 0.5;
    const auto& [last, length] = fits_[window - 1].stretch;
    const Point middle =
        last.pointAlong(windows_.tangentOf(last), ArcWindows::middleOf(window) - length);
    ArcWindows::Stretch stretch{{middle, last.normalAt(middle), last.curvature},
                                ArcWindows::middleOf(window)};
    Arc& arc = stretch.arc;
    double along = 0;
    for (int step = 0; step < steps; ++step)
    {
        const auto [a, b, c] = windows_.measure(stretch, end_, window - 1, 3);
        const std::array rows{a.growth, b.growth, c.growth};
        Vector<3> change = solution(rows, {a.excess, b.excess, c.excess});
        change = change / std::max(1.0, norm(change) / longestStep);
        arc = {arc.point + change[0] * arc.normal, rotated(arc.normal, change[1]),
               std::clamp(arc.curvature + change[2], -sharpestArc, sharpestArc)};
        along = std::clamp(solution(rows, {a.cubic, b.cubic, c.cubic})[2], -1.0, 1.0);
    }
    fits_[window] = {stretch, arc.pointAlong(windows_.tangentOf(arc), along)};
}

std::optional<GovernedCell> ContactArc::governed(const Point& centre) const
{
    const double length = windows_.view(fits_[1].stretch, centre).length;
    GovernedCell cell{{int(centre[0]), int(centre[1])}};
    Bend bend;
    double share = 0;
    for (int window = 0; window < std::ssize(fits_); ++window)
    {
        const auto& [stretch, position] = fits_[window];
        const Arc& arc = stretch.arc;
        double weight = ArcWindows::weightIn(window, length);
        weight *= weight > 0 ? windows_.view(stretch, centre).nearness : 0;
        if (weight == 0)
            continue;
        share += weight;
        const Point gradient = arc.normal + arc.curvature * (centre - arc.point);
        cell.normal += weight / std::max(norm(gradient), 1e-9) * gradient;
        cell.surplus += weight * windows_.excessIn(arc, end_, centre);
        bend.curvature += weight * arc.curvature;
        bend.position += weight * (position - centre);
        bend.normal += weight * arc.normalAt(position);
    }
    if (!(share > 0 && norm(cell.normal) > 0))
        return std::nullopt;
    cell.normal = normalised(cell.normal);
    cell.surplus /= share;
    cell.bend = {bend.curvature / share + stiffness * cell.surplus, bend.position / share,
                 bend.normal / share};
    cell.endsInterface = length < 1 && share > 0.5;
    cell.share = std::min(share, 1.0);
    cell.distance = norm(centre - station_.point);
    return cell;
}

/// Along the wall, the cells must feel just what the last circle would give them, plus Young's
/// force for the angle that it makes with the wall. Their curvatures come within a few per cent of
/// that, by where the line stands in its cell. The first window makes up the rest, or a drop's two
/// ends would push it along.
void ContactArc::balanceForce(std::span<GovernedCell> cells) const
{
    const Point dryward = end_.divide.normal;
    const Point wallNormal = -path_.sense() * leftOf(dryward);
    const Arc& last = fits_.back().stretch.arc;
    double lacking = dot(
        last.normal + last.curvature * (station_.point - last.point) - station_.normal, wallNormal);
    double leverage = 0;
    const auto inFirstWindow = [&](const GovernedCell& cell)
    { return ArcWindows::weightIn(0, windows_.view(fits_[1].stretch, centreOf(cell)).length); };
    for (const GovernedCell& cell : cells)
    {
        const double area = cell.share.value_or(0) *
                            dot(forcedArea(site_.alpha, site_.cellAt(centreOf(cell))), dryward);
        lacking -= (cell.bend.value_or(Bend{}).curvature - last.curvature) * area;
        leverage += inFirstWindow(cell) * area;
    }
    const double bend = std::clamp(lacking * leverage / (square(leverage) + square(leastLeverage)),
                                   -longestBend, longestBend);
    for (GovernedCell& cell : cells)
        if (cell.bend)
            cell.bend->curvature += bend * inFirstWindow(cell);
}

/// A cell's force and its fluxes both vanish with its share of a phase, so a trace would linger and
/// stir the fluid for ever. It goes straight to the neighbour that the arc cuts most evenly.
void ContactArc::shedTraces(std::span<GovernedCell> cells) const
{
    boost::container::small_vector<double, 32> scarcer;
    for (const GovernedCell& cell : cells)
    {
        const Index index = site_.cellAt(centreOf(cell));
        const double held = site_.alpha[index] * site_.alpha.capacity(index) - cell.surplus;
        scarcer.push_back(std::min(held, site_.alpha.capacity(index) - held));
    }
    for (std::size_t k = 0; k < cells.size(); ++k)
    {
        GovernedCell& cell = cells[k];
        std::size_t heir = k;
        for (std::size_t other = 0; other < cells.size(); ++other)
            if (scarcer[other] > scarcer[heir] &&
                norm(centreOf(cells[other]) - centreOf(cell)) < 1.5)
                heir = other;
        cell.heir = cells[heir].offset;
        const double share = std::clamp(1 - scarcer[k] / smallestTip, 0.0, 1.0) *
                             std::clamp(2 - 2 * std::abs(cell.surplus) / largestTrace, 0.0, 1.0);
        cell.surplus *= heir == k ? 0 : sheddingRate * share * cell.share.value_or(0);
    }
}

void ContactArc::govern(ContactLine& line) const
{
    line.point = station_.point;
    line.wall = station_.wall;
    line.wallNormal = station_.wallNormal;
    line.dryward = path_.sense() * leftOf(station_.wallNormal);
    line.angle = station_.angle;
    line.curvature = fits_[0].stretch.arc.curvature;
    line.isAtCorner = line.isStiff = station_.isAtCorner;
    if (path_.isNearConvexCorner(station_))
        line.split = end_;

    boost::container::small_vector<GovernedCell, 32> cells;
    windows_.forEachNear(fits_[1].stretch.arc.point, 4,
                         [&](const Point& centre, Index cell)
                         {
                             if (!site_.alpha.holdsInterface(cell))
                                 return;
                             if (const std::optional<GovernedCell> found = governed(centre))
                                 cells.push_back(*found);
                         });
    balanceForce({cells.data(), cells.size()});
    shedTraces({cells.data(), cells.size()});
    // Only a spray has more cells than there is room for. Those that count least are left out.
    if (cells.size() > line.governedCells.size())
        std::ranges::stable_sort(cells, std::greater(), &GovernedCell::share);
    line.governedCount = std::min(int(cells.size()), ContactLine::mostGoverned);
    std::copy_n(cells.begin(), line.governedCount, line.governedCells.begin());
}

} // namespace meniscus
