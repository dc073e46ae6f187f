#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Space.hpp>
#include <meniscus/flow/StreamFlow.hpp>
#include <meniscus/flow/TwoPhases.hpp>

namespace meniscus
{
namespace
{

void advection(Simulation& run)
{
    if (dimensionsOf(run) != 2)
        run.dictionary()[Key{"application"}].fail(
            "is advection, which works only in 2-D, where a flow has a stream function");
    const auto& domain = run.add<Domain>(2);
    auto& phases = run.add<TwoPhases>(domain);
    auto& flow = run.add<StreamFlow>(domain);

    while (run.advance())
        phases.advect(flow.phi());
}

const Registration<Application> registration{
    "advection", "An interface carried by a given flow.", {streamFunctionKey}, advection};

} // namespace
} // namespace meniscus
