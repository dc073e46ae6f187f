#pragma once

#include <array>
#include <complex>

namespace meniscus::validation
{

/// Prosperetti's (1981) amplitude of a small standing wave between two fluids of equal density and
/// viscosity, which starts from rest.
class DampedWave
{
public:
    /// `damping` is the kinematic viscosity times the square of the wave number, and `frequency` is
    /// the angular one without viscosity.
    DampedWave(double damping, double frequency);

    /// Over the amplitude at the start. Good to eight digits while `frequency * time` is below 30.
    double operator()(double time) const;

private:
    using Complex = std::complex<long double>;

    long double damping_;
    long double frequency_;
    std::array<Complex, 4> roots_;
};

} // namespace meniscus::validation
