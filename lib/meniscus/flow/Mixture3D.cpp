#include <meniscus/flow/Mixture.hpp>
#include <meniscus/interface/space/Areas3D.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

namespace meniscus
{

Mixture3D::Mixture3D(Simulation& run, TwoPhases3D& phases)
    : BasicMixture(run, phases.domain(), phases, phases.interface()), phases_(phases)
{
    phases.setFluids(viscosities, sigma);
    phases.setDensities(densities);
    update();
}

/// Each cell's jump acts on the rise from its own alpha to the face's wetted share. The force then
/// does work only as cells gain or lose a phase, so it cannot drive an eddy past a still interface.
void Mixture3D::shiftForce(const BasicBandValues<3>& jumps)
{
    if (phases_.wetting().smoothsCurvature())
        return;
    const BasicVolumeFraction<3>& alpha = phases_.interface().alpha();
    const BasicBand<3>& band = phases_.interface().band();
    for (const BasicInterfaceCell<3>& low : band)
        for (int d = 0; d < 3; ++d)
            if (const Index face = low.cell + mesh_.stride(d);
                mesh_.open(d)[face] > 0 && jumps.has(low.cell) && jumps.has(face))
                if (const auto* high = band.at(face); high != nullptr && (low.isOwn || high->isOwn))
                {
                    const double wetted = wettedShareBetween(alpha, low, *high, d);
                    force.data(d)[face] = (jumps[face] * (alpha[face] - wetted) +
                                           jumps[low.cell] * (wetted - alpha[low.cell])) /
                                          mesh_.finest().spacing;
                }
}

Mixture3D::Lines Mixture3D::stiffestLines() const
{
    return phases_.wetting().hasStiffLines() ? Lines::stiff : Lines::other;
}

} // namespace meniscus
