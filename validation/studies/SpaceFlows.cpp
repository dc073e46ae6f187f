// Flows in three dimensions.

#include "Study.hpp"

#include <meniscus/io/Snapshot3D.hpp>

namespace meniscus::validation
{
namespace
{

constexpr double pi = std::numbers::pi;

const Gauge centroid{"centroid", [](const Simulation& run, Record& record)
                     {
                         for (int d = 0; d < 3; ++d)
                             record.add(std::string(1, "XYZ"[d]),
                                        run.measures().centroidIn<3>()[d]);
                     }};

/// From the times at which a series changes its sign.
double angularFrequencyOf(const Numbers& times, const Numbers& values)
{
    Numbers crossings;
    for (std::size_t k = 1; k < values.size(); ++k)
        if (values[k - 1] * values[k] < 0)
            crossings.push_back(
                std::lerp(times[k - 1], times[k], values[k - 1] / (values[k - 1] - values[k])));
    // Whole periods, so that an offset does not count.
    const std::size_t halves = crossings.empty() ? 0 : (crossings.size() - 1) / 2 * 2;
    return halves > 0 ? pi * double(halves) / (crossings[halves] - crossings[0]) : NAN;
}

void spaceMotion(Study& study)
{
    study.header({"measure", "found", "reference", "error"});
    const auto row =
        [&](const std::string& title, double found, double reference, const std::string& mark)
    {
        study.row({title, fmt::format("{:.5g}", found), fmt::format("{:.5g}", reference),
                   study.atMost(std::abs(found / reference - 1), study.mark(mark))});
    };
    const double cells = study.mark("bubbleCells");
    row(fmt::format("Adelsberger's bubble, {} cells across: centroid at t = 3", 2 * cells),
        study.run("space/risingBubble", {set("n", cells)}, centroid)["Y"],
        study.mark("bubbleCentroid"), "bubbleError");

    const Record& drop = study.run("space/oscillatingDrop", {}, centroid);
    Numbers stretch = drop.series("Y");
    for (std::size_t k = 0; k < stretch.size(); ++k)
        stretch[k] -= drop.series("X")[k];
    row("Lamb's second mode: angular frequency, 1/s",
        angularFrequencyOf(drop.series("times"), stretch),
        std::sqrt(24 * 0.072 / (1e-9 * (3 * 998 + 2 * 1.2))), "lambError");

    const Gauge width{.name = "width",
                      .finish = [](const CaseRun& run, Record& record)
                      {
                          const Outputs& outputs = run.simulation().outputs();
                          for (const Facet3D& facet : gatherInterface3D(outputs))
                              record.add("r.x", std::hypot(facet.middle[0], facet.middle[2]));
                          for (const Piece& piece : gatherInterface(outputs))
                              record.add("r.x", piece.segment.middle()[0]);
                      }};
    const Overrides round{"n=40", "mesh.size=(2.5e-3 2.5e-3)", "control.endTime=2.75e-3"};
    row("`splash`: width in m, beside the axisymmetric run's",
        largestOf(study.run("space/splash", {}, width).series("r.x")),
        largestOf(study.run("splash", round, width).series("r.x")), "splashError");

    for (const double angle : study.marks("drawnAngles"))
    {
        const std::string wall = "{type wall; contactAngle $theta;}";
        const double plane =
            study.run("space/spreading",
                      {set("theta", angle), "mesh={size (1.25 1.25); cells (40 40);}",
                       "initial.drop={shape circle; centre (0 0); radius 0.5;}"},
                      centroid)["Y"];
        const std::string title = "a plane drop of " + degrees(angle) + " drawn out along ";
        row(title + "z: height of its centroid",
            study.run("space/spreading", {set("theta", angle)}, centroid)["Y"], plane,
            "drawnError");
        row(title + "x, on the back side",
            study.run("space/spreading",
                      {set("theta", angle), "mesh={size (0.0625 1.25 1.25); cells (2 40 40);}",
                       "boundaries={\".*\" {type symmetry;} back " + wall + "}",
                       "initial.drop.point1=(-1 0 0)", "initial.drop.point2=(1 0 0)"},
                      centroid)["Z"],
            plane, "drawnError");
    }
}

void sphereArrays(Study& study)
{
    const Gauge flow{.name = "flow", .finish = [](const CaseRun& run, Record& record) {
                         record.add("U", run.column("momentumX"));
                     }};
    const Numbers fractions = study.marks("solidFractions");
    const Numbers drags = study.marks("drags");
    study.header({"solid fraction", "cells a radius", "drag", "Zick and Homsy's", "error"});
    for (std::size_t k = 0; k < fractions.size(); ++k)
    {
        // The box is a unit cube of unit density and viscosity, so its momentum is the superficial
        // velocity.
        constexpr double gravity = 1e-3;
        const double radius = std::cbrt(3 * fractions[k] / (4 * pi));
        const double cells = 2 * std::round(study.mark("cellsPerRadius") / radius / 2);
        const double speed =
            study.run("space/sphereArray", {set("radius", radius), set("n", cells)}, flow)["U"];
        const double drag = gravity / (6 * pi * radius * speed);
        study.row({figure(fractions[k]), figure(cells * radius), fmt::format("{:.4g}", drag),
                   fmt::format("{:.4g}", drags[k]),
                   study.atMost(std::abs(drag / drags[k] - 1), study.mark("error"))});
    }
}

void spaceEveryday(Study& study)
{
    study.header({"case", "measure", "figure"});
    const Gauge shape{
        "shape",
        [](const Simulation& run, Record& record)
        { record.add("momentum", columnOf(run, "momentumX")); },
        [](const CaseRun& run, Record& record)
        {
            // The drop ends across periodic sides, so its facets are seen from one of them.
            const std::vector<Facet3D> facets = gatherInterface3D(run.simulation().outputs());
            const Grid<3>& grid = run.simulation().outputs().mesh3D->grid();
            std::vector<Point3D> points;
            Point3D middle;
            double area = 0;
            for (const Facet3D& facet : facets)
            {
                Point3D& x = points.emplace_back(facet.middle - facets[0].middle);
                for (int d = 0; d < 3; ++d)
                    x[d] = std::remainder(x[d], grid.cells[d] * grid.spacing);
                middle += facet.area * x;
                area += facet.area;
            }
            const double radius = std::cbrt(3 * run.last().volume / (4 * pi));
            for (const Point3D& x : points)
                record.add("offRound.x", std::abs(norm(x - middle / area) / radius - 1));
        }};
    const Record& flight = study.run("space/flyingDrop", {}, shape);
    const Numbers& momenta = flight.series("momentum");
    study.row({"`flyingDrop`", "largest departure from round",
               study.atMost(largestOf(flight.series("offRound.x")), study.mark("offRound"))});
    study.row({"", "change of momentum",
               figure(momenta.empty() ? NAN : std::abs(momenta.back() / momenta[0] - 1))});

    const Record& through = study.run("space/breakthrough");
    const Record& alone =
        study.run("space/breakthrough", {"initial.oil.point=(1 0 0)", "control.endTime=5e-4"});
    study.row({"`breakthrough`", "largest Ca in the last fifth, beyond that of oil alone",
               study.atMost(std::abs(through["CaLate"] / alone["CaLate"] - 1),
                            study.mark("breakthroughError"))});
    study.row({"`landing`", "largest Ca in the last fifth",
               study.atMost(study.run("space/landing")["CaLate"], study.mark("Ca"))});
    const Numbers landings = study.marks("landingAngles");
    for (std::size_t k = 0; k < landings.size(); ++k)
    {
        // The plate rises through the third layer of cells.
        constexpr double spacing = 5e-5;
        const double height = 2 + (double(k) + 0.5) / double(landings.size());
        const Record& run = study.run("space/landing",
                                      {set("solids.plate.contactAngle", landings[k]),
                                       fmt::format("solids.plate.point=(0 {} 0)", height * spacing),
                                       set("control.endTime", study.mark("landingTime"))});
        study.row(
            {fmt::format("`landing`, {}, plate at {:.2f} cells", degrees(landings[k]), height),
             "largest Ca in the last fifth", study.atMost(run["CaLate"], study.mark("Ca"))});
    }
    const Numbers angles = study.marks("roughAngles");
    for (std::size_t k = 0; k < angles.size(); ++k)
        study.row({fmt::format("`roughSlit` {}, {}", k + 1, degrees(angles[k])),
                   "largest Ca in the last fifth",
                   study.atMost(study.run("space/roughSlit",
                                          {set("theta", angles[k]), set("shift", k)})["CaLate"],
                                study.mark("Ca"))});
}

const Registration<Study> motion{
    "spaceMotion", "Drops and bubbles in motion in 3-D.", {}, spaceMotion};
const Registration<Study> arrays{
    "sphereArrays", "Creeping flow through arrays of spheres.", {}, sphereArrays};
const Registration<Study> everyday{
    "spaceEveryday", "The kinds of the everyday cases in 3-D.", {}, spaceEveryday};

} // namespace
} // namespace meniscus::validation
