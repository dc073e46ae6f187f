#include <meniscus/flow/Mixture.hpp>
#include <meniscus/flow/fluids/CapillarySteps.hpp>
#include <meniscus/flow/fluids/FaceViscosity.hpp>
#include <meniscus/flow/fluids/JumpForce.hpp>
#include <meniscus/fv/fvc.hpp>
#include <meniscus/interface/BasicInterface.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// In cells, for one damped step.
constexpr double longestDampedTravel = 0.2;

/// From the median curvature: at a fresh start, that of the contact lines is far from the rest.
template <int dim>
double typicalRadius(const BasicInterface<dim>& interface)
{
    std::vector<double> curvatures;
    for (const auto& item : interface.band())
        if (interface.isProper(item) && item.bend)
            curvatures.push_back(std::abs(item.bend->curvature));
    interface.mesh().ranks().gather(curvatures);
    std::ranges::sort(curvatures);
    return (interface.mesh().isAxisymmetric() || dim > 2 ? 2 : 1) *
           interface.mesh().finest().spacing /
           (curvatures.empty() ? 0 : curvatures[curvatures.size() / 2]);
}

/// Sets a coefficient in these cells, or on their faces and on `faces`.
template <int dim, Site site, int halo, class Faces, class Value>
void assignAround(std::span<const Index> cells, const Faces& faces,
                  Coefficient<dim, site, halo>& coefficient, const Value& value)
{
    const Mesh<dim>& mesh = coefficient.mesh();
    for (int d = 0; d < coefficient.parts; ++d)
        vectorised(
            [&, to = coefficient.stored().data(d), at = value.bind(d), s = mesh.stride(d)]
            {
                for (const Index cell : cells)
                    to[cell] = at(cell);
                if constexpr (site == Site::face)
                {
                    for (const Index cell : cells)
                        to[cell + s] = at(cell + s);
                    for (const Index face : faces[d])
                        to[face] = at(face);
                }
            });
    if (halo > 0)
        mesh.layout().fillMirrored(coefficient.stored().data(), halo);
}

} // namespace

template <int dim>
BasicMixture<dim>::BasicMixture(Simulation& run, const BasicDomain<dim>& domain,
                                const BasicTwoPhases<dim>& phases,
                                const BasicInterface<dim>& interface)
    : BasicFluid<dim>(run, domain), MeshFollower(domain.mesh()), mesh_(domain.mesh()),
      domain_(domain), interface_(interface), initialVolume_(phases.initialVolume()), jumps_(mesh_)
{
    sigma = run.dictionary()[sigmaKey].nonNegative();
    findLimits(sigma);
}

/// `keep` then finds the force again.
template <int dim>
void BasicMixture<dim>::followMesh()
{
    force.clear();
    forcedFaces_ = {};
}

template <int dim>
template <class Assign>
void BasicMixture<dim>::mixProperties(const Assign& assign)
{
    const ScalarField<dim>& alpha = interface_.alpha().field;
    const auto mixed = [](const std::vector<double>& values, const auto& share)
    { return values[1] + (values[0] - values[1]) * share; };
    if (densities[0] != densities[1])
    {
        assign(rho, mixed(densities, alpha));
        assign(specificVolume, 1 / mixed(densities, fvc::interpolate(alpha)));
    }
    if (viscosities[0] != viscosities[1])
    {
        assign(mu, mixed(viscosities, fvc::interpolate(alpha)));
        putPhasesInSeries(interface_.alpha(), interface_.band(), {viscosities[0], viscosities[1]},
                          mu.stored());
        if (std::isfinite(longestUndampedStep()))
            assign(cellMu, mixed(viscosities, alpha));
    }
}

template <int dim>
void BasicMixture<dim>::update()
{
    const Profile::Timer timer = mesh_.ranks().time("properties and forces");
    if (const std::optional<double> largest = largestTension())
        findLimits(*largest);
    mixProperties([](auto& coefficient, const auto& value) { coefficient = value; });
    updateJumps();
    forceBy(jumps_);
}

/// It must round as `update` does, or a resumed run would differ.
template <int dim>
void BasicMixture<dim>::followAdvection()
{
    // Between levels, a change in one cell reaches the halo's interpolated values.
    if (mesh_.hasLevels() || largestTension())
        return update();
    const Profile::Timer timer = mesh_.ranks().time("properties and forces");
    const BasicBand<dim>& band = interface_.band();
    stirred_.clear();
    for (const AlphaChange& change : interface_.changes())
        stirred_.push_back(change.cell);
    visitEach(band.seams(),
              [&](Index cell)
              {
                  if (band.isOwn(cell))
                      stirred_.push_back(cell);
              });
    mixProperties([this](auto& coefficient, const auto& value)
                  { assignAround(stirred_, forcedFaces_, coefficient, value); });
    updateJumps();
    forceBy(jumps_);
}

template <int dim>
void BasicMixture<dim>::forceBy(const BasicBandValues<dim>& jumps)
{
    turnJumpsIntoForce(interface_.alpha(), interface_.band(), jumps, force, forcedFaces_);
    shiftForce(jumps);
    addForceAtOpenings();
    addTangentialForce(forcedFaces_);
}

template <int dim>
void BasicMixture<dim>::updateJumps()
{
    // A cell that the interface has just left has only its old jump.
    const std::span<const AlphaChange> changes = interface_.changes();
    shifts_.clear();
    for (const AlphaChange& change : changes)
        shifts_.emplace_back(change.cell, jumps_[change.cell] * change.gain);

    const BasicBand<dim>& band = interface_.band();
    const double spacing = mesh_.finest().spacing;
    const double buoyancy = norm(potentialGravity) > 0 ? densities[0] - densities[1] : 0;
    jumps_.set(band,
               [&](const auto& item)
               {
                   const auto bend = item.bend.value_or(BasicBend<dim>{});
                   const double weight = buoyancy == 0
                                             ? 0
                                             : buoyancy * this->head(mesh_.centre(item.cell) +
                                                                     spacing * bend.position);
                   return std::optional(tensionAt(item) * bend.curvature / spacing - weight);
               });
    for (std::size_t i = 0; i < changes.size(); ++i)
        if (jumps_.has(changes[i].cell))
            shifts_[i].second = jumps_[changes[i].cell] * changes[i].gain;
}

template <int dim>
void BasicMixture<dim>::shiftPressure(CellValues<dim>& p) const
{
    for (const auto& [cell, shift] : shifts_)
        p.data()[cell] += shift;
}

/// A side's pressure is that of the phases which touch it. An interface between the last cell's
/// centre and the side keeps its jump, or it would pump fluid through the side for ever.
template <int dim>
void BasicMixture<dim>::addForceAtOpenings()
{
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (domain_.side(side).pressure)
            for (const auto& [cell, face] : mesh_.boundaryFaces(side))
                if (const auto* item = interface_.band().at(cell); item && item->bend)
                {
                    // The side's pressure is already less the weight of the cell's phases.
                    const double jump =
                        jumps_[cell] + (densities[0] - densities[1]) *
                                           this->head(mesh_.faceCentroid(face, directionOf(side)));
                    const double rise =
                        interface_.shareAtOpening(*item, side) - interface_.alpha()[cell];
                    force.data(directionOf(side))[face] +=
                        outwardSign(side) * jump * rise / (mesh_.finest().spacing / 2);
                }
}

/// The error in a drop's volume is about the tolerance over the root of its number of cells.
template <int dim>
double BasicMixture<dim>::pressureTolerance() const
{
    // Of a drop's volume, in one step.
    constexpr double volumeError = 1e-8;
    // Beyond these sizes, a tolerance would be out of reach, or too loose for the flow itself.
    constexpr double fewestCells = 1e-2;
    constexpr double mostCells = 1e4;
    return volumeError * std::sqrt(std::clamp(initialVolume_ / mesh_.finest().cellVolume,
                                              fewestCells, mostCells));
}

template <int dim>
void BasicMixture<dim>::findLimits(double largestSigma)
{
    const double spacing = mesh_.finest().spacing;
    const double inertia = densities[0] + densities[1];
    const double buoyancy = std::abs(densities[0] - densities[1]) * norm(potentialGravity);
    const CapillarySteps capillary(inertia / 2, (viscosities[0] + viscosities[1]) / 2, largestSigma,
                                   spacing);
    const double gravityStep = std::sqrt(inertia * spacing / (2 * std::numbers::pi * buoyancy));
    const auto plain = [&](double capillaryStep)
    {
        StepLimit limit;
        limit.impose(this->viscousStep_, "viscosity");
        limit.impose(capillaryStep, "surface tension", true);
        limit.impose(gravityStep, "gravity waves");
        return limit;
    };
    const auto damped =
        [&](double capillaryStep, std::string_view cause = "surface tension against viscosity")
    {
        StepLimit limit;
        limit.impose(capillaryStep, cause, true);
        limit.impose(this->passageTime_, "viscosity");
        limit.impose(gravityStep, "gravity waves");
        return limit;
    };

    undamped_ = plain(capillary.undamped);
    longest_ = {damped(capillary.pinned, "surface tension at a pinned or dynamic contact line"),
                damped(capillary.damped), damped(capillary.damped)};
    if (largestSigma == 0 ||
        damped(capillary.damped).deltaT < CapillarySteps::leastGain * undamped_.deltaT)
    {
        longest_ = {undamped_, undamped_, plain(capillary.undampedWithArcs)};
        undamped_ = {};
    }
}

template <int dim>
void BasicMixture<dim>::limitStep(StepLimit& limit) const
{
    const StepLimit& longest = longest_[std::size_t(stiffestLines())];
    limit.impose(longest.deltaT, longest.cause, longest.suitsRest);
    limit.atStart = std::min(limit.atStart, undamped_.deltaT);
}

template <int dim>
void BasicMixture<dim>::limitByMotion(double rate, StepLimit& limit) const
{
    limit.impose(std::max(undamped_.deltaT, longestDampedTravel / rate), "the interface's motion");
}

template <int dim>
void BasicMixture<dim>::describe(const Log& log) const
{
    const double width = domain_.passageWidth();
    const double radius = typicalRadius(interface_);
    const bool isCurved = radius < 4 * width;
    const double length = isCurved ? radius : width;
    if (sigma == 0)
        return log.note("numbers      La = 0; Oh and Bo are infinite without surface tension");
    const double laplace = densities[0] * sigma * length / square(viscosities[0]);
    const double bond = std::abs(densities[0] - densities[1]) *
                        norm(potentialGravity + drivingGravity) * square(length) / sigma;
    log.note(
        fmt::format("numbers      La = {:.3g}, Oh = {:.3g}, Bo = {:.3g}, for {} and {} of {:.3g} m",
                    laplace, 1 / std::sqrt(laplace), bond, domain_.phases().names[0],
                    isCurved ? "the interface's radius" : "a passage width", length));
}

template <int dim>
void BasicMixture<dim>::keep(Archive& archive)
{
    if (archive.isLoading())
        update();
    archive.keep("p.shifts", mesh_, shifts_);
}

template class BasicMixture<2>;
template class BasicMixture<3>;

} // namespace meniscus
