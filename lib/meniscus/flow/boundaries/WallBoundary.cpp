#include <meniscus/flow/boundaries/BoundaryKind.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{
namespace
{

template <int dim>
BasicBoundary<dim> makeWall(const Dictionary& dictionary, int side, const PhaseNames& /*phases*/)
{
    const int across = directionOf(side);
    const Value velocity = dictionary[wallVelocityKey];
    std::array<Formula, dim> components{};
    if (velocity.isList())
        components = velocity.formulas<dim>();
    else if (dim == 2)
        components[(across + 1) % dim] = velocity.formula();
    else if (!velocity.isNumber() || velocity.number() != 0)
        velocity.fail("must be a vector in 3-D, since a wall has no one direction there");
    if (!components[across].isConstant() || components[across](Point{}) != 0)
        velocity.fail("must lie along the wall; for a flow through it, use 'type velocity'");

    BasicBoundary<dim> wall{.isWall = true, .wallSpeed = components[(across + 1) % dim]};
    const double slipLength = readSlipLength(dictionary);
    for (int d = 0; d < dim; ++d)
        wall.velocity[d] =
            d == across ? SideCondition::fixedValue(0)
                        : SideCondition{slipLength, slipLength == freeSlip ? 0 : components[d]};
    return wall;
}

const BoundaryKind registration{"wall",
                                "A solid wall.",
                                {contactAngleKey, slipKey, wallVelocityKey, wallWettingKey},
                                makeWall<2>,
                                makeWall<3>};

} // namespace
} // namespace meniscus
