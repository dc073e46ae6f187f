#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/StreamFlow.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/study/Assessment.hpp>
#include <meniscus/study/FittedCircle.hpp>
#include <meniscus/study/FittedSphere.hpp>
#include <meniscus/study/RestingCap.hpp>
#include <meniscus/study/Volumes3D.hpp>

#include <fmt/core.h>

namespace meniscus
{

namespace
{

/// `fittedCurvature` is zero if there is no fit.
template <int dim>
Assessment::Verdict verdictOn(const BasicInterface<dim>& interface, ExactState exact,
                              double fittedCurvature)
{
    const auto errorOf = [radius = exact.radius](double curvature)
    {
        return radius && curvature != 0 ? std::optional(std::abs(1 / curvature / *radius - 1))
                                        : std::nullopt;
    };
    const double shapeError = shapeErrorOf(interface.alpha(), exact);
    return {std::move(exact), shapeError, errorOf(interface.meanCurvature()),
            errorOf(fittedCurvature)};
}

} // namespace

void Assessment::seeStart3D(const Simulation& run)
{
    const auto* flow = run.find<IncompressibleFlow3D>();
    if (flow == nullptr || !isLeftToTension(run) || largestMagnitude(flow->U) > 0)
        return;
    const Contacts3D contacts(run);
    startSupports3D_ = contacts.isOneBody ? contacts.supports.size() : 0;
    startVolume_ = volumeOf(*run.outputs().mesh3D, run.outputs().interface3D->alpha().field.data());
}

void Assessment::finish3D(const Simulation& run)
{
    const Interface3D& interface = *run.outputs().interface3D;
    const Contacts3D contacts(run);
    // A poor model may lift a drop off its wall, and must not then be measured against a free one.
    if (contacts.supports.size() < startSupports3D_)
        return;
    if (auto exact = restingCap(run, contacts, startVolume_ + interface.netInflow()))
        verdict_ = verdictOn(interface, *std::move(exact),
                             fittedCurvature3D(run.outputs(), contacts.middle).value_or(0));
}

void Assessment::seeStart(const Simulation& run)
{
    // Nothing is known of a solver that has fields of its own.
    if (run.outputs().fields.size() > Outputs().fields.size())
        return;
    if (run.outputs().interface3D != nullptr)
        seeStart3D(run);
    const Interface* interface = run.outputs().interface;
    if (interface == nullptr)
        return;
    const double* shares = interface->alpha().field.data();
    // Empty cells are left unwritten, and so take no memory.
    startShares_ = Array<double>(interface->mesh().layout().storageSize());
    for (std::size_t cell = 0; cell < startShares_.size(); ++cell)
        if (shares[cell] != 0)
            startShares_[cell] = shares[cell];
    startInterface_ = gatherInterface(run.outputs());
    startContacts_.emplace(run);
    startVolume_ = volumeOf(interface->mesh(), shares);
    if (const auto* flow = run.find<IncompressibleFlow>())
        startsMoving_ = largestMagnitude(flow->U) > 0;
}

void Assessment::finish(const Simulation& run)
{
    if (startSupports3D_)
        finish3D(run);
    if (!startContacts_)
        return;
    const Interface& interface = *run.outputs().interface;

    // A poor model may tear bits off a drop, or lift it off its wall. That is an error to be
    // measured.
    Contacts contacts(run);
    if (startContacts_->isOneBody && contacts.isNearlyOneBody && !run.find<Domain>()->drivesFlow())
    {
        contacts.isOneBody = true;
        if (contacts.supports.size() < startContacts_->supports.size())
            contacts.supports = startContacts_->supports;
    }

    // Only a given flow can bring the first shape back. The cells have changed since.
    if (const Mesh<2>& mesh = interface.mesh();
        mesh.hasLevels() && run.find<StreamFlow>() != nullptr)
    {
        InitialRegions regions(run.dictionary(), *run.find<Domain>());
        startShares_ = mesh.newArray();
        mesh.forEachCell(
            [&](Index cell) {
                startShares_[cell] = regions.firstPhaseShare(cell, interface.alpha().polygon(cell));
            });
    }

    const Evidence evidence{
        run,          startShares_, startInterface_, contacts, startVolume_ + interface.netInflow(),
        startsMoving_};
    for (const auto& [name, strategy] : catalogue().at(std::string(KnownSolution::family)))
        if (std::optional<ExactState> exact = factoryOf<KnownSolution>(strategy)(evidence))
        {
            // Round an axis the circle is a sphere, which bends both ways.
            verdict_ = verdictOn(interface, *std::move(exact),
                                 (interface.mesh().isAxisymmetric() ? 2 : 1) *
                                     fittedCurvature(run.outputs(), contacts.middle).value_or(0));
            return;
        }
}

std::string Assessment::text() const
{
    if (!verdict_)
        return "no known solution applies, so no errors are given";
    const auto clause = [](std::string_view name, const std::optional<double>& error)
    { return error ? fmt::format("{} {:.2e}, ", name, *error) : ""; };
    return fmt::format("{}: {}{}shape error {:.2e}", verdict_->exact.description,
                       clause("radius error", verdict_->radiusError),
                       clause("fitted radius error", verdict_->fittedRadiusError),
                       verdict_->shapeError);
}

} // namespace meniscus
