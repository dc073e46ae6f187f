#include "StressWatch.hpp"

#include "CaseRun.hpp"

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/interface/Areas.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <fmt/core.h>

namespace meniscus::validation
{
namespace
{

constexpr double largestDrift = 1e-6;
constexpr double largestSpeedUp = 100;
/// Of a whole cell, in one sweep. Sweeps are bounded while no face passes over half a cell, but
/// the Courant number is a mean of faces. What they overshoot by goes to the neighbours.
constexpr double largestOvershoot = 0.2;

double energyOf(const Simulation& run)
{
    return columnOf(run, "kineticEnergy") + columnOf(run, "surfaceEnergy") +
           columnOf(run, "potentialEnergy");
}

} // namespace

void StressWatch::start(const Simulation& run)
{
    const Fluid& fluid = *run.find<Fluid>();
    const Interface& interface = *run.outputs().interface;
    naturalSpeed_ =
        std::max(run.measures().maxU, std::sqrt(fluid.sigma / std::ranges::min(fluid.densities) /
                                                interface.mesh().spacing()));
    double area = 0;
    for (const InterfaceCell& item : interface.band())
        area += item.isOwn ? areaIn(interface, item) : 0;
    if (area > 0)
        energyUnit_ = fluid.sigma * area * interface.mesh().faceArea();
    firstEnergy_ = energyOf(run);
}

void StressWatch::record(const Simulation& run)
{
    if (run.steps() == 0)
        start(run);
    overshoot_ = run.outputs().interface->largestOvershoot();
    drift_ = std::max(drift_, std::abs(run.measures().volumeDrift));
    fastest_ = std::max(fastest_, run.measures().maxU / naturalSpeed_);
    if (energyUnit_)
        energyGain_ = std::max(energyGain_, (energyOf(run) - firstEnergy_) / *energyUnit_);

    double sum = run.measures().volumeDrift + norm(run.measures().centroid);
    for (const double value : run.measures().more)
        sum += value;
    for (const ContactLine& line : run.outputs().wetting->lines())
        sum += line.angle + line.speed + norm(line.point);
    isFinite_ = isFinite_ && std::isfinite(sum);
}

std::string StressWatch::fault(bool hasDefaults, bool keepsVolume) const
{
    if (!isFinite_)
        return "a result is not finite";
    if (hasDefaults && fastest_ > largestSpeedUp)
        return fmt::format("the flow blows up to {:.2g} times its natural speed", fastest_);
    if (keepsVolume && drift_ > largestDrift)
        return fmt::format("the volume drifts by {:.2g}", drift_);
    if (hasDefaults && overshoot_ > largestOvershoot)
        return fmt::format("a sweep takes alpha {:.2g} beyond its bounds", overshoot_);
    return {};
}

} // namespace meniscus::validation
