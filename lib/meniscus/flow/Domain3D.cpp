#include <meniscus/flow/Domain.hpp>

namespace meniscus
{
namespace
{

/// A vector counts by its part along the wall.
decltype(SolidCondition::value3D) readWallVelocity(const Value& velocity)
{
    if (velocity.isNumber() && velocity.number() == 0)
        return {};
    if (!velocity.isList())
        velocity.fail("must be a vector in 3-D, since a wall has no one direction there");
    return [U = velocity.formulas<3>()](int k, const Point3D& x, const Point3D& normal, double t)
    {
        const Point3D given{U[0](x, t), U[1](x, t), U[2](x, t)};
        return given[k] - dot(given, normal) * normal[k];
    };
}

} // namespace

Domain3D::Domain3D(Simulation& run, int phaseCount) : BasicDomain(run, phaseCount)
{
    run.outputs().hasDepth = true;
    for (const Solid& solid : mesh().walls().solids)
    {
        const Dictionary entry = run.dictionary().section("solids").section(solid.name);
        addSolidCondition(
            {readSlipLength(entry), {}, true, readWallVelocity(entry[wallVelocityKey])});
    }
}

Point3D Domain3D::wallVelocity(int wall, const Point3D& x, const Point3D& normal, double time) const
{
    Point3D velocity;
    for (int k = 0; k < 3; ++k)
        if (wall < Walls3D::firstSolid)
            velocity[k] = side(wall).isWall ? side(wall).velocity[k].value(x, time) : 0;
        else if (const SolidCondition& solid =
                     velocityConditions().solids[wall - Walls3D::firstSolid];
                 solid.hasValue())
            velocity[k] = solid.valueAt(k, x, normal, time);
    return velocity;
}

} // namespace meniscus
