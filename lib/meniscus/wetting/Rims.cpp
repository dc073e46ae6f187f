#include <meniscus/wetting/Rims.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

/// In cells from the side. Nearer than the second, the wedge would wet the side's own face.
constexpr double startsOpening = 2;
constexpr double fullyOpen = 0.75;

/// A sine. A wall that lies more nearly along the side does not end at it.
constexpr double leastSlope = 0.5;

} // namespace

template <int dim>
bool Rims<dim>::areNear(const Vector<dim>& x, double reach) const
{
    return std::ranges::any_of(rims_, [&](const Rim& rim)
                               { return -rim.side.level(x) < (startsOpening + reach) * spacing_; });
}

template <int dim>
AngleLaw::Limits Rims<dim>::opened(AngleLaw::Limits limits, const Vector<dim>& x,
                                   const Vector<dim>& wallNormal) const
{
    for (const auto& [side, letsFirstPhaseIn] : rims_)
    {
        const double share =
            std::min(1.0, (startsOpening + side.level(x) / spacing_) / (startsOpening - fullyOpen));
        if (share <= 0)
            continue;
        // These are measured through the phase that the rim holds back.
        const double along = std::acos(std::clamp(dot(wallNormal, side.normal), -1.0, 1.0));
        const double widest = along * std::min(1.0, std::sin(along) / leastSlope);
        for (double* angle : {&limits.receding, &limits.advancing})
        {
            const double held = letsFirstPhaseIn ? std::numbers::pi - *angle : *angle;
            *angle += (letsFirstPhaseIn ? -share : share) * std::max(0.0, widest - held);
        }
    }
    return limits;
}

template class Rims<2>;
template class Rims<3>;

} // namespace meniscus
