#pragma once

#include <meniscus/flow/projection/PhaseBalance.hpp>
#include <meniscus/flow/projection/SideBalance.hpp>
#include <meniscus/flow/projection/SlipWallBalance.hpp>
#include <meniscus/flow/projection/StepKind.hpp>

namespace meniscus
{

/// The approximate projection: makes the flux through faces free of divergence, and gives the
/// cells the acceleration that the pressure and the forces on faces cause.
///
/// What the solver leaves of the divergence is remembered, cell by cell, and taken out in the next
/// step. So a cell's error in volume never grows beyond one step's, however long the run.
template <int dim>
class Projection : public ProjectionFields<dim>
{
public:
    /// `clock` is the velocity's.
    Projection(const Simulation& run, const BasicDomain<dim>& domain, const BasicFluid<dim>& fluid,
               const Clock& clock);

    using Fields = ProjectionFields<dim>;
    using Fields::acceleration, Fields::courantRate, Fields::nextPhi, Fields::p, Fields::phi;
    using Fields::clock, Fields::setSidePressures;

    bool weighsByMass = false;

    /// Sets `phi` from `U` as it is. Throws InputError if the sides' fluxes cannot balance.
    void setFlux(const VectorField<dim>& U);
    /// Projects the initial velocity, and finds the pressure that goes with the forces.
    void start(VectorField<dim>& U, double likelyDeltaT);

    /// Call before the momentum equation, with the step that the interface will take.
    void prepare(double transportTime);

    /// Replaces the old acceleration, which `U` was stepped with, by the new one. `phi` will be
    /// used for `transportTime`.
    void correct(SolvedField<dim, dim>& U, double transportTime);

    /// Sets `flux` to that of `U`, with the sides' own in balance. Throws Diverged.
    void findGivenFlux(const VectorField<dim>& U, FaceField<dim>& flux);
    /// Ends a step that has found `flux` and `p` together, so that one of any kind can follow.
    void adopt(const FaceField<dim>& flux);

    void keep(Archive& archive);

private:
    using Fields::domain, Fields::fluid, Fields::mesh, Fields::stencils;
    using Fields::faceAcceleration;

    void applyPressure(SolvedField<dim, dim>& U, double transportTime);
    void kickRim(SolvedField<dim, dim>& U);

    /// A step is of the first kind that suits it.
    std::vector<std::unique_ptr<StepKind<dim>>> kinds_;
    StepKind<dim>* kind_ = nullptr;
    SlipWallBalance<dim> slipWalls_;
    SideBalance<dim> sides_;
    const Outputs& outputs_;
    PhaseBalance<dim> phases_;
    /// The volume that each cell has lost so far, over its own.
    CellValues<dim> volumeError_;
};

} // namespace meniscus
