#pragma once

#include <meniscus/geometry/Geometry.hpp>
#include <meniscus/wetting/AngleLaw.hpp>

#include <vector>

namespace meniscus
{

/// The open sides at which walls end, as those of a cup do.
///
/// A meniscus that wets a wall would climb it into the side, where its suction draws in specks of
/// the side's own phase for ever. A real one is pinned at the rim, and flattens as it is pushed. So
/// over the last cells before such a side, the angle opens until the interface lies along the side.
template <int dim>
class Rims
{
public:
    struct Rim
    {
        /// In metres, with the domain inside.
        Flat<dim> side;
        bool letsFirstPhaseIn;
    };

    Rims() = default;
    Rims(std::vector<Rim> rims, double spacing) : rims_(std::move(rims)), spacing_(spacing) {}

    /// Whether an angle may open within `reach` cells of a point.
    bool areNear(const Vector<dim>& x, double reach) const;
    /// What becomes of a law's angles at a point of a wall.
    AngleLaw::Limits opened(AngleLaw::Limits limits, const Vector<dim>& x,
                            const Vector<dim>& wallNormal) const;

private:
    std::vector<Rim> rims_;
    double spacing_ = 1;
};

} // namespace meniscus
