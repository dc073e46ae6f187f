// The parts of Projection that only damped steps need.

#include <meniscus/flow/Projection.hpp>
#include <meniscus/fv/fvm.hpp>

namespace meniscus
{
namespace
{

/// The largest eigenvalue of the five-point Laplacian, in units of cells.
constexpr double largestLaplacian = 8;

} // namespace

/// The share of an acceleration that viscosity leaves within a step, if it varies from cell to
/// cell.
auto Projection::faceResponse() const
{
    const double damping = largestLaplacian * clock_.deltaT / square(mesh_.spacing());
    return 1 / (1 + damping * fvc::interpolate(fluid_.cellMu) * fluid_.specificVolume);
}

auto Projection::cellResponse() const
{
    const double damping = largestLaplacian * clock_.deltaT / square(mesh_.spacing());
    // Within solids, both are zero.
    return combine(fluid_.rho, damping * fluid_.cellMu,
                   [](double inertia, double friction)
                   { return inertia / (inertia > 0 ? inertia + friction : 1); });
}

void Projection::prepareDampedStep()
{
    const Profile::Timer timer = mesh_.ranks().time("forces for a damped step");
    fluid_.shiftPressure(p);
    setSidePressures(1);
    p.updateHalo();
    if (isUniform())
        return stencils_.reconstruct(faceAcceleration(), acceleration);

    rebalancePressure();

    // Two cells share their face's force by their resistance to it, viscous as well as inertial.
    stencils_.reconstruct(faceResponse() * faceAcceleration(), acceleration);
    acceleration = acceleration / cellResponse();
}

/// A cell that the viscous fluid has left still has that fluid's pressure, which would throw the
/// thin one about. So the pressure is first made to drive the same divergence as before.
void Projection::rebalancePressure()
{
    const auto& v = fluid_.specificVolume;
    const double allowed = 0.01 * courantRate_ / clock_.deltaT;
    p.forgetChange();
    solve(fvm::laplacian(faceResponse() * v, p) ==
              fvc::div(fvc::area(mesh_) * faceResponse() *
                       (v * fluid_.force + fluid_.drivingGravity)) -
                  drivenDivergence_,
          allowed / p.tolerance());
    p.forgetChange();
}

/// `acceleration` is already that of `p`, so only what cells cannot see of it is added. The solve
/// will replace `p` as a whole.
void Projection::predictDampedFlux(const VectorField<2>& U, FaceField<2>& flux)
{
    const auto predict = [&](const auto& unseenByCells)
    {
        stencils_.findFlux(
            U, clock_.deltaT * (unseenByCells + fluid_.specificVolume * fvc::snGrad(p)), flux);
    };
    if (isUniform())
    {
        const double response = faceResponse().bind(0)(mesh_.placeAmidZeros());
        return predict(response * (faceAcceleration() - fvc::interpolate(acceleration)));
    }
    predict(faceResponse() * faceAcceleration() - fvc::interpolate(cellResponse() * acceleration));
    stencils_.reconstruct(faceAcceleration(), acceleration);
}

/// The divergence that the projection took from the velocity had a viscous stress, which is a
/// pressure too. The least mean viscosity of a cell's faces keeps it from overshooting.
void Projection::correctRotationally(const CellValues<2>& divergence)
{
    const auto mu = fvc::interpolate(fluid_.cellMu);
    forEach(mesh_.cells(),
            [to = p.data(), removed = divergence.data(), x = mu.bind(0), y = mu.bind(1),
             s = mesh_.stride(1)](Index c) {
                to[c] -= std::min(std::min(x(c), x(c + 1)), std::min(y(c), y(c + s))) * removed[c];
            });
    p.updateHalo();
}

void Projection::rememberDrivenDivergence()
{
    if (!isUniform() && std::isfinite(fluid_.longestUndampedStep()))
        drivenDivergence_ = fvc::div(fvc::area(mesh_) * faceResponse() * faceAcceleration());
}

} // namespace meniscus
