#pragma once

#include <meniscus/geometry/shapes3D/Shells.hpp>

namespace meniscus
{

/// The solid that shells make together, by the rules for the bodies of a 2-D section.
class ShellUnion
{
public:
    /// Shells within `tolerance` of each other touch. Adds to the warnings.
    ShellUnion(const Shells& shells, double tolerance, std::vector<std::string>& warnings);

    /// By a ray. It may be wrong on a shell, even on one that is buried.
    bool contains(const Vector<3>& x) const { return isSolidWithin(shells_.shellsRound(x)); }

    /// The parts of the shells that have solid on one side only, facing away from it.
    const TriangleTree& walls() const { return walls_; }

private:
    bool isSolidWithin(const std::vector<int>& shells) const;

    TriangleTree shells_;
    std::vector<bool> isCavity_;
    TriangleTree walls_;
};

} // namespace meniscus
