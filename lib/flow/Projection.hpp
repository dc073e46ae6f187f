#pragma once

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/flow/ProjectionStencils.hpp>
#include <meniscus/flow/SlipWallBalance.hpp>
#include <meniscus/fv/fvc.hpp>

namespace meniscus
{

/// The approximate projection: makes the flux through faces free of divergence, and gives the
/// cells the acceleration that the pressure and the forces on faces cause.
///
/// What the solver leaves of the divergence is remembered, cell by cell, and taken out in the next
/// step. So a cell's error in volume never grows beyond one step's, however long the run.
///
/// A step that is longer than the forces allow undamped goes another way. The momentum equation
/// gets the new forces, so that viscosity acts on them, and the pressure is corrected in
/// rotational form, so that it keeps up with the viscous stress.
class Projection
{
public:
    /// `clock` is the velocity's.
    Projection(const Simulation& run, const Domain& domain, const Fluid& fluid, const Clock& clock);

    /// The physical pressure less rho times Fluid::head.
    SolvedField<2> p;
    FaceField<2> phi;
    /// `phi` carried on to the middle of the velocity's next step.
    FaceField<2> nextPhi;
    VectorField<2> acceleration;
    bool weighsByMass = false;

    /// The Courant number of `phi` for a step of one second.
    double courantRate() const { return courantRate_; }

    /// Sets `phi` from `U` as it is. Throws InputError if the sides' fluxes cannot balance.
    void setFlux(const VectorField<2>& U);
    /// Projects the initial velocity, and finds the pressure that goes with the forces.
    void start(VectorField<2>& U, double likelyDeltaT);

    /// Call before the momentum equation, with the step that the interface will take.
    void prepare(double transportTime);

    /// Replaces the old acceleration, which `U` was stepped with, by the new one. `phi` will be
    /// used for `transportTime`.
    void correct(SolvedField<2, 2>& U, double transportTime);

    void keep(Archive& archive);

private:
    auto faceAcceleration() const
    {
        return fluid_.specificVolume * (fluid_.force - fvc::snGrad(p)) + fluid_.drivingGravity;
    }

    void setSidePressures(double weight);
    void weighByMass(const VectorField<2>& U, FaceField<2>& flux) const;
    std::string balanceSides(FaceField<2>& flux);
    void applyPressure(SolvedField<2, 2>& U, double transportTime);
    void kickRim(SolvedField<2, 2>& U);

    // For damped steps, in ProjectionDamping.cpp.
    bool isUniform() const { return fluid_.rho.level() && fluid_.mu.level(); }
    auto faceResponse() const;
    auto cellResponse() const;
    void prepareDampedStep();
    void rebalancePressure();
    void predictDampedFlux(const VectorField<2>& U, FaceField<2>& flux);
    void correctRotationally(const CellValues<2>& divergence);
    void rememberDrivenDivergence();

    const Domain& domain_;
    const Mesh<2>& mesh_;
    const Fluid& fluid_;
    const Clock& clock_;
    ProjectionStencils stencils_;
    SlipWallBalance slipWalls_;
    double courantRate_ = 0;
    bool isDamped_ = false;
    /// Of the acceleration that viscosity left in the last step. Only unlike fluids need it.
    CellValues<2> drivenDivergence_;
    /// The volume that each cell has lost so far, over its own.
    CellValues<2> volumeError_;
    /// For each region: inflow, outflow, and faces at a given pressure.
    std::vector<double> sideSums_;
};

} // namespace meniscus
