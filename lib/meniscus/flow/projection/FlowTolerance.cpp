#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/projection/FlowTolerance.hpp>

namespace meniscus
{
namespace
{

constexpr Key flowToleranceKey{
    "flowTolerance",
    "the divergence that a step may leave, over its Courant number, where that is more than the "
    "tolerance; or auto: 0.01 if the flow carries two phases and nothing else, and else 0. By "
    "default auto, or 0 if a tolerance is given"};

const SectionKeys pressureKeys{
    "solvers.p", "For the pressure, beside the keys of any field.", {flowToleranceKey}};

/// The solver aims twenty times lower, and the next step removes what it leaves. Speeds then stray
/// by less than the tolerance of their own equation allows.
constexpr double withTwoPhases = 0.01;

} // namespace

FlowTolerance::FlowTolerance(const Simulation& run)
    : outputs_(run.outputs()), standardFields_(Outputs().fields.size())
{
    const Dictionary settings = run.solverSettings("p");
    const Value value =
        settings.get(flowToleranceKey, settings.find(Key{"tolerance"}) ? "0" : "auto");
    if (value.text() != "auto")
        given_ = value.nonNegative();
}

/// PhaseBalance keeps the phases' volumes, but any other field would feel the divergence.
double FlowTolerance::share() const
{
    const bool hasTwoPhases = outputs_.interface != nullptr || outputs_.interface3D != nullptr;
    return given_.value_or(hasTwoPhases && outputs_.fields.size() == standardFields_ ? withTwoPhases
                                                                                     : 0);
}

} // namespace meniscus
