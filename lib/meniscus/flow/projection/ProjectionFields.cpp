#include <meniscus/flow/projection/ProjectionFields.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

template <int dim>
Conditions<dim> pressureConditions(const BasicDomain<dim>& domain)
{
    Conditions<dim> conditions;
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (domain.side(side).pressure)
            conditions.sides[side][0] = SideCondition::fixedValue(0);
    return conditions;
}

template <int dim>
Conditions<dim, dim> accelerationConditions(const BasicDomain<dim>& domain)
{
    Conditions<dim, dim> conditions;
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (!domain.side(side).pressure)
            conditions.sides[side][directionOf(side)] = SideCondition::fixedValue(0);
    return conditions;
}

} // namespace

template <int dim>
ProjectionFields<dim>::ProjectionFields(const Simulation& run, const BasicDomain<dim>& domain,
                                        const BasicFluid<dim>& fluid, const Clock& clock)
    : domain(domain), mesh(domain.mesh()), fluid(fluid), clock(clock), stencils(domain),
      flowTolerance(run), p("p", mesh, clock, pressureConditions(domain), run.solverSettings("p"),
                            fluid.pressureTolerance()),
      phi(mesh), nextPhi(mesh), acceleration(mesh, accelerationConditions(domain))
{
    for (int side = 0; side < Cube<dim>::sides; ++side)
    {
        const BasicBoundary<dim>& boundary = domain.side(side);
        Vector<dim> alongSide = fluid.potentialGravity;
        alongSide[directionOf(side)] = 0;
        if (boundary.pressure && boundary.pressure->isConstant() && alongSide != Vector<dim>{})
            run.log().warn(
                domain.whereIs(side),
                fmt::format("the uniform pressure on '{}' fights gravity, which acts along that "
                            "side: 'p' is the physical pressure, so give it its hydrostatic part",
                            sideNames[side]));
    }
}

template <int dim>
void ProjectionFields<dim>::setSidePressures(double weight)
{
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (const std::optional<Formula>& given = domain.side(side).pressure)
            p.setSideValues(side, 0,
                            [&](Index cell, const Vector<dim>& x) {
                                return weight * ((*given)(x, clock.time) -
                                                 fluid.rho.at(0, cell) * fluid.head(x));
                            });
}

template struct ProjectionFields<2>;
template struct ProjectionFields<3>;

} // namespace meniscus
