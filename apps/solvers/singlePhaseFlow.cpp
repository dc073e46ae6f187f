#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/fv/fvm.hpp>

namespace meniscus
{
namespace
{

void singlePhaseFlow(Simulation& run)
{
    const auto& domain = run.add<Domain>(1);
    const auto& fluid = run.add<Fluid>(domain);
    auto& flow = run.add<IncompressibleFlow>(domain, fluid, run.clock());

    auto& U = flow.U;
    const double nu = fluid.viscosities[0] / fluid.densities[0];
    while (run.advance())
    {
        const auto convection = fvc::div(flow.nextPhi(), U, flow.DUDt);
        solve(fvm::ddt(U) + convection - fvm::laplacian(nu, U) == flow.acceleration());
        flow.DUDt = fvc::ddt(U) + convection;
        flow.project();
    }
}

const Registration<Application> registration{
    "singlePhaseFlow",
    "One incompressible fluid.",
    {gravityKey, densityKey, viscosityKey, kinematicViscosityKey},
    singlePhaseFlow};

} // namespace
} // namespace meniscus
