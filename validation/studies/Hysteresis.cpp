#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

/// The density times the square of the diameter, over the viscosity.
constexpr double viscousTime = 950 * 4e-6 / 0.05;
constexpr double spacing = 1e-3 / 16;

/// Downhill is to the right.
void sampleEnds(const Simulation& run, Record& record)
{
    const Wetting& wetting = *run.outputs().wetting;
    const auto [back, front] = std::ranges::minmax_element(
        wetting.lines(), {}, [&](const ContactLine& line) { return wetting.positionOf(line)[0]; });
    if (back == front)
        throw RunError("the drop has left its wall");
    for (const auto& [name, line] : {std::pair("back", back), {"front", front}})
    {
        record.add(name, wetting.positionOf(*line)[0] / std::abs(line->wallNormal[1]) / spacing);
        record.add(name + std::string("Angle"), line->angle / degree);
    }
}

void measureTravel(const CaseRun& /*run*/, Record& record)
{
    const Numbers& times = record.series("times");
    const auto half = std::ranges::lower_bound(times, times.back() / 2) - times.begin();
    Numbers travels;
    for (const std::string end : {"back", "front"})
    {
        const auto [least, most] = std::ranges::minmax(std::span(record.series(end)).subspan(half));
        travels.push_back(most - least);
        record.add(end + "End", record[end]);
    }
    record.add("mostTravel", std::ranges::max(travels));
    record.add("leastTravel", std::ranges::min(travels));
}

void hysteresis(Study& study)
{
    study.header({"wall", "at 0.9: creep in cells", "at 1.1: slide in cells", "angle in front",
                  "angle behind", "phases swapped: shift in cells"});
    const Gauge gauge{"ends", sampleEnds, measureTravel};
    Panel shapes{"sliding, and held", "x (m)", "y (m)", Panel::Axes::toScale};
    shapes.settings = "set xtics 0.001; set ytics 0.0005";
    std::vector<Panel> panels;
    for (const std::string name : {"slidingDrop", "dropOnSlope"})
    {
        const Record& held =
            study.run(name, {"force=0.9", set("control.endTime", 20 * viscousTime)}, gauge);
        Overrides overrides{"force=1.1", set("control.endTime", 4 * viscousTime)};
        const Record& sliding = study.run(name, overrides, gauge);
        // The limits, 70 and 110 degrees, are each other's supplements, so they stay as they are.
        overrides.insert(overrides.end(), {"phases=(air oil)", "initial.drop.invert=yes"});
        const Record& swapped = study.run(name, overrides, gauge);

        const auto angleCell = [&](const std::string& end, double angle)
        {
            return fmt::format("{:g}° ± {}", angle,
                               study.atMost(std::abs(sliding[end] - angle), study.mark("angle")));
        };
        study.row({name == "slidingDrop" ? "a side" : "a solid at 25°",
                   study.atMost(held["mostTravel"], study.mark("creep")),
                   study.atLeast(sliding["leastTravel"], study.mark("slide")),
                   angleCell("frontAngle", 110), angleCell("backAngle", 70),
                   study.atMost(largestOf({std::abs(swapped["frontEnd"] - sliding["frontEnd"]),
                                           std::abs(swapped["backEnd"] - sliding["backEnd"])}),
                                study.mark("swap"))});
        Panel& panel = panels.emplace_back(shapes);
        panel.addShapes(held, "0.9 of the critical force");
        panel.addShapes(sliding, "1.1");
    }
    study.plot("hysteresis", panels, 2);
}

const Registration<Study> registration{
    "hysteresis", "A drop on a tilted wall is held, or slides.", {}, hysteresis};

} // namespace

} // namespace meniscus::validation
