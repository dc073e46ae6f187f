// With x, y and z along the start's tangents and normal, the level gains
//
//     c0 + c1 x + c2 y + c3 (x^2 + y^2 + z^2) / 2 + c4 (x^2 - y^2) / 2 + c5 x y.

#include <meniscus/geometry/space/QuadricFit.hpp>

#include <Eigen/Cholesky>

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

auto QuadricFit::solve(double sharpest) const -> Result
{
    // Beside weights of about 1. It slows only what the equations hardly decide.
    constexpr double damping = 1e-3;
    using Matrix = Eigen::Matrix<double, unknowns, unknowns, Eigen::RowMajor>;
    Matrix matrix;
    Eigen::Vector<double, unknowns> c;
    for (int i = 0; i < unknowns; ++i)
    {
        std::ranges::copy(matrix_[i], &matrix(i, 0));
        matrix(i, i) += damping;
        c[i] = source_[i];
    }
    c = matrix.llt().solve(c).eval();

    const Point3D gradient = start_.normal + c[1] * first_ + c[2] * second_;
    const Tensor hessian = start_.bend + Tensor::isotropic(c[3]) +
                           Tensor::outer(c[4] * first_ + c[5] * second_, first_) +
                           Tensor::outer(c[5] * first_ - c[4] * second_, second_);
    const Quadric free = Quadric::near(start_.point, c[0], gradient, hessian, INFINITY);
    if (free.bend.squaredNorm() < square(sharpest))
        return {free, free.curvature()};
    return {Quadric::near(start_.point, c[0], gradient, hessian, sharpest), free.curvature()};
}

} // namespace meniscus
