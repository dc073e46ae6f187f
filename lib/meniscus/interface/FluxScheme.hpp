#pragma once

#include <meniscus/interface/Band.hpp>

namespace meniscus
{

/// The part of a cell within `width` of one of its sides.
template <int dim>
struct BasicStrip
{
    int side = 0;
    double width = 0;

    Flat<dim> boundary() const
    {
        return {-outwardSign(side) * Vector<dim>::axis(directionOf(side)), width - 0.5};
    }
};

using Strip = BasicStrip<2>;

/// All that a sweep asks of the surface in a mixed cell.
template <int dim>
class FluxScheme
{
public:
    virtual ~FluxScheme() = default;

    /// The first phase's share of the fluid in a strip of a mixed cell.
    virtual double shareOf(const BasicStrip<dim>& strip, const BasicInterfaceCell<dim>& donor,
                           const BasicVolumeFraction<dim>& alpha) const = 0;
};

} // namespace meniscus
