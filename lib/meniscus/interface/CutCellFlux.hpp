#pragma once

#include <meniscus/interface/FluxScheme.hpp>

namespace meniscus
{

/// What leaves a cut cell through one face: `volume` of fluid, mixed as it is in `strip`.
template <int dim>
struct Outflow
{
    BasicStrip<dim> strip;
    double volume = 0;
};

/// How the flux of the phases allows for the solid in a cut cell.
template <int dim>
struct BasicCutCellFlux
{
    static constexpr std::string_view family = "cutCellFlux";

    using Cells = typename BasicVolumeFraction<dim>::Cells;

    struct Factory
    {
        /// Amends the outflow of a whole cell: the face's own flux, from a strip as wide as the
        /// fluid travels.
        Outflow<dim> (*amend)(const Outflow<dim>& plain, const typename Geometry<dim>::Cell& fluid);
        Cells cells = Cells::fluidParts;
    };
};

using CutCellFlux = BasicCutCellFlux<2>;

} // namespace meniscus
