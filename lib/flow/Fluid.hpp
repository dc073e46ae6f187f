#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

constexpr Key densityKey{"rho", "the density", "kg/m^3"};
constexpr Key viscosityKey{"mu", "the dynamic viscosity; or give nu, the kinematic one", "kg/m/s"};
constexpr Key kinematicViscosityKey{"nu", "the kinematic viscosity", "m^2/s"};
constexpr Key gravityKey{"g", "the acceleration of gravity", "m/s^2", "(0 0)"};

/// What the momentum equation needs to know of the matter. Reads each phase's dictionary and `g`.
/// As it stands, it is the first phase everywhere.
class Fluid : public Part
{
public:
    Fluid(Simulation& run, const Domain& domain);

    ScalarField<2> rho;
    FaceField<2> mu;
    /// The reciprocal of the density.
    FaceField<2> specificVolume;
    /// Per volume, normal to each face. It is differenced as the pressure is, so the two can
    /// balance exactly.
    FaceField<2> force;

    /// Of each phase.
    std::vector<double> densities;
    std::vector<double> viscosities;
    double sigma = 0;

    /// Gravity along periodic directions accelerates the fluid. The rest has the potential
    /// `head`, and the pressure that is solved for is the physical one less rho times that.
    Point drivingGravity;
    Point potentialGravity;
    double head(const Point& x) const { return dot(potentialGravity, x - centre_); }

    /// `rho` if the phases differ enough in it for convection to care, else null.
    const ScalarField<2>* steepDensity() const;
    /// The default of `solvers.p.tolerance`.
    virtual double pressureTolerance() const { return 1e-6; }

    void limitStep(StepLimit& limit) const override;

private:
    Point centre_;
    double viscousStep_;
};

} // namespace meniscus
