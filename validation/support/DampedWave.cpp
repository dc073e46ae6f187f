#include "DampedWave.hpp"

#include <numbers>

namespace meniscus::validation
{

namespace
{

using Complex = std::complex<long double>;

Complex erfcOf(Complex z)
{
    Complex sum = 0;
    Complex term = z;
    for (int n = 0; n < 200; ++n)
    {
        sum += term / (2.0L * n + 1);
        term *= -z * z / (n + 1.0L);
    }
    return 1.0L - 2 * std::numbers::inv_sqrtpi_v<long double> * sum;
}

Complex distancesToOthers(const std::array<Complex, 4>& roots, const Complex& root)
{
    Complex product = 1;
    for (const Complex& other : roots)
        product *= &other == &root ? 1 : other - root;
    return product;
}

} // namespace

DampedWave::DampedWave(double damping, double frequency) : damping_(damping), frequency_(frequency)
{
    // His quartic for equal densities, by Durand and Kerner's iteration.
    const long double s = std::sqrt(damping_);
    for (int i = 0; i < 4; ++i)
        roots_[i] = std::polar(std::sqrt(frequency_), 0.7L + 1.5L * i);
    for (int iteration = 0; iteration < 100; ++iteration)
        for (Complex& z : roots_)
            z += ((((z - s) * z - s * s) * z + s * s * s) * z + frequency_ * frequency_) /
                 distancesToOthers(roots_, z);
}

double DampedWave::operator()(double time) const
{
    const long double t = time;
    Complex sum = 0;
    for (const Complex& z : roots_)
        sum += z / distancesToOthers(roots_, z) * frequency_ * frequency_ / (z * z - damping_) *
               std::exp((z * z - damping_) * t) * erfcOf(z * std::sqrt(t));
    return double(sum.real());
}

} // namespace meniscus::validation
