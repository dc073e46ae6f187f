// With x, y and z along the start's tangents and normal, the level gains
//
//     c0 + c1 x + c2 y + c3 (x^2 + y^2 + z^2) / 2 + c4 (x^2 - y^2) / 2 + c5 x y.

#include <meniscus/geometry/space/QuadricFit.hpp>

#include <algorithm>
#include <tuple>

namespace meniscus
{

Descent::Descent(const Quadric& surface, const Flat<3>& wall, double angle)
{
    // A sine. Nearer to parallel than this, no way along the surface leads down.
    constexpr double leastSlope = 0.1;
    // In the units of the surface's curvature. A longer arc has no say at the wall.
    constexpr double longestChord = 3;
    const double cosine = std::clamp(dot(surface.normal, wall.normal), -1.0, 1.0);
    const double perSine = 1 / std::max(leastSlope, std::sqrt(1 - square(cosine)));
    slope = std::acos(cosine);
    down = perSine * (cosine * surface.normal - wall.normal);
    outward = perSine * (surface.normal - cosine * wall.normal);
    // A circle's chord has the mean of its two ends' slopes.
    const double height = wall.level(surface.point);
    const double mean = (slope + angle) / 2;
    chord = std::clamp(height / std::sin(mean), -longestChord, longestChord);
    foot = surface.point - height * wall.normal + chord * std::cos(mean) * outward;
    curvature = dot(down, surface.bend * down) + (1 - dot(down, down)) * surface.curvature() / 2;
}

QuadricFit::QuadricFit(const Quadric& start) : start_(start)
{
    std::tie(first_, second_) = tangentsOf(start.normal);
}

void QuadricFit::add(const Row& row, double residual, double weight)
{
#pragma GCC unroll 6
    for (int i = 0; i < unknowns; ++i)
    {
        const double weighted = weight * row[i];
#pragma GCC unroll 6
        for (int j = 0; j <= i; ++j)
            matrix_[i][j] += weighted * row[j];
        source_[i] -= weighted * residual;
    }
}

void QuadricFit::addPoint(const Point3D& x, double weight)
{
    const Point3D d = x - start_.point;
    const double u = dot(d, first_);
    const double v = dot(d, second_);
    add({1, u, v, dot(d, d) / 2, (u * u - v * v) / 2, u * v}, start_.level(x), weight);
}

/// An arc of curvature k turns from its slope to the angle over a chord d, if
/// 2 sin((angle - slope) / 2) = k d.
void QuadricFit::addAngle(const Flat<3>& wall, double angle, double weight)
{
    const Descent descent(start_, wall, angle);
    const double u = dot(descent.down, first_);
    const double v = dot(descent.down, second_);
    const double d = descent.chord;
    add({0, u, v, d, d * (u * u - v * v), 2 * d * u * v},
        d * descent.curvature - 2 * std::sin((angle - descent.slope) / 2), weight);
}

void QuadricFit::addPlane(const Point3D& normal, double weight)
{
    const double xx = dot(first_, start_.bend * first_);
    const double yy = dot(second_, start_.bend * second_);
    const Row residuals{0,
                        -dot(normal, first_),
                        -dot(normal, second_),
                        (xx + yy) / 2,
                        (xx - yy) / 2,
                        dot(first_, start_.bend * second_)};
    for (int k = 1; k < unknowns; ++k)
    {
        matrix_[k][k] += weight;
        source_[k] -= weight * residuals[k];
    }
}

auto QuadricFit::solve(double sharpest, double ownWeight) const -> Result
{
    // Beside weights of about 1. It slows only what the equations hardly decide.
    constexpr double damping = 1e-3;
    // Elimination from the last unknown on leaves the height, which alone the own point bears on.
    std::array<Row, unknowns> lower = matrix_;
    Row source = source_;
    Row inverse{};
#pragma GCC unroll 6
    for (int k = unknowns - 1; k > 0; --k)
    {
        inverse[k] = 1 / (lower[k][k] + damping);
#pragma GCC unroll 6
        for (int i = 0; i < k; ++i)
        {
            const double factor = lower[k][i] * inverse[k];
            for (int j = 0; j <= i; ++j)
                lower[i][j] -= factor * lower[k][j];
            source[i] -= factor * source[k];
        }
    }
    const auto surfaceWith = [&](double weight, double limit)
    {
        Row c{source[0] / (lower[0][0] + damping + weight)};
#pragma GCC unroll 6
        for (int k = 1; k < unknowns; ++k)
        {
            c[k] = source[k];
            for (int j = 0; j < k; ++j)
                c[k] -= lower[k][j] * c[j];
            c[k] *= inverse[k];
        }
        return Quadric::near(start_.point, c[0], start_.normal + c[1] * first_ + c[2] * second_,
                             start_.bend + Tensor::isotropic(c[3]) +
                                 Tensor::outer(c[4] * first_ + c[5] * second_, first_) +
                                 Tensor::outer(c[5] * first_ - c[4] * second_, second_),
                             limit);
    };
    const Quadric tight = surfaceWith(ownWeight, INFINITY);
    return {surfaceWith(0, sharpest), tight.curvature(), tight.point};
}

} // namespace meniscus
