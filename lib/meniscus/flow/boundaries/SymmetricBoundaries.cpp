#include <meniscus/flow/boundaries/BoundaryKind.hpp>
#include <meniscus/patch/Layout.hpp>

namespace meniscus
{
namespace
{

template <int dim>
BasicBoundary<dim> makeSymmetry(const Dictionary& /*dictionary*/, int side,
                                const PhaseNames& /*phases*/)
{
    BasicBoundary<dim> mirror{.isMirror = true};
    mirror.velocity[directionOf(side)] = SideCondition::fixedValue(0);
    return mirror;
}

template <int dim>
BasicBoundary<dim> makePeriodic(const Dictionary& /*dictionary*/, int /*side*/,
                                const PhaseNames& /*phases*/)
{
    return {.isPeriodic = true};
}

const Registration<Boundary> axis{
    "axis", "On the left: the case is axisymmetric, and x is the radius.", {}, makeSymmetry<2>};

const BoundaryKind symmetry{"symmetry", "A mirror plane.", {}, makeSymmetry<2>, makeSymmetry<3>};

const BoundaryKind periodic{"periodic",
                            "Joined to the opposite side, which must be periodic too.",
                            {},
                            makePeriodic<2>,
                            makePeriodic<3>};

} // namespace
} // namespace meniscus
