#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/flow/implicit/CoupledStep.hpp>
#include <meniscus/flow/implicit/ImplicitTension.hpp>
#include <meniscus/flow/implicit/StepChoice.hpp>
#include <meniscus/flow/projection/Projection.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

constexpr Key tensionKey{"tension",
                         "how surface tension is stepped: explicit; implicit, for slow flows; or "
                         "auto, whichever is cheaper, step by step",
                         "", "auto"};

const SectionKeys schemesKeys{"schemes", "", {tensionKey}};

} // namespace

void refuseImplicitTension(const Dictionary& caseDictionary)
{
    const Value choice = caseDictionary.optionalSection("schemes")[tensionKey];
    if (choice.text() != "auto" && choice.text() != "explicit")
        choice.fail(fmt::format(
            "is {}, but in 3-D must be auto or explicit: implicit steps work only in 2-D",
            choice.text()));
}

struct ImplicitTension::Parts final : MeshFollower
{
    Parts(const Simulation& run, const TwoPhases& phases, const Mixture& mixture, bool isAlways)
        : MeshFollower(phases.domain().mesh()), solver(run, phases.domain()),
          choice(run, phases, mixture, isAlways ? 0 : solver.cost())
    {
    }

    void followMesh() override
    {
        solver.forgetMesh();
        step.reset();
    }

    SystemSolver solver;
    StepChoice choice;
    Chatter chatter;
    /// Built for the first implicit step, since most runs take none.
    std::optional<CoupledStep> step;
};

ImplicitTension::ImplicitTension(Simulation& run, TwoPhases& phases, Mixture& mixture,
                                 IncompressibleFlow& flow)
    : run_(run), phases_(phases), mixture_(mixture), flow_(flow)
{
    const Value choice = run.dictionary().optionalSection("schemes")[tensionKey];
    description_ = choice.text();
    if (description_ != "auto" && description_ != "explicit" && description_ != "implicit")
        choice.fail(fmt::format("must be auto, explicit or implicit, but is '{}'", description_));
    const bool isAlways = description_ == "implicit";
    parts_ = std::make_unique<Parts>(run, phases, mixture, isAlways);

    std::string obstacle;
    if (const std::optional<Value> model = phases.wetting().explicitOnlyModel())
        obstacle = fmt::format("the wetting model {} cannot take implicit steps", model->text());
    if (mixture.sigma == 0)
        obstacle = "there is no surface tension";
    if (description_ == "explicit")
        parts_.reset();
    else if (!obstacle.empty())
    {
        parts_.reset();
        description_ = "explicit, as " + obstacle;
        if (isAlways)
            run.log().warn(choice.where(), "all steps will be " + description_);
    }
    else
        description_ += "; implicit steps by " + parts_->solver.method();
}

ImplicitTension::~ImplicitTension() = default;

void ImplicitTension::describe(const Log& log) const
{
    log.note("tension      " + description_);
}

void ImplicitTension::lengthenStep(StepLimit& limit) const
{
    if (parts_)
        parts_->choice.choose(limit);
}

/// What limits an implicit step, in cells a second: chiefly the flow through the faces round the
/// interface. `moveRate` is that of the interface along its normal, where that is known.
double ImplicitTension::travelRate(const FaceField<2>& flux, double courantRate,
                                   double moveRate) const
{
    // Away from the interface, the fluid may travel this many times as far. An interface may come
    // in through a side, or be carried to where the flow is faster.
    constexpr double bulkAllowance = 4;
    // A step foresees neither that a line pins at an edge nor that it breaks free, and its pressure
    // overshoots by its travel. Near an edge that counts this many times.
    constexpr double cornerCaution = 3;
    // In alpha. A cell with less of a phase only trails behind the interface.
    constexpr double leastShare = 1e-3;
    const Mesh<2>& mesh = flux.mesh();
    const Interface& interface = phases_.interface();
    double rate = 0;
    for (const InterfaceCell& item : interface.band())
        if (item.isOwn && interface.alpha().holdsInterface(item.cell, leastShare))
            for (const int d : {0, 1})
                for (const Index face : {item.cell, item.cell + mesh.stride(d)})
                    rate = std::max(rate, std::abs(flux.at(d, face)) / mesh.weight(item.cell));
    const bool isNearCorner = std::ranges::any_of(
        phases_.wetting().lines(), [](const ContactLine& line) { return line.split.has_value(); });
    return (isNearCorner ? cornerCaution : 1) *
           std::max({mesh.ranks().max(rate) / mesh.finest().cellVolume, courantRate / bulkAllowance,
                     moveRate});
}

bool ImplicitTension::step()
{
    while (run_.isStepImplicit())
    {
        if (const auto* adaptation = run_.find<Adaptation<2>>())
            adaptation->refineEverywhere();
        CoupledStep& step = parts_->step ? *parts_->step
                                         : parts_->step.emplace(phases_, mixture_, flow_,
                                                                parts_->solver, parts_->chatter);
        step.solve();
        const double rate = courantRate(step.flux());
        const double deltaT = run_.clock().deltaT;
        const double travel = travelRate(step.flux(), rate, step.longestMove() / deltaT) * deltaT;
        if (parts_->choice.judge(travel, rate))
        {
            step.accept(parts_->choice.isStalled());
            return true;
        }
        run_.retakeStep();
    }
    if (parts_)
    {
        const double rate = flow_.projection().courantRate;
        parts_->choice.noteExplicit(travelRate(flow_.phi(), rate, 0), rate);
        parts_->chatter.forget();
    }
    return false;
}

void ImplicitTension::keep(Archive& archive)
{
    if (!parts_ || (archive.isLoading() && !archive.has("tension.proposal")))
        return;
    parts_->choice.keep(archive);
    parts_->chatter.keep(archive);
}

} // namespace meniscus
