#include <meniscus/flow/StreamFlow.hpp>
#include <meniscus/study/KnownSolution.hpp>

#include <boost/numeric/odeint/integrate/integrate_n_steps.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>

namespace meniscus
{

namespace
{

/// Follows points of the first interface through the given flow, as finely as the run did.
bool comesBack(const Evidence& evidence, const StreamFlow& flow)
{
    // In cells. It is far below any error that is reported.
    constexpr double returned = 1e-3;
    using State = std::array<double, 2>;
    constexpr std::size_t tracers = 24;
    const Grid<2>& grid = evidence.mesh().grid();
    const auto steps = std::size_t(std::clamp(evidence.run.steps(), 200L, 20000L));
    const auto velocity = [&](const State& x, State& rate, double t)
    { rate = flow.velocityAt({x}, t).components; };
    const std::vector<Piece>& pieces = evidence.startInterface;
    boost::numeric::odeint::runge_kutta4<State> stepper;
    for (std::size_t i = 0; i < pieces.size(); i += pieces.size() / tracers + 1)
    {
        const Point start = pieces[i].segment.middle();
        State x = start.components;
        boost::numeric::odeint::integrate_n_steps(std::ref(stepper), velocity, x, 0.0,
                                                  evidence.run.clock().time / double(steps), steps);
        if (!(norm(separation(grid, start, {x})) < returned * grid.spacing))
            return false;
    }
    return !pieces.empty();
}

std::optional<double> radiusAtStart(const Evidence& evidence)
{
    const Dictionary initial = evidence.run.dictionary().optionalSection("initial");
    const std::vector<std::string> regions = initial.sectionNames();
    if (evidence.mesh().isAxisymmetric() || regions.size() != 1 ||
        initial.section(regions[0])[Key{"shape"}].text() != "circle")
        return std::nullopt;
    const Dictionary circle = initial.section(regions[0]);
    return (circle[Key{"invert"}].flag() ? -1 : 1) * circle[Key{"radius"}].number();
}

std::optional<ExactState> returningShape(const Evidence& evidence)
{
    const StreamFlow* flow = evidence.run.find<StreamFlow>();
    if (flow == nullptr)
        return std::nullopt;
    bool isBack = false;
    try
    {
        isBack = comesBack(evidence, *flow);
    }
    catch (const Formula::NotFinite&)
    {
        // The point has left the domain, for where the flow has no meaning.
        isBack = false;
    }
    if (!evidence.run.ranks().any(isBack))
        return std::nullopt;
    ExactState exact{"the shape at the start, which the flow brings back",
                     evidence.startShares,
                     radiusAtStart(evidence),
                     {},
                     true};
    for (const Piece& piece : evidence.startInterface)
        exact.outline.push_back(piece.segment);
    return exact;
}

const Registration<KnownSolution> registration{
    "returningShape",
    "A given flow that has brought the interface back to its start.",
    {},
    returningShape};

} // namespace

} // namespace meniscus
