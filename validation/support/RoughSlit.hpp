#pragma once

#include "CaseRun.hpp"

namespace meniscus::validation
{

/// A slit for the case `roughSlit`, drawn from a seed. Each wall is a sum of four sines, with
/// wavelengths from 3.5 to 32 cells and amplitudes from 0.25 to 0.8. Lengths are in cells.
class RoughSlit
{
public:
    explicit RoughSlit(std::uint64_t seed);

    /// In degrees, from 25 to 155. A third of the slits have one of those two.
    double angle() const { return angle_; }
    /// Whether air, and not oil, meets the water.
    bool hasAir() const { return hasAir_; }

    /// Draws its picture, if that is not there yet.
    Overrides overrides() const;
    /// For `space/roughSlit`, with the same waves. Each runs in a direction of its own.
    Overrides overridesInSpace() const;

    /// In degrees, on each wall: between the sines' own tangent and the circle that fits the
    /// meniscus, less the contact angle. Not a number if the two do not meet.
    std::array<double, 2> angleErrors(const Simulation& run) const;

private:
    struct Sine
    {
        double wavenumber;
        double amplitude;
        double phase;
        /// In space, from the slit's length towards its depth.
        double direction;
    };

    /// Wall 0 is the lower.
    double heightOf(int wall, double x) const;
    double slopeOf(int wall, double x) const;

    Overrides withFluids(Overrides overrides) const;

    std::array<std::array<Sine, 4>, 2> walls_{};
    double angle_ = 0;
    bool hasAir_;
};

} // namespace meniscus::validation
