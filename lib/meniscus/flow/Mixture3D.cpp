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

Mixture3D::Lines Mixture3D::stiffestLines() const
{
    return wetting_.hasStiffLines() ? Lines::stiff : Lines::other;
}

} // namespace meniscus
