#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/MomentumEquation.hpp>
#include <meniscus/flow/Space.hpp>
#include <meniscus/flow/fluids/Momentum.hpp>
#include <meniscus/flow/implicit/ImplicitTension.hpp>
#include <meniscus/fv/fvm.hpp>

namespace meniscus
{
namespace
{

void twoPhaseFlow(Simulation& run)
{
    const auto& domain = run.add<Domain>(2);
    auto& phases = run.add<TwoPhases>(domain);
    auto& mixture = run.add<Mixture>(phases);
    // Velocity and interface leapfrog: each steps with the other's value at its mid-step.
    auto& flow = run.add<IncompressibleFlow>(domain, mixture, run.midStepClock());
    auto& momentum = run.add<Momentum>(phases, mixture, flow);
    auto& implicitTension = run.add<ImplicitTension>(phases, mixture, flow);

    auto& U = flow.U;
    const auto& rho = mixture.rho;
    while (run.advance())
    {
        if (!implicitTension.step())
        {
            const auto convection = momentum.convection();
            solve(fvm::ddt(rho, U) + rho * convection - fvm::divStress(mixture.mu, U) ==
                  rho * flow.acceleration());
            flow.DUDt = fvc::ddt(U) + convection;
            flow.project();
            phases.advect(flow.phi(), momentum.passenger());
        }
        mixture.followAdvection();
    }
}

/// The same equation, with explicit steps alone.
void twoPhaseFlow3D(Simulation& run)
{
    refuseImplicitTension(run.dictionary());
    const auto& domain = run.add<Domain3D>(2);
    auto& phases = run.add<TwoPhases3D>(domain);
    auto& mixture = run.add<Mixture3D>(phases);
    auto& flow = run.add<IncompressibleFlow3D>(domain, mixture, run.midStepClock());
    auto& momentum = run.add<BasicMomentumEquation<3>>(phases, mixture, flow);

    while (run.advance())
    {
        momentum.step();
        mixture.followAdvection();
    }
}

const Registration<Application> registration{
    "twoPhaseFlow",
    "Two incompressible fluids with surface tension, gravity and contact lines.",
    {sigmaKey, gravityKey, densityKey, viscosityKey, kinematicViscosityKey},
    [](Simulation& run) { dimensionsOf(run) == 2 ? twoPhaseFlow(run) : twoPhaseFlow3D(run); }};

} // namespace
} // namespace meniscus
