#include "HeavyDrop.hpp"
#include "InterfaceShape.hpp"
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

/// The capillary length is 0.25, and half the puddle is some ten of them wide.
void puddles(Study& study)
{
    const Gauge gauge{"height", nullptr, [](const CaseRun& run, Record& record) {
                          record.add("height", heightAtLeft(run.simulation()));
                      }};
    const Numbers angles = study.marks("angles");
    study.header(titled({"a puddle's height: relative error"}, angles, "°"));
    for (const double count : study.marks("cells"))
    {
        Study::Cells cells{figure(count) + " cells a capillary length"};
        for (const double angle : angles)
        {
            const double height = 0.5 * std::sin(angle * degree / 2);
            const Record& run = study.run(
                "sessileDrop",
                {"schemes.wetting=arc", set("theta", angle), "air={rho 0.001; mu 0.001;}",
                 set("g", Point{0, -0.1 / 0.999 / square(0.25)}),
                 fmt::format("mesh={{size (3.5 0.75); cells ({} {});}}", 14 * count, 3 * count),
                 fmt::format("initial.drop={{shape box; min (-1 -1); max (2.2 {});}}",
                             1.15 * height),
                 "control={endTime 200; steadyTolerance 1e-6;}"},
                gauge);
            cells.push_back(
                study.atMost(std::abs(run["height"] / height - 1), study.mark("error")));
        }
        study.row(cells);
    }
}

const Registration<Study> registration{
    "heavyDrops", "Drops that gravity flattens.", {}, heavyDrops};
const Registration<Study> wide{"puddles", "The height of wide puddles.", {}, puddles};

} // namespace

} // namespace meniscus::validation
