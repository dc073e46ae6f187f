#include "HeavyDrop.hpp"
#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

void measureSize(const CaseRun& run, Record& record)
{
    record.add("halfBase", run.contactPoint(0)[0]);
    record.add("centroidHeight", run.last().centroid[1]);
}

/// The sessile drop under half its density, with radii of about 0.5.
void heavyDrops(Study& study)
{
    Study::Cells titles{"Bo", "angle"};
    for (const std::string& model : study.words("models"))
        titles.insert(titles.end(), {fmt::format("`{}`: width", model), "centroid", "Ca left"});
    study.header(titles);
    for (const double bond : study.marks("Bo"))
        for (const double angle : study.marks("angles"))
        {
            Study::Cells cells{figure(bond), degrees(angle)};
            std::optional<double> bar;
            for (const std::string& model : study.words("models"))
            {
                Numbers widths;
                Numbers heights;
                Numbers speeds;
                for (const double radius : study.marks("radii"))
                {
                    const Record& run = study.run(
                        "sessileDrop",
                        {set("schemes.wetting", model), set("theta", angle),
                         set("initial.drop.radius", radius), "air.rho=0.5",
                         set("g", Point{0, -0.8 * bond}), "mesh={size (2 0.875); cells (64 28);}",
                         "control={endTime 200; steadyTolerance 1e-7;}"},
                        {"size", nullptr, measureSize});
                    const HeavyDrop exact(std::numbers::pi * square(radius) / 4, angle,
                                          0.5 / std::sqrt(bond));
                    widths.push_back(std::abs(run["halfBase"] / exact.halfBase - 1));
                    heights.push_back(std::abs(run["centroidHeight"] / exact.centroidHeight - 1));
                    speeds.push_back(run["CaLeft"]);
                }
                // The first model sets the bar.
                cells.insert(cells.end(), {bar ? study.atMost(largestOf(widths), *bar)
                                               : figure(largestOf(widths)),
                                           figure(largestOf(heights)), figure(largestOf(speeds))});
                bar = bar.value_or(largestOf(widths));
            }
            study.row(cells);
        }
}

const Registration<Study> registration{
    "heavyDrops", "Drops that gravity flattens.", {}, heavyDrops};

} // namespace

} // namespace meniscus::validation
