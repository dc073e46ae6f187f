#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Boundary.hpp>
#include <meniscus/mesh/Layout.hpp>

namespace meniscus
{
namespace
{

Boundary makeSymmetry(const Dictionary& /*dictionary*/, int side, const PhaseNames& /*phases*/)
{
    Boundary mirror{.isMirror = true};
    mirror.velocity[directionOf(side)] = SideCondition::fixedValue(0);
    return mirror;
}

Boundary makeAxis(const Dictionary& dictionary, int side, const PhaseNames& phases)
{
    if (side != sideOf(0, false))
        throw InputError(dictionary.where(), "only 'left' can be the axis: x is the radius");
    Boundary axis = makeSymmetry(dictionary, side, phases);
    axis.isAxis = true;
    return axis;
}

const Registration<Boundary> axis{
    "axis", "On the left: the case is axisymmetric, and x is the radius.", {}, makeAxis};

const Registration<Boundary> symmetry{"symmetry", "A mirror plane.", {}, makeSymmetry};

const Registration<Boundary> periodic{"periodic",
                                      "Joined to the opposite side, which must be periodic too.",
                                      {},
                                      [](const Dictionary&, int, const PhaseNames&)
                                      { return Boundary{.isPeriodic = true}; }};

} // namespace
} // namespace meniscus
