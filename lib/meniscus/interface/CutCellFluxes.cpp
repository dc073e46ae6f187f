#include <meniscus/core/Registry.hpp>
#include <meniscus/interface/CutCellFlux.hpp>

namespace meniscus
{
namespace
{

template <int dim>
Outflow<dim> unchanged(const Outflow<dim>& plain, const typename Geometry<dim>::Cell& /*fluid*/)
{
    return plain;
}

template <int dim>
Outflow<dim> sweptFluidOnly(const Outflow<dim>& plain, const typename Geometry<dim>::Cell& fluid)
{
    return {plain.strip,
            Geometry<dim>::volume(Geometry<dim>::clipped(fluid, plain.strip.boundary()))};
}

template <int dim>
Outflow<dim> widened(const Outflow<dim>& plain, const typename Geometry<dim>::Cell& fluid)
{
    const double share = std::min(1.0, plain.volume / Geometry<dim>::volume(fluid));
    const Flat<dim> edge = Geometry<dim>::flatHolding(fluid, share, plain.strip.boundary().normal);
    return {{plain.strip.side, edge.offset + 0.5}, plain.volume};
}

const Registration<CutCellFlux> corrected{
    "corrected",
    "Han et al.: the phases of the swept strip, scaled to the face's flux. Conserves volume.",
    {},
    {unchanged<2>}};
const Registration<CutCellFlux> uncorrected{"uncorrected",
                                            "Chen et al.: the fluid in the swept strip, which is "
                                            "not the face's flux. Loses or gains volume.",
                                            {},
                                            {sweptFluidOnly<2>}};
const Registration<CutCellFlux> widenedStrip{
    "widened",
    "Huang et al.: the strip is resized until it holds the face's flux. Conserves volume.",
    {},
    {widened<2>}};
const Registration<CutCellFlux> ignoreSolid{
    "ignoreSolid",
    "Tavares et al.: cut cells are taken as whole, so the solid absorbs and releases fluid.",
    {},
    {unchanged<2>, VolumeFraction::Cells::cutOnesWhole}};

} // namespace
} // namespace meniscus
