#pragma once

#include <meniscus/flow/Projection.hpp>

namespace meniscus
{

/// The velocity and pressure of an incompressible fluid. An application solves its own momentum
/// equation for `U`, with `acceleration()` for pressure and forces, and then calls `project`.
class IncompressibleFlow final : public Part
{
public:
    /// `clock` gives the velocity's steps.
    IncompressibleFlow(Simulation& run, const Domain& domain, const Fluid& fluid,
                       const Clock& clock);

    SolvedField<2, 2> U;
    /// The rate of change of U along the flow, which centres convection in time.
    CellValues<2, 2> DUDt;

    /// The divergence-free flux, at the time of U and in the middle of its next step.
    const FaceField<2>& phi() const { return projection_.phi; }
    const FaceField<2>& nextPhi() const { return projection_.nextPhi; }
    /// From pressure, gravity and surface tension, for the momentum equation of this step.
    const VectorField<2>& acceleration() const { return projection_.acceleration; }
    /// The physical pressure, as of the last whole step.
    const ScalarField<2>& pressure() const { return physical_ ? *physical_ : projection_.p; }
    long pressureIterations() const { return projection_.p.iterations(); }

    void project() { projection_.correct(U, run_.clock().deltaT); }

    void describe(const Log& log) const override;
    void start(double likelyDeltaT) override;
    void limitStep(StepLimit& limit) const override;
    void beginStep() override { projection_.prepare(run_.clock().deltaT); }
    void measure(Measures& measures) override;
    std::optional<double> change() const override;
    std::optional<Point> troubleSpot() const override;

private:
    double fastestWall() const;

    const Simulation& run_;
    const Domain& domain_;
    const Fluid& fluid_;
    Projection projection_;
    /// With gravity: Fluid::head in each cell, and the physical pressure.
    std::optional<CellValues<2>> head_;
    std::optional<ScalarField<2>> physical_;
    /// With a steady tolerance: U as of the last step, and how much that step changed it.
    std::optional<CellValues<2, 2>> lastU_;
    double relativeChange_ = 0;
};

/// Imposes the Courant number on a step. A flow that may yet start from rest begins cautiously.
void limitByCourantNumber(const Simulation& run, double rate, StepLimit& limit);

/// The largest magnitude of a velocity. Collective.
double largestSpeed(const CellValues<2, 2>& U);

} // namespace meniscus
