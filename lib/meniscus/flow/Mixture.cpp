#include <meniscus/flow/Mixture.hpp>
#include <meniscus/flow/fluids/VaryingTension.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{

Mixture::Mixture(Simulation& run, TwoPhases& phases)
    : BasicMixture(run, phases.domain(), phases, phases.interface()), phases_(phases)
{
    phases.setFluids(viscosities, sigma, (densities[0] - densities[1]) * potentialGravity);
    update();
}

Mixture::~Mixture() = default;

ScalarField<2>& Mixture::tension()
{
    if (!varying_)
        varying_ = std::make_unique<VaryingTension>(phases_.interface());
    return varying_->field;
}

double Mixture::tensionAt(const InterfaceCell& item) const
{
    return varying_ ? varying_->at(item) : sigma;
}

std::optional<double> Mixture::largestTension() const
{
    return varying_ ? std::optional(varying_->largest()) : std::nullopt;
}

void Mixture::shiftForce(const BandValues& jumps)
{
    for (const auto& [face, d, shift] : phases_.interface().faceShifts())
        force.data(d)[face] +=
            shift * (jumps[face - mesh_.stride(d)] - jumps[face]) / mesh_.finest().spacing;
}

void Mixture::addTangentialForce(ForcedFaces& faces)
{
    if (varying_)
        varying_->addMarangoniForce({viscosities[0], viscosities[1]}, force, faces);
}

Mixture::Lines Mixture::stiffestLines() const
{
    const Wetting& wetting = phases_.wetting();
    if (std::ranges::any_of(wetting.lines(), &ContactLine::isStiff))
        return Lines::stiff;
    return wetting.explicitOnlyModel() ? Lines::other : Lines::arcs;
}

void Mixture::keep(Archive& archive)
{
    if (varying_)
        archive.keep("sigma", varying_->field);
    if (archive.isLoading() && varying_)
        varying_->field.updateHalo();
    BasicMixture::keep(archive);
}

} // namespace meniscus
