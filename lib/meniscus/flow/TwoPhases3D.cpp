#include <meniscus/flow/TwoPhases.hpp>
#include <meniscus/flow/boundaries/Rims.hpp>
#include <meniscus/flow/boundaries/WettedInlets.hpp>
#include <meniscus/wetting/space/InterfaceStep3D.hpp>

#include <cassert>

namespace meniscus
{

TwoPhases3D::TwoPhases3D(Simulation& run, const Domain3D& domain)
    : BasicTwoPhases(run, domain), domain_(domain)
{
    const auto rims = rimsOf(run, domain);
    wetting_ =
        std::make_unique<Wetting3D>(domain.mesh(), run.dictionary().optionalSection("schemes"),
                                    wallsAndInlets(run, domain, rims),
                                    std::bind_front(&Domain3D::wallVelocity, &domain), run.log());
    Cube<3>::PerSide<bool> isWall{};
    for (int side = 0; side < Cube<3>::sides; ++side)
        isWall[side] = wetting_->isWall(side);
    interface_ =
        std::make_unique<Interface3D>(domain.mesh(), run.dictionary().optionalSection("schemes"),
                                      wetting_->interfaceScheme(), isWall, inflowsOf(domain, rims));
    begin(run, *interface_, [this] { findGeometry(*interface_, *wetting_); });
    run.outputs().interface3D = interface_.get();
    run.outputs().wetting3D = wetting_.get();
}

TwoPhases3D::~TwoPhases3D() = default;

void TwoPhases3D::setFluids(const std::vector<double>& viscosities, double sigma)
{
    assert(viscosities.size() == 2 && sigma >= 0);
    wetting_->setFluids({viscosities[0], viscosities[1]}, sigma);
}

void TwoPhases3D::setDensities(const std::vector<double>& densities)
{
    assert(densities.size() == 2);
    interface_->setDensities({densities[0], densities[1]});
}

void TwoPhases3D::advect(const FaceField<3>& phi, BasicPassenger<3>* passenger)
{
    assert(&phi.mesh() == &domain_.mesh() && clock_.deltaT > 0 && "a step must be open");
    const Profile::Timer timer = domain_.mesh().ranks().time("interface");
    advance(*interface_, *wetting_, phi, clock_, passenger);
}

void TwoPhases3D::describe(const Log& log) const
{
    log.note("interface    " + interface_->description());
    log.note("wetting      " + wetting_->description());
}

void TwoPhases3D::keep(Archive& archive)
{
    wetting_->keep(archive);
    interface_->keep(archive);
    if (archive.isLoading())
    {
        wetting_->beginStep(clock_);
        wetting_->curve(*interface_);
    }
    keepVolumes(archive);
}

} // namespace meniscus
