#pragma once

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/fv/SolvedField.hpp>

namespace meniscus
{

/// The approximate projection: makes the flux through faces free of divergence, and gives the
/// cells the acceleration that the pressure and the forces on faces cause.
///
/// What the solver leaves of the divergence is remembered, cell by cell, and taken out in the next
/// step. So a cell's error in volume never grows beyond one step's, however long the run.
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

    /// Sets `phi` from `U` as it is. Throws InputError if the sides' fluxes cannot balance.
    void setFlux(const VectorField<2>& U);
    /// Projects the initial velocity, and finds the pressure that goes with the forces.
    void start(VectorField<2>& U, double likelyDeltaT);

    /// Replaces the old acceleration, which `U` was stepped with, by the new one. `phi` will be
    /// used for `transportTime`.
    void correct(SolvedField<2, 2>& U, double transportTime);

private:
    void setSidePressures(double weight);
    std::string balanceSides(FaceField<2>& flux);
    auto faceAcceleration() const;
    void sharpen(const VectorField<2>& U, FaceField<2>& flux) const;
    void holdBackSlivers(const SolidStencil<2>& stencil, CellValues<2, 2>& kick) const;

    const Domain& domain_;
    const Mesh<2>& mesh_;
    const Fluid& fluid_;
    const Clock& clock_;
    /// The faces that count in a cell's acceleration: those where the flux is not given.
    FaceField<2> freeFaces_;
    std::array<Spans, 2> innerFaces_;
    /// The volume that each cell has lost so far, over its own.
    CellValues<2> volumeError_;
    /// For each region: inflow, outflow, and faces at a given pressure.
    std::vector<double> sideSums_;
};

} // namespace meniscus
