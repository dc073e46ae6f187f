#pragma once

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/fv/SolvedField.hpp>

namespace meniscus
{

template <int dim>
class Projection;

/// The velocity and pressure of an incompressible fluid. An application solves its own momentum
/// equation for `U`, with `acceleration()` for pressure and forces, and then calls `project`.
template <int dim>
class BasicIncompressibleFlow : public Part, public MeshFollower
{
public:
    ~BasicIncompressibleFlow() override;

    SolvedField<dim, dim> U;
    /// The rate of change of U along the flow, which centres convection in time.
    CellValues<dim, dim> DUDt;

    /// The divergence-free flux, at the time of U and in the middle of its next step.
    const FaceField<dim>& phi() const;
    const FaceField<dim>& nextPhi() const;
    /// From pressure, gravity and surface tension, for the momentum equation of this step.
    const VectorField<dim>& acceleration() const;
    /// The physical pressure, as of the last whole step.
    const ScalarField<dim>& pressure() const;
    long pressureIterations() const;

    void project();
    /// Has a face between unlike densities take the velocity of its cells' centre of mass.
    void weighFluxByMass();

    /// For a step that finds flux and pressure by itself. Its class is the library's own.
    Projection<dim>& projection() { return *projection_; }

    void followMesh() override;
    void describe(const Log& log) const override;
    void start(double likelyDeltaT) override;
    void limitStep(StepLimit& limit) const override;
    void beginStep() override;
    void measure(Measures& measures) override;
    void keep(Archive& archive) override;
    std::optional<double> change() const override;

protected:
    /// `clock` gives the velocity's steps.
    BasicIncompressibleFlow(Simulation& run, const BasicDomain<dim>& domain,
                            const BasicFluid<dim>& fluid, const Clock& clock);

    /// The centre of the cell with the largest flux. Collective.
    Vector<dim> fastestSpot() const;

private:
    void findHeads();
    void findGaps();
    double fastestWall() const;
    double rateInGaps() const;
    double rateAtInterface() const;

    const Simulation& run_;
    const BasicDomain<dim>& domain_;
    const BasicFluid<dim>& fluid_;
    std::unique_ptr<Projection<dim>> projection_;
    /// With gravity: Fluid::head in each cell, and the physical pressure.
    std::optional<CellValues<dim>> head_;
    std::optional<ScalarField<dim>> physical_;
    /// With a steady tolerance: U as of the last step, and how much that step changed it.
    std::optional<CellValues<dim, dim>> lastU_;
    double relativeChange_ = 0;
    /// The cells in narrow gaps, which have a Courant number of their own, and the gaps' widths.
    std::vector<std::pair<Index, double>> gaps_;
};

/// The same in the plane. It reads the initial velocity, and allows for blind pores and narrow
/// gaps.
class IncompressibleFlow final : public BasicIncompressibleFlow<2>
{
public:
    /// `clock` gives the velocity's steps.
    IncompressibleFlow(Simulation& run, const Domain& domain, const Fluid& fluid,
                       const Clock& clock)
        : BasicIncompressibleFlow(run, domain, fluid, clock)
    {
    }

    std::optional<Point> troubleSpot() const override { return fastestSpot(); }
};

/// The same in three dimensions.
class IncompressibleFlow3D final : public BasicIncompressibleFlow<3>
{
public:
    IncompressibleFlow3D(Simulation& run, const Domain3D& domain, const BasicFluid<3>& fluid,
                         const Clock& clock)
        : BasicIncompressibleFlow(run, domain, fluid, clock)
    {
    }

    std::optional<Point3D> troubleSpot3D() const override { return fastestSpot(); }
};

} // namespace meniscus
