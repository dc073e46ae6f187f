#include <meniscus/flow/implicit/StepChoice.hpp>

namespace meniscus
{
namespace
{

/// In cells. Over a longer way, the linearised curvature is too far from the true one.
constexpr double longestTravel = 0.25;
/// A step stands unless it travels this many times as far as was aimed at.
constexpr double largestOvershoot = 1.4;
/// Of an implicit step over the last.
constexpr double fastestGrowth = 8;

/// A backward step leaves a share of any relaxation undone, however long it is. So a run takes at
/// least this many, unless a given velocity sets their length.
constexpr double fewestSteps = 100;

/// A step takes a contact line's drag from where the line starts, and in a thin cut cell that is
/// several times the mean. Above this capillary number it shows in the pressure, so steps travel
/// less.
constexpr double slowCapillaryNumber = 3e-4;
/// Of the usual travel, for steps that are shortened for the sake of accuracy.
constexpr double leastShare = 0.3;
/// Of that share, in a step. A longer step slows the flow for a moment, so a quick return would set
/// the two swinging.
constexpr double recovery = 1.05;

/// Implicit steps must promise to be this many times cheaper before they take over, so that the two
/// kinds do not alternate.
constexpr double leastGain = 2;
/// After this many spells of implicit steps that did not pay, the wait for the next stops doubling.
constexpr int mostFailures = 6;
/// A run of more explicit steps than this takes too long to be left to them.
constexpr double manySteps = 1e5;
/// Steps enough for Chatter to find what rattles, and for the step to grow.
constexpr int insistence = 15;

/// A bound on the speeds that weight can keep up; infinite between two pressures.
double drivenSpeedOf(const Domain& domain, const Fluid& fluid)
{
    int pressures = 0;
    for (int side = 0; side < Cube<2>::sides; ++side)
        pressures += domain.side(side).pressure ? 1 : 0;
    const double weight =
        std::abs(fluid.densities[0] - fluid.densities[1]) * norm(fluid.potentialGravity) +
        std::ranges::max(fluid.densities) * norm(fluid.drivingGravity);
    if (pressures > 1)
        return std::numeric_limits<double>::infinity();
    // Poiseuille's mean speed.
    return weight > 0
               ? weight * square(domain.passageWidth()) / (12 * std::ranges::min(fluid.viscosities))
               : 0;
}

} // namespace

StepChoice::StepChoice(const Simulation& run, const TwoPhases& phases, const Fluid& fluid,
                       double cost)
    : run_(run), drives_(phases, run.control().endTime), cost_(cost),
      progress_(phases.domain().mesh()), spacing_(phases.domain().mesh().finest().spacing),
      slowness_(std::ranges::max(fluid.viscosities) / fluid.sigma),
      diffusivity_(std::min(fluid.viscosities[0] / fluid.densities[0],
                            fluid.viscosities[1] / fluid.densities[1])),
      ringingTime_(square(phases.domain().passageWidth() / std::numbers::pi) / diffusivity_),
      drivenSpeed_(drivenSpeedOf(phases.domain(), fluid))
{
    if (const double rate = drives_.speedAt(0) / spacing_; rate > 0)
        proposal_ = std::min(travelAimedAt() / rate, longestByInertia(rate));
    else if (cost == 0)
        proposal_ = run.control().endTime;
}

double StepChoice::travelAimedAt() const
{
    return std::min(longestTravel, run_.control().maxCo / 2);
}

/// Convection is explicit. It is stable within the Courant number, or where viscosity outweighs it.
double StepChoice::longestByInertia(double courantRate) const
{
    return std::max(run_.control().maxCo / courantRate,
                    diffusivity_ > 0 ? diffusivity_ / square(courantRate * spacing_) : 0);
}

/// A backward step loses the energy of its change in velocity, which would blunt a jump. So where
/// inertia counts, a flow that has gathered speed takes steps that travel less.
void StepChoice::watchForJump(double courantRate)
{
    // In steps. A jump is over well before a faster flow counts as calm.
    constexpr double memory = 100;
    if (calmRate_ == 0 || calmRate_ >= courantRate)
        calmRate_ = courantRate;
    else
        calmRate_ *= std::pow(courantRate / calmRate_, 1 / memory);
    const double inertia = 1 / (1 + run_.clock().deltaT / ringingTime_);
    const double share = courantRate > 0 ? std::pow(calmRate_ / courantRate, inertia) : 1;
    shareOfTravel_ = std::clamp(share, leastShare, recovery * shareOfTravel_);
}

/// Implicit steps would wipe out a small wave, and follow the approach to rest only roughly.
/// Neither matters beside a flow that is pumped. Any other run is worth that only if it is long,
/// and once viscosity has had time to stop a wave, or will within the step.
bool StepChoice::needsExplicit(double deltaT, double explicitDeltaT) const
{
    // In ringing times. To a long run, the whole life of a wave is an instant.
    constexpr double dyingTime = 3;
    constexpr double shortRun = 20;
    constexpr double longRun = 1e4;
    // Of a given speed: what throats and bends may make of it.
    constexpr double largestSpeedUp = 10;
    const double time = run_.clock().time;
    const double endTime = run_.control().endTime;
    const double givenRate = drives_.pumpingAt(time) / spacing_;
    if (travelAimedAt() / proposal_ < largestSpeedUp * givenRate)
        return false;
    if (endTime < shortRun * ringingTime_)
        return true;
    return givenRate == 0 && (endTime < manySteps * explicitDeltaT ||
                              (endTime < longRun * ringingTime_ && deltaT < ringingTime_ &&
                               time - spellStart_ < dyingTime * ringingTime_));
}

void StepChoice::choose(StepLimit& limit) const
{
    const bool takesOver = cost_ > 0 && solves_ == 0;
    const double breakEven = (takesOver ? leastGain : 1) * cost_ * limit.deltaT;
    const bool isCertain = cost_ == 0 || insisted_ > 0;
    if (!isCertain && proposal_ <= breakEven)
        return;

    const Control& control = run_.control();
    const double time = run_.clock().time;
    const double shortest = std::min({limit.deltaT, limit.atStart, control.endTime});
    StepLimit implicit{.isImplicit = true};
    implicit.impose(proposal_ > 0 ? proposal_ : shortest, "the interface's motion");
    const double speed = drives_.speedAt(time);
    const double givenStep = speed > 0 ? travelAimedAt() * spacing_ / speed : 0;
    implicit.impose(std::max(control.endTime / fewestSteps, givenStep), "the end time");
    if (const double share = slowCapillaryNumber / (slowness_ * speed); share < 1)
        implicit.impose(givenStep * std::max(share, leastShare), "the given velocity");
    const auto pays = [&]
    {
        const double covered =
            std::min({implicit.deltaT, control.maxDeltaT.value_or(control.endTime),
                      control.writeInterval.value_or(control.endTime)});
        return isCertain ||
               (covered > breakEven && !(takesOver && needsExplicit(covered, limit.deltaT)));
    };
    // The next limit costs too much to find in every explicit step.
    if (!pays())
        return;
    implicit.impose(drives_.longestStep(time, shortest, implicit.deltaT), "a value that varies");
    if (pays())
        limit = implicit;
}

bool StepChoice::judge(double travel, double courantRate)
{
    // The travel of a relaxation does not shrink with the step until that is as short as the
    // relaxation itself, so each further try cuts this much deeper.
    constexpr double deeperCut = 8;
    constexpr int mostRejections = 12;
    const double deltaT = run_.clock().deltaT;
    if (solves_++ == 0)
        implicitSince_ = run_.clock().time - deltaT;
    const double ratio = travelAimedAt() / travel;
    if (!(travel >= 0) || rejections_ == mostRejections)
        throw Diverged("no implicit step is short enough to follow the interface");
    if (ratio * largestOvershoot < 1)
    {
        proposal_ = deltaT * ratio / std::pow(deeperCut, rejections_++);
        return false;
    }
    rejections_ = 0;
    insisted_ = std::max(insisted_ - 1, 0);
    watchForJump(courantRate);
    watchForStall(courantRate);
    // A step that something else cut short is no reason to hold the next one back.
    proposal_ =
        std::min({shareOfTravel_ * ratio * deltaT, std::max(fastestGrowth * deltaT, proposal_),
                  longestByInertia(courantRate)});
    return true;
}

/// Steps may stir the fluid and move nothing, in a run that they could never finish. Only the
/// friction of implicit steps gets it past such a place.
void StepChoice::watchForStall(double courantRate)
{
    // Of the fastest flow. A given speed that is larger may be what keeps it going.
    constexpr double idleShare = 0.03;
    const Clock& clock = run_.clock();
    const bool isIdle = drives_.speedAt(clock.time) / spacing_ < idleShare * courantRate &&
                        run_.control().endTime - clock.time > manySteps * clock.deltaT;
    isStalled_ = isStalled_ && isIdle && insisted_ > 0;

    // What pressure or weight drives may rock for good reasons, or flow on for ever round an
    // interface at rest. So it gets no added friction, and ever fewer tries.
    const bool isDriven = drivenSpeed_ / spacing_ > idleShare * courantRate;
    const Progress::Verdict verdict = progress_.follow(
        run_.measures(), std::ldexp(courantRate * clock.deltaT, isDriven ? -failures_ : 0));
    if (verdict == Progress::Verdict::moves || (isDriven && verdict == Progress::Verdict::rocks) ||
        !isIdle || needsExplicit(clock.deltaT, clock.deltaT))
        return;
    const double duration = Progress::stretch / courantRate;
    if (drives_.longestStep(clock.time, clock.deltaT, duration) < duration)
        return;
    insisted_ = insistence;
    isStalled_ = !isDriven;
}

void StepChoice::noteExplicit(double travelRate, double courantRate)
{
    const Clock& clock = run_.clock();
    if (solves_ > 0)
    {
        spellStart_ = clock.time - clock.deltaT;
        const bool hasPaid = spellStart_ - implicitSince_ > double(solves_) * cost_ * clock.deltaT;
        failures_ = hasPaid ? 0 : std::min(failures_ + 1, mostFailures);
        solves_ = watchedSteps_ = rejections_ = 0;
        proposal_ = peakRate_ = 0;
    }
    watchForStall(courantRate);
    peakRate_ = std::max({peakRate_, travelRate, travelAimedAt() / longestByInertia(courantRate)});
    proposal_ = std::min(proposal_, travelAimedAt() / peakRate_);
    if (double(++watchedSteps_) >= std::ldexp(cost_, failures_))
    {
        // A jump stays with explicit steps while it gathers speed.
        if (courantRate <= std::exchange(calmRate_, courantRate))
            shareOfTravel_ = std::min(1.0, recovery * shareOfTravel_);
        proposal_ = std::min(shareOfTravel_ * travelAimedAt() / peakRate_, run_.control().endTime);
        watchedSteps_ = 0;
        peakRate_ = 0;
        if (failures_ > 1 && proposal_ > leastGain * cost_ * clock.deltaT &&
            !needsExplicit(proposal_, clock.deltaT))
            insisted_ = insistence;
    }
}

void StepChoice::keep(Archive& archive)
{
    archive.keep("tension.proposal", proposal_);
    archive.keep("tension.spellStart", spellStart_);
    archive.keep("tension.watchedSteps", watchedSteps_);
    archive.keep("tension.peakRate", peakRate_);
    archive.keep("tension.solves", solves_);
    archive.keep("tension.implicitSince", implicitSince_);
    archive.keep("tension.failures", failures_);
    progress_.keep(archive);
    archive.keep("tension.insisted", insisted_);
    if (archive.isLoading() && !archive.has("tension.calmRate"))
        return;
    archive.keep("tension.calmRate", calmRate_);
    archive.keep("tension.shareOfTravel", shareOfTravel_);
    if (!archive.isLoading() || archive.has("tension.isStalled"))
        archive.keep("tension.isStalled", isStalled_);
}

} // namespace meniscus
