#include <meniscus/interface/NormalScheme.hpp>
#include <meniscus/wetting/lines/LineSolver.hpp>
#include <meniscus/wetting/lines/Roots.hpp>

namespace meniscus
{
namespace
{

/// Of a running mean of the speed, in the times that viscosity takes to relax a cell.
constexpr double meanTime = 50;

/// How much more the interface bends at its end than further on.
double kinkOf(const ContactLine& line)
{
    const GovernedCell* nearest = nullptr;
    const GovernedCell* farthest = nullptr;
    const auto away = [&](const GovernedCell* cell)
    {
        return norm(Point{double(cell->offset[0]), double(cell->offset[1])} + cell->bend->position -
                    line.point);
    };
    for (const GovernedCell& cell : line.governed())
        if (cell.bend)
        {
            nearest = nearest == nullptr || away(&cell) < away(nearest) ? &cell : nearest;
            farthest = farthest == nullptr || away(&cell) > away(farthest) ? &cell : farthest;
        }
    return nearest == nullptr ? 0 : nearest->bend->curvature - farthest->bend->curvature;
}

/// Roughly, the interface's normal round a point.
Point normalNear(const ContactSite& site, const Point& x)
{
    Point sum;
    for (int j = -2; j <= 2; ++j)
        for (int i = -2; i <= 2; ++i)
        {
            const Point centre{std::round(x[0]) + i, std::round(x[1]) + j};
            if (const Index cell = site.cellAt(centre);
                site.heights.isUsable(cell) &&
                site.alpha.holdsInterface(cell, VolumeFraction::wisp))
                sum += blockNormal(site.alpha, cell);
        }
    return sum;
}

} // namespace

void LineSolver::fit(const Face& face, double angle)
{
    const WallSegment& segment = face.segment;
    line_ = {segment.wall, site_.mesh().layout().coordinates(segment.cell)};
    line_.angle = angle;
    line_.wallNormal = segment.normal;
    line_.dryward = face.dryward;
    const Line straight = site_.alpha.lineIn(segment.cell, line_.normal());
    const double along = -straight.level(segment.middle()) / std::sin(angle);
    line_.point = segment.middle() + std::clamp(along, -1.0, 1.0) * face.dryward;
    line_.split = face.corner ? std::optional(face.corner->split) : std::nullopt;
    model_.fit({site_.alpha, site_.heights, segment, before_, face.corner, site_.wallAngles,
                site_.gapBehind},
               line_);
}

/// How far the last fit has moved along the wall since the step before, in cells.
double LineSolver::slipOfLine() const
{
    const Mesh<2>& mesh = site_.mesh();
    const Point x = mesh.centre(site_.cell()) + mesh.finest().spacing * line_.point;
    const Point carried = context_.clock.deltaT / mesh.finest().spacing *
                          context_.wallVelocity(line_.wall, x, line_.wallNormal,
                                                context_.clock.time - context_.clock.deltaT / 2);
    return dot(line_.point - before_->point - before_->toAnchor - carried, line_.dryward);
}

LineMotion LineSolver::motionAt(const Point& point, double speed) const
{
    const double meanSpeed = before_ != nullptr ? before_->meanSpeed : 0;
    return {site_.mesh().centre(site_.cell()) + site_.mesh().finest().spacing * point,
            context_.clock.time,
            context_.slowness * speed,
            context_.slowness * meanSpeed,
            context_.isFirstMoreViscous,
            speed,
            meanSpeed};
}

void LineSolver::solveOn(const Face& face)
{
    // A wall that has turned by more since the last step has a corner.
    constexpr double largestTurn = 20 * degree;
    const AngleLaw::Limits resting = law_.limits(motionAt(face.segment.middle(), 0));
    if (law_.isConstant())
        return fit(face, resting.advancing);
    if (before_ == nullptr)
    {
        // A new line takes the angle that the interface has, as far as the law allows.
        nearestZero(
            [&](double angle)
            {
                fit(face, angle);
                const auto [low, high] = law_.limits(motionAt(line_.point, 0));
                return angle - std::clamp(angle - kinkOf(line_), low, high);
            },
            (resting.receding + resting.advancing) / 2, AngleLaw::smallest, AngleLaw::largest);
        return;
    }

    // The interface keeps its direction if the line has come round a corner.
    const Point normal = before_->normal();
    const double start =
        dot(before_->wallNormal, face.segment.normal) > std::cos(largestTurn)
            ? before_->angle
            : std::atan2(std::abs(dot(normal, face.dryward)), dot(normal, face.segment.normal));
    if (!endsStep_)
        return fit(face, std::clamp(start, AngleLaw::smallest, AngleLaw::largest));

    // Between the limits the residual is the slip alone, and beyond them the error in the angle.
    const double toSpeed = site_.mesh().finest().spacing / context_.clock.deltaT;
    bool isHeld = false;
    int fits = 0;
    nearestZero(
        [&](double angle)
        {
            fit(face, angle);
            ++fits;
            const double slip = slipOfLine();
            const auto [low, high] = law_.limits(motionAt(line_.point, slip * toSpeed));
            isHeld = angle + slip > low && angle + slip < high;
            return angle - std::clamp(angle + slip, low, high);
        },
        start, AngleLaw::smallest, AngleLaw::largest);
    line_.isStiff = line_.isStiff || isHeld || fits > 2;
    line_.toAnchor = isHeld ? -slipOfLine() * line_.dryward : Point{};
}

/// The plane through the corner whose normal has turned this far from the wetted face's.
LineSolver::Face LineSolver::faceAt(const Corner& corner, double turn, const Point& start) const
{
    const int wet = dot(dryward_, site_.segment.tangent()) > 0 ? 0 : 1;
    const double sense = wet == 0 ? -1 : 1;
    const Point normal = rotated(corner.normals[wet], sense * turn);
    const Point dryward = sense * leftOf(normal);
    const Point middle =
        corner.point + dot(site_.segment.middle() - corner.point, dryward) * dryward;
    const Point half = -0.5 * leftOf(normal);
    const Point across = sense * leftOf(normalised(corner.normals[0] + corner.normals[1]));
    return {{{middle - half, middle + half}, site_.cell(), site_.segment.wall, normal},
            dryward,
            {{{{normal, dot(normal, corner.point)}, {across, dot(across, corner.point)}}, start}}};
}

/// Turns the interface about the corner. Returns 0 if Gibbs's condition holds it there, -1 if it
/// falls back on to the wetted face, and 1 if it goes on.
int LineSolver::solveAtCorner(const Corner& corner)
{
    // In cells: on the face, for a law that changes at the corner.
    constexpr double justBeside = 1e-6;
    const Face wet = faceAt(corner, 0, corner.point);
    const auto limitsOn = [&](double turn, double way)
    {
        return law_.limits(
            motionAt(corner.point + justBeside * way * faceAt(corner, turn, {}).dryward, 0));
    };
    const double lowest = limitsOn(0, -1).receding;
    const double highest = std::max(lowest, corner.turn() + limitsOn(corner.turn(), 1).advancing);
    const auto lag = [&](double angle)
    {
        // The plane stands as square to the interface as the solid allows.
        const double turn = std::clamp(angle - 90 * degree, 0.0, corner.turn());
        const Face face = faceAt(corner, turn, corner.point);
        fit(face, angle - turn);
        return dot(corner.point - line_.point, face.dryward);
    };

    const Point normal = before_ != nullptr ? before_->normal() : normalNear(site_, corner.point);
    double angle = (lowest + highest) / 2;
    angle += std::remainder(std::atan2(dot(normal, wet.dryward), dot(normal, wet.segment.normal)) -
                                angle,
                            2 * std::numbers::pi);
    if (endsStep_ || before_ == nullptr)
        angle = nearestZero(lag, angle, lowest, highest);
    else
        lag(angle = std::clamp(angle, lowest, highest));

    const double beyond = dot(line_.point - corner.point, line_.dryward);
    line_.point = corner.point;
    line_.wallNormal = wet.segment.normal;
    line_.dryward = wet.dryward;
    line_.angle = angle;
    line_.isAtCorner = line_.isStiff = true;
    return angle == lowest && beyond < 0 ? -1 : angle == highest && beyond > 0 ? 1 : 0;
}

/// The line is on the wetted face, at the corner or on the dry face. It is sought first where it
/// was.
void LineSolver::solveBeside(const Corner& corner)
{
    // In cells.
    constexpr double samePoint = 1e-6;
    const Point start = before_ != nullptr ? before_->point : site_.segment.middle();
    const auto isOnFace = [&](int place)
    {
        const double turn = place < 0 ? 0 : corner.turn();
        const Point dryward = faceAt(corner, turn, {}).dryward;
        const double away = std::max(0.0, place * dot(start - corner.point, dryward));
        solveOn(faceAt(corner, turn, corner.point + place * away * dryward));
        return place * dot(line_.point - corner.point, dryward) >= 0;
    };
    const int was = faceAt(corner, 0, {}).corner->split.divide.level(start) < 0 ? -1 : 1;
    const bool wasPinned =
        before_ != nullptr && before_->isAtCorner && norm(start - corner.point) < samePoint;
    if (!wasPinned && isOnFace(was))
        return;
    if (const int place = solveAtCorner(corner); place != 0)
        isOnFace(place);
}

ContactLine LineSolver::solve(const std::optional<Corner>& corner)
{
    if (corner)
        solveBeside(*corner);
    else
        solveOn({site_.segment, dryward_});
    if (before_ != nullptr && endsStep_)
    {
        const double deltaT = context_.clock.deltaT;
        const double toSpeed = site_.mesh().finest().spacing / deltaT;
        line_.speed = dot(line_.point - before_->point, line_.dryward) * toSpeed;
        if (!law_.isConstant())
            line_.meanSpeed = std::lerp(
                before_->meanSpeed, slipOfLine() * toSpeed,
                deltaT / (deltaT + meanTime * context_.slowness * site_.mesh().finest().spacing));
    }
    return line_;
}

} // namespace meniscus
