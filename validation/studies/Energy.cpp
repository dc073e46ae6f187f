#include "StressCase.hpp"
#include "StressWatch.hpp"
#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

/// Beyond this a drop rings for longer than a run, as one with weight may fall for longer.
constexpr double largestLaplaceNumber = 10;

/// The generator's cases in which nothing can add energy, each against its own start.
void energy(Study& study)
{
    Numbers gains;
    Numbers speeds;
    int failures = 0;
    for (std::uint64_t seed = 1; std::ssize(gains) + failures < int(study.mark("cases")); ++seed)
    {
        const StressCase awkward(seed, false);
        if (!awkward.keepsEnergy)
            continue;
        const auto watch = std::make_shared<StressWatch>();
        const Gauge gauge{"energy", [watch](const Simulation& run, Record&) { watch->record(run); },
                          [watch](const CaseRun&, Record& record)
                          { record.add("gain", watch->energyGain()); }};
        const bool isViscous = awkward.laplaceNumber < largestLaplaceNumber && !awkward.hasGravity;
        const Record& run = study.run(
            awkward.asFile(),
            {set("control.maxSteps", isViscous ? study.mark("stepsToRest") : 200)}, gauge);
        if (std::isnan(run["gain"]))
        {
            ++failures;
            continue;
        }
        gains.push_back(run["gain"]);
        if (isViscous)
            speeds.push_back(run["decay"] < study.mark("decay") ? 0 : run["CaLeft"]);
    }
    study.header({"closed cases", "runs that stop with an error",
                  "share whose energy grows past the mark", "largest gain",
                  "viscous, weightless ones", "share neither at rest nor slowing",
                  "their largest Ca"});
    study.row({std::to_string(std::ssize(gains) + failures), study.atMost(failures, 0),
               study.atMost(shareAbove(gains, study.mark("gain")), 0),
               study.atMost(largestOf(gains), study.mark("gain")), std::to_string(speeds.size()),
               study.atMost(shareAbove(speeds, study.mark("Ca")), 0), figure(largestOf(speeds))});
}

const Registration<Study> registration{
    "energy", "Random closed cases gain no energy, and viscous ones come to rest.", {}, energy};

} // namespace

} // namespace meniscus::validation
