#include <meniscus/flow/Mixture.hpp>
#include <meniscus/flow/fluids/CapillarySteps.hpp>
#include <meniscus/flow/fluids/FaceViscosity.hpp>
#include <meniscus/flow/fluids/JumpForce.hpp>
#include <meniscus/flow/fluids/VaryingTension.hpp>
#include <meniscus/fv/fvc.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// In cells, for one damped step.
constexpr double longestDampedTravel = 0.2;

/// From the median curvature: at a fresh start, that of the contact lines is far from the rest.
double typicalRadius(const Interface& interface)
{
    std::vector<double> curvatures;
    for (const InterfaceCell& item : interface.band())
        if (interface.isProper(item) && item.bend)
            curvatures.push_back(std::abs(item.bend->curvature));
    interface.mesh().ranks().gather(curvatures);
    std::ranges::sort(curvatures);
    return (interface.mesh().isAxisymmetric() ? 2 : 1) * interface.mesh().finest().spacing /
           (curvatures.empty() ? 0 : curvatures[curvatures.size() / 2]);
}

} // namespace

Mixture::Mixture(Simulation& run, TwoPhases& phases)
    : Fluid(run, phases.domain()), MeshFollower(phases.domain().mesh()), phases_(phases),
      mesh_(phases.domain().mesh()), jumps_(mesh_)
{
    sigma = run.dictionary()[sigmaKey].nonNegative();
    phases.setFluids(viscosities, sigma, (densities[0] - densities[1]) * potentialGravity);
    findLimits(sigma);
    update();
}

Mixture::~Mixture() = default;

/// `keep` then finds the force again.
void Mixture::followMesh()
{
    force.clear();
    forcedFaces_ = {};
}

ScalarField<2>& Mixture::tension()
{
    if (!varying_)
        varying_ = std::make_unique<VaryingTension>(phases_.interface());
    return varying_->field;
}

void Mixture::update()
{
    const Profile::Timer timer = mesh_.ranks().time("properties and forces");
    if (varying_)
        findLimits(varying_->largest());
    const ScalarField<2>& alpha = phases_.alpha();
    const auto mixed = [](const std::vector<double>& values, const auto& share)
    { return values[1] + (values[0] - values[1]) * share; };
    if (densities[0] != densities[1])
    {
        rho = mixed(densities, alpha);
        specificVolume = 1 / mixed(densities, fvc::interpolate(alpha));
    }
    if (viscosities[0] != viscosities[1])
    {
        mu = mixed(viscosities, fvc::interpolate(alpha));
        putPhasesInSeries(phases_.interface().alpha(), phases_.interface().band(),
                          {viscosities[0], viscosities[1]}, mu.stored());
        if (std::isfinite(longestUndampedStep()))
            cellMu = mixed(viscosities, alpha);
    }
    updateJumps();
    forceBy(jumps_);
}

void Mixture::forceBy(const BandValues& jumps)
{
    turnJumpsIntoForce(phases_.interface().alpha(), phases_.interface().band(), jumps, force,
                       forcedFaces_);
    for (const auto& [face, d, shift] : phases_.interface().faceShifts())
        force.data(d)[face] +=
            shift * (jumps[face - mesh_.stride(d)] - jumps[face]) / mesh_.finest().spacing;
    addForceAtOpenings();
    if (varying_)
        varying_->addMarangoniForce({viscosities[0], viscosities[1]}, force, forcedFaces_);
}

void Mixture::updateJumps()
{
    // A cell that the interface has just left has only its old jump.
    const std::span<const AlphaChange> changes = phases_.interface().changes();
    shifts_.clear();
    for (const AlphaChange& change : changes)
        shifts_.emplace_back(change.cell, jumps_[change.cell] * change.gain);

    const Band& band = phases_.interface().band();
    const double spacing = mesh_.finest().spacing;
    const double buoyancy = norm(potentialGravity) > 0 ? densities[0] - densities[1] : 0;
    jumps_.set(band,
               [&](const InterfaceCell& item)
               {
                   const Bend bend = item.bend.value_or(Bend{});
                   const double weight =
                       buoyancy == 0
                           ? 0
                           : buoyancy * head(mesh_.centre(item.cell) + spacing * bend.position);
                   return std::optional(
                       (varying_ ? varying_->at(item) : sigma) * bend.curvature / spacing - weight);
               });
    for (std::size_t i = 0; i < changes.size(); ++i)
        if (jumps_.has(changes[i].cell))
            shifts_[i].second = jumps_[changes[i].cell] * changes[i].gain;
}

void Mixture::shiftPressure(CellValues<2>& p) const
{
    for (const auto& [cell, shift] : shifts_)
        p.data()[cell] += shift;
}

/// A side's pressure is that of the phases which touch it. An interface between the last cell's
/// centre and the side keeps its jump, or it would pump fluid through the side for ever.
void Mixture::addForceAtOpenings()
{
    const Interface& interface = phases_.interface();
    for (int side = 0; side < 4; ++side)
        if (phases_.domain().side(side).pressure)
            for (const auto& [cell, face] : mesh_.boundaryFaces(side))
                if (const InterfaceCell* item = interface.band().at(cell); item && item->bend)
                {
                    const double jump = (varying_ ? varying_->at(*item) : sigma) *
                                        item->bend->curvature / mesh_.finest().spacing;
                    const double rise =
                        interface.shareAtSide(*item, side) - interface.alpha()[cell];
                    force.data(directionOf(side))[face] +=
                        outwardSign(side) * jump * rise / (mesh_.finest().spacing / 2);
                }
}

/// The error in a drop's volume is about the tolerance over the root of its number of cells.
double Mixture::pressureTolerance() const
{
    // Of a drop's volume, in one step.
    constexpr double volumeError = 1e-8;
    // Beyond these sizes, a tolerance would be out of reach, or too loose for the flow itself.
    constexpr double fewestCells = 1e-2;
    constexpr double mostCells = 1e4;
    return volumeError * std::sqrt(std::clamp(phases_.initialVolume() / mesh_.finest().cellVolume,
                                              fewestCells, mostCells));
}

void Mixture::findLimits(double largestSigma)
{
    undamped_ = damped_ = {};
    const double spacing = mesh_.finest().spacing;
    const double inertia = densities[0] + densities[1];
    const double buoyancy = std::abs(densities[0] - densities[1]) * norm(potentialGravity);
    const CapillarySteps capillary(inertia / 2, (viscosities[0] + viscosities[1]) / 2, largestSigma,
                                   spacing);
    const double gravityStep = std::sqrt(inertia * spacing / (2 * std::numbers::pi * buoyancy));
    undamped_.impose(viscousStep_, "viscosity");
    undamped_.impose(capillary.undamped, "surface tension", true);
    undamped_.impose(gravityStep, "gravity waves");

    damped_.impose(capillary.damped, "surface tension against viscosity", true);
    pinnedStep_ = capillary.pinned;
    damped_.impose(passageTime_, "viscosity");
    damped_.impose(gravityStep, "gravity waves");
    if (largestSigma == 0 || damped_.deltaT < CapillarySteps::leastGain * undamped_.deltaT)
    {
        damped_ = undamped_;
        undamped_ = {};
    }
}

void Mixture::limitStep(StepLimit& limit) const
{
    limit.impose(damped_.deltaT, damped_.cause, damped_.suitsRest);
    if (std::ranges::any_of(phases_.wetting().lines(), &ContactLine::isStiff))
        limit.impose(pinnedStep_, "surface tension at a pinned or dynamic contact line", true);
    limit.atStart = std::min(limit.atStart, undamped_.deltaT);
}

void Mixture::limitByMotion(double rate, StepLimit& limit) const
{
    limit.impose(std::max(undamped_.deltaT, longestDampedTravel / rate), "the interface's motion");
}

void Mixture::describe(const Log& log) const
{
    const double width = phases_.domain().passageWidth();
    const double radius = typicalRadius(phases_.interface());
    const bool isCurved = radius < 4 * width;
    const double length = isCurved ? radius : width;
    if (sigma == 0)
        return log.note("numbers      La = 0; Oh and Bo are infinite without surface tension");
    const double laplace = densities[0] * sigma * length / square(viscosities[0]);
    const double bond = std::abs(densities[0] - densities[1]) *
                        norm(potentialGravity + drivingGravity) * square(length) / sigma;
    log.note(
        fmt::format("numbers      La = {:.3g}, Oh = {:.3g}, Bo = {:.3g}, for {} and {} of {:.3g} m",
                    laplace, 1 / std::sqrt(laplace), bond, phases_.domain().phases().names[0],
                    isCurved ? "the interface's radius" : "a passage width", length));
}

void Mixture::keep(Archive& archive)
{
    if (varying_)
        archive.keep("sigma", varying_->field);
    if (archive.isLoading() && varying_)
        varying_->field.updateHalo();
    if (archive.isLoading())
        update();
    archive.keep("p.shifts", mesh_, shifts_);
}

} // namespace meniscus
