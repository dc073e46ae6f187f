#pragma once

#include <meniscus/field/Coefficient.hpp>
#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

constexpr Key densityKey{"rho", "the density", "kg/m^3"};
constexpr Key viscosityKey{"mu", "the dynamic viscosity; or give nu, the kinematic one", "kg/m/s"};
constexpr Key kinematicViscosityKey{"nu", "the kinematic viscosity", "m^2/s"};
constexpr Key gravityKey{"g", "the acceleration of gravity", "m/s^2", "(0 0)"};

/// What the momentum equation needs to know of the matter. Reads each phase's dictionary and `g`.
/// As it stands, it is the first phase everywhere.
template <int dim>
class BasicFluid : public Part
{
public:
    /// So that a derived class can name its base as `Fluid` outside this namespace too.
    using Fluid = BasicFluid;

    BasicFluid(Simulation& run, const BasicDomain<dim>& domain);

    CellCoefficient<dim, 2> rho;
    FaceCoefficient<dim> mu;
    /// The viscosity in cells, kept up to date only where steps may be damped.
    CellCoefficient<dim, 1> cellMu;
    /// The reciprocal of the density.
    FaceCoefficient<dim> specificVolume;
    /// Per volume, normal to each face. It is differenced as the pressure is, so the two can
    /// balance exactly.
    FaceField<dim> force;

    /// Of each phase.
    std::vector<double> densities;
    std::vector<double> viscosities;
    double sigma = 0;

    /// Gravity along periodic directions accelerates the fluid. The rest has the potential
    /// `head`, and the pressure that is solved for is the physical one less rho times that.
    Vector<dim> drivingGravity;
    Vector<dim> potentialGravity;
    double head(const Vector<dim>& x) const { return dot(potentialGravity, x - centre_); }

    /// `rho` if the phases differ enough in it for convection to care, else null.
    const CellValues<dim>* steepDensity() const;
    /// The default of `solvers.p.tolerance`.
    virtual double pressureTolerance() const { return 1e-6; }

    /// Steps beyond this are stable only if viscosity damps the forces before they move the fluid.
    virtual double longestUndampedStep() const { return std::numeric_limits<double>::infinity(); }
    /// Adds to a pressure what the last change in `force` takes to balance, as far as it is known.
    virtual void shiftPressure(CellValues<dim>& /*p*/) const {}
    /// Limits the step of a flow whose Courant number at the interface is `rate` a second, beyond
    /// `maxCo`.
    virtual void limitByMotion(double /*rate*/, StepLimit& /*limit*/) const {}

    double bytesPerCell() const override { return bytesPerCell_; }
    void limitStep(StepLimit& limit) const override;

protected:
    /// The steps beyond which pressure lags the viscous stress: plain ones, and damped ones.
    double viscousStep_;
    double passageTime_;

private:
    Vector<dim> centre_;
    double bytesPerCell_ = 0;
};

using Fluid = BasicFluid<2>;

} // namespace meniscus
