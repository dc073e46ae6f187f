#pragma once

#include <meniscus/flow/implicit/Slides.hpp>

namespace meniscus
{

/// How the elements' curvatures grow with their volumes: the second variation of the energy, in
/// units of cells and of the surface tension. For displacements h along the normal, it is
///
///     sum over links of (h - h')^2 / distance  -  sum of (k1^2 + k2^2 + buoyancy) h^2 area
///         -  sum over contact lines of q h^2,    q = (k1 cos(angle) - wall curvature) /
///         sin(angle).
///
/// A backward step would settle on an unstable balance as well as on a stable one. So what is
/// negative in a chain's lowest mode is left out, and acts explicitly.
class Stiffness
{
public:
    struct Conditions
    {
        /// The weight of a cell of the first phase within the second.
        Point buoyancy;
        Clock clock;
        double spacing;
        /// For each element: what is added for each unit of its area.
        std::span<const double> friction;
        /// These meet no stiffness of their own shape, and no friction.
        std::span<const Slide> slides;
    };

    Stiffness(const Menisci& menisci, const Wetting& wetting, const Conditions& conditions);

    struct Entry
    {
        int row;
        int column;
        double value;
    };
    /// Of the symmetric matrix that takes the elements' gains of volume to those of curvature.
    const std::vector<Entry>& entries() const { return entries_; }
    /// For each element, what to take off its curvature: an angle that follows the line's speed
    /// has already allowed for a move at that speed.
    const std::vector<double>& reliefs() const { return reliefs_; }

private:
    std::vector<double> reliefs_;
    std::vector<Entry> entries_;
};

} // namespace meniscus
