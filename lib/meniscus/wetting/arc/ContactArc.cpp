#include <meniscus/geometry/plane/LeastSquares.hpp>
#include <meniscus/interface/ArcHeights.hpp>
#include <meniscus/wetting/arc/ContactArc.hpp>

#include <cassert>

namespace meniscus
{
namespace
{

/// The largest changes in one iteration, of the place and of the curvature. A longer stride could
/// pass a resting place on a rough wall.
constexpr double longestMove = 0.35;
constexpr double longestBend = 0.3;
constexpr int mostIterations = 50;

/// A correction of the curvature below this share of the force leaves the force's sign as it is. A
/// move that takes back over this share of the last one has overshot.
constexpr double smallShare = 0.3;

/// A step this short ends the iteration: in cells, plus a share of the misfit, since an interface
/// that is no circle does not define its arc more closely.
constexpr double settledStep = 1e-7;
constexpr double settledShare = 1e-4;
/// An overshoot halves the steps, and they grow back more slowly, so no cycle can last.
constexpr double dampingRecovery = 1.5;

/// Added to the squares of derivatives, so that a window with no interface in it changes nothing.
constexpr double regularisation = 1e-4;

/// A line that was this near to the site's segment is sought from where it was.
constexpr double nearby = 2;

/// The least-squares solution of three equations, which stays small where they are singular.
Vector<3> solution(const std::array<Vector<3>, 3>& rows, const Vector<3>& values)
{
    LeastSquares fit(regularisation);
    for (int k = 0; k < 3; ++k)
        fit.add(1, rows[k], values[k]);
    return fit.solution();
}

/// Where the wall ends, the line's mirror image stands as far beyond.
double gapBehind(const ContactSite& site, const WallPath& path)
{
    const ContactLine* before = site.previous;
    if (before == nullptr)
        return site.gapBehind;
    const double place = path.placeOf(before->point, before->normal());
    const int behind = before->angle < 90 * degree ? 1 : -1;
    return std::min(site.gapBehind, 2 * path.distanceToEnd(place, behind));
}

} // namespace

ContactArc::ContactArc(const ContactSite& site, const WallCorners& corners, const ContactLine& line)
    : site_(site), path_(site, corners, line), windows_(site, path_.sense(), gapBehind(site, path_))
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
    int iteration = 0;
    for (; iteration < mostIterations; ++iteration)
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
        if (std::abs(atOnce) < smallShare * std::abs(force))
            (force > 0 ? low : high) = place;
        double move =
            std::clamp(force / std::max(slope, regularisation), -longestMove, longestMove);
        if (move * lastMove < -smallShare * square(lastMove))
            damping /= 2;
        else
            damping = std::min(1.0, dampingRecovery * damping);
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
        if (std::abs(move) + std::abs(bend) <
            settledStep + settledShare * std::sqrt(near.squares + far.squares))
            break;
    }
    if (iteration == mostIterations)
        countFallBack(site_.mesh().ranks().profile(), "contact arc not converged");
    moveTo(place, curvature);
    const Arc& arc = fits_[0].stretch.arc;
    fits_[0].position = arc.pointAlong(windows_.tangentOf(arc),
                                       along > 0 ? std::min(along, ArcWindows::middleOf(1)) : 0);
}

/// The circle that holds the volumes of a window and of its two neighbours. Newton's method starts
/// from the circle before, and takes a fixed number of steps, so it has no way to fail.
void ContactArc::fitFreely(int window)
{
    assert(window > 0 && window < std::ssize(fits_) && "the circle before is the start");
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

} // namespace meniscus
