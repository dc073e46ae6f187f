#include "DiscPack.hpp"
#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

/// Those of the cases `slowChannel` and `slowThroat`.
constexpr double sigma = 0.03;
constexpr double channelWidth = 100e-6;
constexpr double cellsCrossed = 20;
constexpr double grainRadius = 68e-6;
constexpr double halfGap = 32e-6;

/// The first tenth is left out: the interface starts flat, and snaps to its angle.
void samplePressure(const Simulation& run, Record& record)
{
    if (run.clock().time > run.control().endTime / 10)
        record.add("late", columnOf(run, "left.meanP"));
}

void channel(Study& study)
{
    study.header({"channel: angle", "Ca", "steps a cell", "with the start", "with `implicit`",
                  "jump: error of the mean", "its scatter", "volume drift"});
    for (const double angle : study.marks("channelAngles"))
        for (const double Ca : study.marks("channelCa"))
        {
            const auto runWith = [&](const char* tension) -> const Record&
            {
                return study.run(
                    "slowChannel",
                    {set("theta", angle), set("Ca", Ca), set("schemes.tension", tension)},
                    {"late", samplePressure});
            };
            const Record& run = runWith("auto");
            const Numbers& late = run.series("late");
            const double exact = -2 * sigma * std::cos(angle * degree) / channelWidth;
            const double most = study.mark("stepsInCell");
            study.row({degrees(angle), fmt::format("{:g}", Ca),
                       study.atMost(double(late.size()) / (0.9 * cellsCrossed), most),
                       figure(run["steps"] / cellsCrossed),
                       study.atMost(runWith("implicit")["steps"] / cellsCrossed, most),
                       study.atMost(std::abs(meanOf(late) / exact - 1), study.mark("jumpError")),
                       figure(fluctuationOf(late) / std::abs(exact)),
                       study.atMost(run["drift"], study.mark("drift"))});
        }
}

void throat(Study& study)
{
    study.header({"throat: angle", "Ca", "entry pressure: error", "steps", "implicit ones"});
    for (const double angle : study.marks("throatAngles"))
        for (const double Ca : study.marks("throatCa"))
        {
            const Record& run = study.run("slowThroat", {set("theta", angle), set("Ca", Ca)},
                                          {"late", samplePressure});
            const double exact = sigma * DiscPack::entryPressure(angle, grainRadius, halfGap);
            study.row({degrees(angle), fmt::format("{:g}", Ca),
                       study.atMost(std::abs(largestOf(run.series("late")) / exact - 1),
                                    study.mark("entryError")),
                       study.atMost(run["steps"], study.mark("throatSteps")),
                       figure(run["implicitSteps"])});
        }
}

void flatDrop(Study& study)
{
    const auto sample = [](const Simulation& run, Record& record)
    { record.add("curvatures", run.outputs().interface->meanCurvature()); };
    const auto finish = [most = study.mark("radiusError")](const CaseRun& /*run*/, Record& record)
    {
        const Numbers& curvatures = record.series("curvatures");
        const auto last =
            std::find_if(curvatures.rbegin(), curvatures.rend(),
                         [&](double curvature)
                         { return !(std::abs(1 / curvature / record["exactRadius"] - 1) < most); });
        record.add("settled", double(curvatures.rend() - last));
    };
    const Record& run = study.run(
        "sessileDrop",
        {"theta=10", "schemes={wetting arc; tension implicit;}", "control={endTime 2000;}"},
        {"settled", sample, finish});
    study.header({"`sessileDrop` at 10°: last radius error", "steps until it stays under 1e-4"});
    study.row({study.atMost(run["radiusError"], study.mark("radiusError")),
               study.atMost(run["settled"], study.mark("dropSteps"))});
}

void creep(Study& study)
{
    channel(study);
    throat(study);
    flatDrop(study);
}

void slowDrainage(Study& study)
{
    study.header({"`drainage`: U (m/s)", "steps", "implicit ones", "rejected",
                  "steps over the first row's", "saturation", "volume drift"});
    std::optional<double> first;
    for (const double speed : study.marks("speeds"))
    {
        const Record& run = study.run("drainage", {set("U", speed)});
        first = first.value_or(run["steps"]);
        study.row({fmt::format("{:g}", speed), figure(run["steps"]), figure(run["implicitSteps"]),
                   figure(run["rejectedSteps"]),
                   study.atMost(run["steps"] / *first, study.mark("stepRatio")),
                   figure(run["saturation"]), study.atMost(run["drift"], study.mark("drift"))});
    }
}

const Registration<Study> exact{
    "creep", "Implicit surface tension, against exact pressures and shapes.", {}, creep};
const Registration<Study> inPicture{
    "slowDrainage", "A picture of grains is drained ever more slowly.", {}, slowDrainage};

} // namespace

} // namespace meniscus::validation
