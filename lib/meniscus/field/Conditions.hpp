#pragma once

#include <meniscus/core/Formula.hpp>

#include <functional>
#include <limits>
#include <vector>

namespace meniscus
{

constexpr double freeSlip = std::numeric_limits<double>::infinity();

/// What one component of a field does at a side of the domain. By default, zero gradient.
struct SideCondition
{
    /// The field, continued straight, reaches `value` this far beyond the side. If that is
    /// infinite, `value` is the outward gradient instead.
    double slipLength = freeSlip;
    Formula value{};

    static SideCondition fixedValue(const Formula& value) { return {0, value}; }
    static SideCondition fixedGradient(const Formula& gradient) { return {freeSlip, gradient}; }
};

/// What a field does at the wall of a solid. By default, nothing diffuses through it.
struct SolidCondition
{
    /// A component's value at a point of the wall, given the normal into the fluid and the time.
    using Function =
        std::function<double(int component, const Point& x, const Point& normal, double t)>;

    double slipLength = freeSlip;
    /// Zero if not set.
    Function value{};
    /// For a velocity: the slip applies along the wall, and the normal component is zero.
    bool isImpermeable = false;
    /// What `value` is in 2-D.
    std::function<double(int component, const Vector<3>& x, const Vector<3>& normal, double t)>
        value3D{};

    bool hasValue() const { return value || value3D; }
    double valueAt(int component, const Point& x, const Point& normal, double t) const
    {
        return value(component, x, normal, t);
    }
    double valueAt(int component, const Vector<3>& x, const Vector<3>& normal, double t) const
    {
        return value3D(component, x, normal, t);
    }

    static SolidCondition fixedValue(const Formula& value)
    {
        const auto given = [value](int, const auto& x, const auto&, double t)
        { return value(x, t); };
        return {0, given, false, given};
    }
};

/// The boundary conditions of a field of `n` components. Periodic sides ignore theirs.
template <int dim, int n = 1>
struct Conditions
{
    std::array<std::array<SideCondition, n>, std::size_t{2} * dim> sides{};
    /// In the order of the mesh's solids. Those left out take the default.
    std::vector<SolidCondition> solids{};

    /// The same condition on every side and component.
    static Conditions everywhere(const SideCondition& condition)
    {
        Conditions result;
        for (auto& side : result.sides)
            side.fill(condition);
        return result;
    }
};

} // namespace meniscus
