#pragma once

#include <meniscus/run/Simulation.hpp>
#include <meniscus/study/Bodies.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{

/// A wall or a mirror that the interface ends on, as the circle or line that touches it there.
struct Support
{
    /// Null for a side of the domain.
    const Shape* solid = nullptr;
    /// In radians, through the first phase.
    double angle = 0;
    Point point;
    /// Into the fluid.
    Point normal;
    /// Positive on a cylinder and negative in a bowl.
    double curvature = 0;

    /// The same wall, touched abreast of `x`.
    Support abreastOf(const Point& x) const;
    /// Moved along the wall, to the left of the normal.
    Support movedBy(double distance) const;
    /// Whether the true wall passes through `x`, or `x` is beyond the domain.
    bool reaches(const Point& x, const Grid<2>& grid) const;
    bool isLikeAMirror() const;
};

/// How the interface hangs together, and what it ends on.
struct Contacts
{
    /// Collective.
    explicit Contacts(const Simulation& run);

    /// One piece, apart from specks, that neither leaves by an open side nor circles a periodic
    /// direction.
    bool isOneBody = false;
    /// The same, but for fragments that together are much smaller.
    bool isNearlyOneBody = false;
    /// One for each plane, circle or mirror, however often the interface meets it.
    std::vector<Support> supports;
    /// The mean of its points, taken across periodic seams.
    Point middle;
};

} // namespace meniscus
