#include <meniscus/flow/TwoPhases.hpp>
#include <meniscus/flow/boundaries/Rims.hpp>
#include <meniscus/flow/boundaries/WettedInlets.hpp>

#include <meniscus/wetting/InterfaceStep.hpp>

#include <cassert>

namespace meniscus
{

TwoPhases::TwoPhases(Simulation& run, const Domain& domain)
    : BasicTwoPhases(run, domain), domain_(domain)
{
    const auto rims = rimsOf(run, domain);
    wetting_ =
        std::make_unique<Wetting>(domain.mesh(), run.dictionary().optionalSection("schemes"),
                                  wallsAndInlets(run, domain, rims),
                                  std::bind_front(&Domain::wallVelocity, &domain), run.log());
    const Mesh<2>& mesh = domain.mesh();
    InterfaceSchemes schemes(run.dictionary().optionalSection("schemes"),
                             wetting_->caseModel().interfaceScheme,
                             wetting_->caseModel().cutCellFlux);
    if (!schemes.interface->isSharp())
        wetting_->expectDiffuseInterface();
    description_ = schemes.description;
    interface_ = std::make_unique<Interface>(mesh, std::move(schemes), wetting_->columnEnds(),
                                             inflowsOf(domain, rims));
    begin(run, *interface_, [this] { findGeometry(*interface_, *wetting_); });
    run.outputs().interface = interface_.get();
    run.outputs().wetting = wetting_.get();
}

TwoPhases::~TwoPhases() = default;

void TwoPhases::setFluids(const std::vector<double>& viscosities, double sigma, const Point& weight)
{
    assert(viscosities.size() == 2 && sigma >= 0);
    wetting_->setFluids({viscosities[0], viscosities[1]}, sigma, weight);
}

void TwoPhases::advect(const FaceField<2>& phi)
{
    advect(phi, nullptr);
}

void TwoPhases::advect(const FaceField<2>& phi, Passenger* passenger)
{
    assert(&phi.mesh() == &domain_.mesh() && clock_.deltaT > 0 && "a step must be open");
    const Profile::Timer timer = domain_.mesh().ranks().time("interface");
    advance(*interface_, *wetting_, phi, clock_, passenger);
}

void TwoPhases::describe(const Log& log) const
{
    log.note("interface    " + description_);
    log.note("wetting      " + wetting_->description());
}

void TwoPhases::keep(Archive& archive)
{
    wetting_->keep(archive, clock_);
    interface_->keep(archive);
    if (archive.isLoading())
        findGeometry(*interface_, *wetting_);
    keepVolumes(archive);
}

} // namespace meniscus
