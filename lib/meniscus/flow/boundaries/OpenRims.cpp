#include <meniscus/flow/boundaries/OpenRims.hpp>

namespace meniscus
{
namespace
{

template <int dim>
bool hasGivenVelocity(const BasicDomain<dim>& domain)
{
    const auto moves = [](const SideCondition& part)
    { return !part.value.isConstant() || part.value(Vector<dim>{}) != 0; };
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (std::ranges::any_of(domain.side(side).velocity, moves))
            return true;
    return std::ranges::any_of(domain.velocityConditions().solids, &SolidCondition::hasValue);
}

/// A pressure that varies may be the higher one at some place or time.
template <int dim>
bool mayHaveHigherPressure(const BasicDomain<dim>& domain, int side, const Formula& own)
{
    for (int other = 0; other < Cube<dim>::sides; ++other)
        if (const std::optional<Formula>& theirs = domain.side(other).pressure;
            other != side && theirs &&
            (!own.isConstant() || !theirs->isConstant() ||
             (*theirs)(Vector<dim>{}) > own(Vector<dim>{})))
            return true;
    return false;
}

} // namespace

template <int dim>
Rims<dim> rimsOf(const BasicDomain<dim>& domain, const Vector<dim>& weight)
{
    const Grid<dim>& grid = domain.mesh().grid();
    std::vector<typename Rims<dim>::Rim> rims;
    for (int side = 0; side < Cube<dim>::sides && !hasGivenVelocity(domain); ++side)
    {
        const BasicBoundary<dim>& boundary = domain.side(side);
        const Vector<dim> outward = outwardSign(side) * Vector<dim>::axis(directionOf(side));
        const double push = (boundary.inflow == 0 ? -1 : 1) * dot(weight, outward);
        // Under a side that weight pulls away from, a higher pressure may only be holding that up.
        if (boundary.pressure && push <= 0 &&
            (push < 0 || !mayHaveHigherPressure(domain, side, *boundary.pressure)))
            rims.push_back(
                {{outward,
                  dot(outward, outwardSign(side) > 0 ? grid.lowerCorner(grid.cells) : grid.origin)},
                 boundary.inflow == 0});
    }
    return {std::move(rims), grid.spacing};
}

template Rims<2> rimsOf(const BasicDomain<2>&, const Vector<2>&);
template Rims<3> rimsOf(const BasicDomain<3>&, const Vector<3>&);

} // namespace meniscus
