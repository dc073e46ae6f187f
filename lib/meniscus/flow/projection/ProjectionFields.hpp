#pragma once

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/flow/projection/FlowTolerance.hpp>
#include <meniscus/flow/projection/ProjectionStencils.hpp>
#include <meniscus/fv/fvc.hpp>

namespace meniscus
{

/// What the projection and each kind of step work on.
template <int dim>
struct ProjectionFields
{
    /// `clock` is the velocity's.
    ProjectionFields(const Simulation& run, const BasicDomain<dim>& domain,
                     const BasicFluid<dim>& fluid, const Clock& clock);

    const BasicDomain<dim>& domain;
    const Mesh<dim>& mesh;
    const BasicFluid<dim>& fluid;
    const Clock& clock;
    ProjectionStencils<dim> stencils;
    FlowTolerance flowTolerance;

    /// The physical pressure less rho times Fluid::head.
    SolvedField<dim> p;
    FaceField<dim> phi;
    /// `phi` carried on to the middle of the velocity's next step.
    FaceField<dim> nextPhi;
    VectorField<dim> acceleration;
    /// The Courant number of `phi` for a step of one second.
    double courantRate = 0;

    auto faceAcceleration() const
    {
        return fluid.specificVolume * (fluid.force - fvc::snGrad(p)) + fluid.drivingGravity;
    }

    /// Gives `p` the values of the `pressure` sides, times `weight`.
    void setSidePressures(double weight);
};

} // namespace meniscus
