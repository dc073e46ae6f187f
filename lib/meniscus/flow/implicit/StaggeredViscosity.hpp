#pragma once

#include <meniscus/interface/VolumeFraction.hpp>

namespace meniscus
{

/// The viscosity of two phases in cells, where the fluid is stretched along the axes, and at
/// vertices, where it is sheared. Shear along the interface passes through the phases in series,
/// and takes their harmonic mean; stretching takes the arithmetic one. Which of the two a place
/// sees depends on the interface's direction (Kothe 1998).
class StaggeredViscosity
{
public:
    StaggeredViscosity(const VolumeFraction& alpha, const std::array<double, 2>& viscosities)
        : alpha_(alpha), fluid_(alpha.mesh().fraction()), up_(alpha.mesh().stride(1)),
          viscosities_(viscosities)
    {
    }

    double inCell(Index cell) const
    {
        if (isPure(alpha_[cell]))
            return ofPure(alpha_[cell]);
        const auto beside = [&](Index step) { return shareOr(cell + step, alpha_[cell]); };
        return blend(alpha_[cell],
                     obliqueness({beside(1) - beside(-1), beside(up_) - beside(-up_)}));
    }

    /// At the lowest corner of a cell.
    double atVertex(Index cell) const
    {
        double held = 0;
        double fluid = 0;
        for (const Index member : {cell, cell - 1, cell - up_, cell - 1 - up_})
        {
            held += fluid_[member] * alpha_[member];
            fluid += fluid_[member];
        }
        if (held == 0 || held == fluid)
            return ofPure(held);
        const double mean = held / fluid;
        const double rising = shareOr(cell, mean) - shareOr(cell - 1 - up_, mean);
        const double falling = shareOr(cell - up_, mean) - shareOr(cell - 1, mean);
        return blend(mean, 1 - obliqueness({rising + falling, rising - falling}));
    }

private:
    static bool isPure(double share) { return share == 0 || share == 1; }
    double ofPure(double held) const { return viscosities_[held == 0 ? 1 : 0]; }

    double shareOr(Index cell, double otherwise) const
    {
        return fluid_[cell] > 0 ? alpha_[cell] : otherwise;
    }

    /// From 0 along an axis to 1 along a diagonal.
    static double obliqueness(const Point& normal)
    {
        const double size = dot(normal, normal);
        return size > 0 ? square(2 * normal[0] * normal[1] / size) : 0;
    }

    double blend(double share, double inSeries) const
    {
        const auto [first, second] = viscosities_;
        const double arithmetic = std::lerp(second, first, share);
        const double opposite = std::lerp(first, second, share);
        const double harmonic = opposite > 0 ? first * second / opposite : arithmetic;
        return std::lerp(arithmetic, harmonic, inSeries);
    }

    const VolumeFraction& alpha_;
    const double* fluid_;
    Index up_;
    std::array<double, 2> viscosities_;
};

} // namespace meniscus
