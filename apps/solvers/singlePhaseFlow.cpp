#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/FlowParts.hpp>
#include <meniscus/flow/Space.hpp>
#include <meniscus/fv/fvm.hpp>

namespace meniscus
{
namespace
{

template <int dim>
void singlePhaseFlow(Simulation& run)
{
    const auto& domain = run.add<typename FlowParts<dim>::Domain>(1);
    const auto& fluid = run.add<BasicFluid<dim>>(domain);
    auto& flow = run.add<typename FlowParts<dim>::Flow>(domain, fluid, run.clock());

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
    [](Simulation& run)
    { dimensionsOf(run) == 2 ? singlePhaseFlow<2>(run) : singlePhaseFlow<3>(run); }};

} // namespace
} // namespace meniscus
