#include "StressWatch.hpp"

#include "CaseRun.hpp"

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/interface/Areas.hpp>
#include <meniscus/interface/space/Areas3D.hpp>
#include <meniscus/wetting/Wetting.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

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

/// This rank's, in cells.
double areaOf(const Interface& interface)
{
    double area = 0;
    for (const InterfaceCell& item : interface.band())
        area += item.isOwn ? areaIn(interface, item) : 0;
    return area;
}

/// Of all that is reported of the contact lines, so that it is finite only if they are.
double sumOfLines(const Outputs& outputs)
{
    double sum = 0;
    if (outputs.wetting3D != nullptr)
        for (const Wetting3D::Crossing& line : outputs.wetting3D->crossingsOf(*outputs.interface3D))
            sum += line.angle + line.speed + norm(line.middle);
    else
        for (const ContactLine& line : outputs.wetting->lines())
            sum += line.angle + line.speed + norm(line.point);
    return sum;
}

} // namespace

template <int dim>
void StressWatch::follow(const Simulation& run)
{
    const auto& interface = *run.outputs().interfaceOf<dim>();
    overshoot_ = interface.largestOvershoot();
    if (run.steps() > 0)
        return;
    const BasicFluid<dim>& fluid = *run.find<BasicFluid<dim>>();
    naturalSpeed_ =
        std::max(run.measures().maxU, std::sqrt(fluid.sigma / std::ranges::min(fluid.densities) /
                                                interface.mesh().spacing()));
    if (const double area = areaOf(interface); area > 0)
        energyUnit_ = fluid.sigma * area * interface.mesh().faceArea();
    firstEnergy_ = energyOf(run);
}

void StressWatch::record(const Simulation& run)
{
    run.outputs().interface3D != nullptr ? follow<3>(run) : follow<2>(run);
    drift_ = std::max(drift_, std::abs(run.measures().volumeDrift));
    fastest_ = std::max(fastest_, run.measures().maxU / naturalSpeed_);
    if (energyUnit_)
        energyGain_ = std::max(energyGain_, (energyOf(run) - firstEnergy_) / *energyUnit_);

    double sum = run.measures().volumeDrift + norm(run.measures().centroidIn<3>()) +
                 sumOfLines(run.outputs());
    for (const double value : run.measures().more)
        sum += value;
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
