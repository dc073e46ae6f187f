#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/StreamFlow.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/study/Assessment.hpp>
#include <meniscus/study/FittedCircle.hpp>

#include <fmt/core.h>

namespace meniscus
{

void Assessment::seeStart(const Simulation& run)
{
    const Interface* interface = run.outputs().interface;
    // Nothing is known of a solver that has fields of its own.
    if (interface == nullptr || run.outputs().fields.size() > Outputs().fields.size())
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
            Verdict verdict{*std::move(exact)};
            verdict.shapeError = shapeErrorOf(interface.alpha(), verdict.exact);
            const auto errorOf = [radius = verdict.exact.radius](double curvature)
            {
                return radius && curvature != 0
                           ? std::optional(std::abs(1 / curvature / *radius - 1))
                           : std::nullopt;
            };
            verdict.radiusError = errorOf(interface.meanCurvature());
            // Round an axis the circle is a sphere, which bends both ways.
            verdict.fittedRadiusError =
                errorOf((interface.mesh().isAxisymmetric() ? 2 : 1) *
                        fittedCurvature(run.outputs(), contacts.middle).value_or(0));
            verdict_ = std::move(verdict);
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
