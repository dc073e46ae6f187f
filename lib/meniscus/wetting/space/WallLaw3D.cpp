#include <meniscus/wetting/space/WallLaw3D.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

/// In radians for each cell of travel. The interface's first point lies about half a cell from the
/// wall, so this keeps the line itself in place.
constexpr double stiffness = 2;
/// Of a running mean of the speed, in the times that viscosity takes to relax a cell.
constexpr double meanTime = 50;

} // namespace

WallLaw3D::WallLaw3D(std::unique_ptr<AngleLaw> law, const Grid<3>& grid, int wall)
    : law_(std::move(law)), grid_(grid), wall_(wall)
{
    if (law_->isConstant())
        constant_ = law_->limits({}).advancing;
    // A law that is wrong in itself shows before the run, even if no line is there yet.
    else if (wall < Cube<3>::sides)
        atRest(0.5 * (grid.origin + grid.lowerCorner(grid.cells)), 0);
}

/// The law is asked at the centres of cells, and interpolated. So an angle that jumps from place to
/// place does so over one cell, where a line can rest.
AngleLaw::Limits WallLaw3D::limitsAt(const Point3D& x, LineMotion motion) const
{
    AngleLaw::Limits sum{0, 0};
    for (int corner = 0; corner < 8; ++corner)
    {
        Point3D node;
        double weight = 1;
        for (int d = 0; d < 3; ++d)
        {
            const bool isHigh = (corner >> d & 1) != 0;
            if (wall_ < Cube<3>::sides && d == directionOf(wall_))
            {
                node[d] =
                    (outwardSign(wall_) > 0 ? grid_.lowerCorner(grid_.cells) : grid_.origin)[d];
                weight *= isHigh ? 0 : 1;
                continue;
            }
            const double place = (x[d] - grid_.origin[d]) / grid_.spacing - 0.5;
            const double below = std::floor(place);
            const double count = grid_.cells[d];
            const double cell = below + (isHigh ? 1 : 0);
            const double home = grid_.periodic[d] ? cell - count * std::floor(cell / count)
                                                  : std::clamp(cell, 0.0, count - 1);
            node[d] = grid_.origin[d] + (home + 0.5) * grid_.spacing;
            weight *= isHigh ? place - below : 1 - (place - below);
        }
        if (weight == 0)
            continue;
        motion.position = {node[0], node[1]};
        motion.z = node[2];
        const auto [receding, advancing] = law_->limits(motion);
        sum = {sum.receding + weight * receding, sum.advancing + weight * advancing};
    }
    return sum;
}

std::pair<double, double> WallLaw3D::follow(const Motion& motion, const Clock& clock,
                                            const Fluids& fluids) const
{
    // In radians.
    constexpr double closeEnough = 1e-10;
    constexpr int mostSteps = 30;
    const double ifPinned = motion.angle + stiffness * motion.travel;
    const double speedPerAngle =
        clock.deltaT > 0 ? grid_.spacing / (stiffness * clock.deltaT * std::sin(motion.angle)) : 0;
    // What the law makes of the speed that leaves this angle, less that angle. It falls as that
    // grows.
    const auto excessOver = [&](double angle)
    {
        const double speed = speedPerAngle * (ifPinned - angle);
        const auto [receding, advancing] =
            limitsAt(motion.position, {{},
                                       clock.time,
                                       fluids.slowness * speed,
                                       fluids.slowness * motion.meanSpeed,
                                       fluids.isFirstMoreViscous,
                                       speed,
                                       motion.meanSpeed});
        return std::min(std::max(ifPinned, receding), advancing) - angle;
    };

    // By the Illinois rule, between no slip and the slip that the law at rest would leave.
    double other = ifPinned;
    double atOther = excessOver(other);
    double angle = other + atOther;
    double excess = atOther != 0 ? excessOver(angle) : 0;
    for (int step = 0; step < mostSteps && std::abs(excess) > closeEnough && excess * atOther < 0;
         ++step)
    {
        const double next = angle + excess / (excess - atOther) * (other - angle);
        const double atNext = excessOver(next);
        if (atNext * excess < 0)
            std::tie(other, atOther) = std::pair(angle, excess);
        else
            atOther /= 2;
        std::tie(angle, excess) = std::pair(next, atNext);
    }
    angle = std::clamp(angle, AngleLaw::smallest, AngleLaw::largest);
    const double memory = meanTime * fluids.slowness * grid_.spacing;
    return {angle, clock.deltaT > 0
                       ? std::lerp(motion.meanSpeed, speedPerAngle * (ifPinned - angle),
                                   clock.deltaT / (clock.deltaT + memory))
                       : 0};
}

} // namespace meniscus
