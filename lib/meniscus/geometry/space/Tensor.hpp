#pragma once

#include <meniscus/core/Vector.hpp>

#include <utility>

namespace meniscus
{

using Point3D = Vector<3>;

constexpr Point3D cross(const Point3D& a, const Point3D& b)
{
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// Two unit vectors that make a right-handed frame with a unit normal, which comes third.
inline std::pair<Point3D, Point3D> tangentsOf(const Point3D& normal)
{
    const Point3D first =
        normalised(cross(std::abs(normal[0]) < 0.6 ? Point3D::axis(0) : Point3D::axis(1), normal));
    return {first, cross(normal, first)};
}

/// A symmetric tensor of space.
struct Tensor
{
    /// xx, yy and zz; and yz, zx and xy.
    Point3D diagonal{};
    Point3D off{};

    /// The symmetric part of a times b.
    static constexpr Tensor outer(const Point3D& a, const Point3D& b)
    {
        return {{a[0] * b[0], a[1] * b[1], a[2] * b[2]},
                {(a[1] * b[2] + a[2] * b[1]) / 2, (a[2] * b[0] + a[0] * b[2]) / 2,
                 (a[0] * b[1] + a[1] * b[0]) / 2}};
    }
    static constexpr Tensor isotropic(double value) { return {{value, value, value}, {}}; }

    constexpr double operator()(int row, int column) const
    {
        return row == column ? diagonal[row] : off[3 - row - column];
    }
    constexpr double trace() const { return diagonal[0] + diagonal[1] + diagonal[2]; }
    constexpr double squaredNorm() const { return dot(diagonal, diagonal) + 2 * dot(off, off); }

    /// What is left of it in the plane across a unit normal.
    constexpr Tensor across(const Point3D& normal) const
    {
        const Point3D image = *this * normal;
        return *this + outer(dot(normal, image) * normal - 2 * image, normal);
    }

    friend constexpr Tensor operator+(const Tensor& a, const Tensor& b)
    {
        return {a.diagonal + b.diagonal, a.off + b.off};
    }
    friend constexpr Tensor operator*(double factor, const Tensor& t)
    {
        return {factor * t.diagonal, factor * t.off};
    }
    friend constexpr Point3D operator*(const Tensor& t, const Point3D& v)
    {
        return {t.diagonal[0] * v[0] + t.off[2] * v[1] + t.off[1] * v[2],
                t.off[2] * v[0] + t.diagonal[1] * v[1] + t.off[0] * v[2],
                t.off[1] * v[0] + t.off[0] * v[1] + t.diagonal[2] * v[2]};
    }
};

} // namespace meniscus
