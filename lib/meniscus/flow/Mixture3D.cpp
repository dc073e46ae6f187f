#include <meniscus/flow/Mixture.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

namespace meniscus
{

Mixture3D::Mixture3D(Simulation& run, TwoPhases3D& phases)
    : BasicMixture(run, phases.domain(), phases, phases.interface()), wetting_(phases.wetting())
{
    phases.setFluids(viscosities, sigma);
    update();
}

bool Mixture3D::hasStiffLines() const
{
    return wetting_.hasStiffLines();
}

} // namespace meniscus
