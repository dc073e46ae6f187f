#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Control.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

constexpr Key endTimeKey{"endTime", "when the run ends", "s"};
constexpr Key maxCoKey{"maxCo",
                       "the largest Courant number: half the sum of a cell's fluxes times the "
                       "step, over a whole cell's volume",
                       "", "0.5"};
constexpr Key steadyToleranceKey{"steadyTolerance", "stop once a step changes less than this"};
constexpr Key maxStepsKey{"maxSteps", "stop after this many steps"};
constexpr Key maxDeltaTKey{"maxDeltaT", "the longest step", "s"};
constexpr Key writeIntervalKey{"writeInterval",
                               "the time between written fields, on whose multiples steps land; by "
                               "default, the first and the last state",
                               "s"};

const SectionKeys controlKeys{
    "control",
    "When the run steps, writes and stops.",
    {endTimeKey, steadyToleranceKey, maxStepsKey, maxCoKey, maxDeltaTKey, writeIntervalKey}};

std::optional<double> positiveIfGiven(const Dictionary& dictionary, const Key& key)
{
    const std::optional<Value> value = dictionary.find(key);
    return value ? std::optional(value->positive()) : std::nullopt;
}

} // namespace

Control::Control(const Dictionary& dictionary, const Log& log)
    : endTime(dictionary[endTimeKey].nonNegative()), maxCo(dictionary[maxCoKey].positive()),
      steadyTolerance(positiveIfGiven(dictionary, steadyToleranceKey)),
      maxDeltaT(positiveIfGiven(dictionary, maxDeltaTKey)),
      writeInterval(positiveIfGiven(dictionary, writeIntervalKey))
{
    if (const auto value = dictionary.find(maxStepsKey))
        maxSteps = value->number() == 0 ? 0 : value->count(1'000'000'000'000);
    if (maxCo > 1)
        log.warn(dictionary[maxCoKey].where(), "convection is unstable with 'maxCo' above 1");
}

bool SteadyWatch::isSteady(long step, double change)
{
    constexpr long fewestQuietSteps = 50;
    const bool isGrowing = change > 2 * changeAtFirst_ && change > 1e-3 * tolerance_;
    if (change >= tolerance_ || isGrowing)
        quietSteps_ = 0;
    if (quietSteps_ == 0)
        changeAtFirst_ = change;
    if (change < tolerance_)
        ++quietSteps_;
    return quietSteps_ >= std::max(fewestQuietSteps, step / 4);
}

} // namespace meniscus
