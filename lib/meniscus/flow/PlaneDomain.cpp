#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Domain.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{
namespace
{

const SectionKeys solidsKeys{"solids.NAME",
                             "A solid: a shape, with the keys of a wall.",
                             {contactAngleKey, slipKey, wallVelocityKey, wallWettingKey}};

/// A vector counts by its part along the wall; a speed is anticlockwise round the solid.
SolidCondition::Function readWallVelocity(const Value& velocity)
{
    if (velocity.isList())
        return [U = velocity.formulas<2>()](int k, const Point& x, const Point& normal, double t) {
            return dot(Point{U[0](x, t), U[1](x, t)}, leftOf(normal)) * leftOf(normal)[k];
        };
    if (velocity.isNumber() && velocity.number() == 0)
        return {};
    return [speed = velocity.formula()](int k, const Point& x, const Point& normal, double t)
    { return speed(x, t) * leftOf(normal)[k]; };
}

} // namespace

Domain::Domain(Simulation& run, int phaseCount) : BasicDomain(run, phaseCount)
{
    for (const Solid& solid : mesh().walls().solids)
    {
        const Dictionary entry = run.dictionary().section("solids").section(solid.name);
        addSolidCondition({readSlipLength(entry), readWallVelocity(entry[wallVelocityKey]), true});
    }
}

Point Domain::wallVelocity(int wall, const Point& x, const Point& normal, double time) const
{
    if (wall < firstSolidWall)
        return side(wall).wallSpeed(x, time) * Point::axis(1 - directionOf(wall));
    const SolidCondition::Function& U = velocityConditions().solids[wall - firstSolidWall].value;
    return U ? Point{U(0, x, normal, time), U(1, x, normal, time)} : Point{};
}

} // namespace meniscus
