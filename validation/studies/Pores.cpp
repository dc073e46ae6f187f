#include "DiscPack.hpp"
#include "InterfaceShape.hpp"
#include "Study.hpp"

#include <numeric>

namespace meniscus::validation
{

namespace
{

void samplePressure(const Simulation& run, Record& record)
{
    record.add("inletP", columnOf(run, "left.meanP"));
    if (run.steps() % 10 == 0)
        record.add("strays", strayVolume(run));
}

/// The first tenth is left out: the interface starts flat, and snaps to its angle.
void findPeaks(const CaseRun& /*run*/, Record& record)
{
    const Numbers& times = record.series("times");
    const auto start = std::ranges::lower_bound(times, times.back() / 10) - times.begin();
    record.add("peak", std::ranges::max(std::span(record.series("inletP")).subspan(start)));
    // How far the pressure falls below what it has both before and after.
    const std::span pressures = std::span(record.series("inletP")).subspan(start);
    Numbers highestAfter(pressures.size());
    std::inclusive_scan(pressures.rbegin(), pressures.rend(), highestAfter.rbegin(),
                        std::ranges::max);
    double highest = pressures[0];
    double dip = 0;
    for (std::size_t k = 0; k < pressures.size(); ++k)
    {
        highest = std::max(highest, pressures[k]);
        dip = std::max(dip, std::min(highest, highestAfter[k]) - pressures[k]);
    }
    record.add("dip", dip / record["peak"]);
    record.add("stray", largestOf(record.series("strays")));
    record.values.erase("strays");
}

const Record& invade(Study& study, const std::string& name, const Overrides& overrides)
{
    return study.run(name, overrides, {"inlet", samplePressure, findPeaks});
}

void valve(Study& study)
{
    const Numbers shifts = study.marks("shifts");
    study.header(titled({"angle", "opening", "Gibbs (Pa); error with the corner off the grid by"},
                        shifts, " cells"));
    Panel curves{"off the grid", "t (s)", "inlet pressure (Pa)"};
    curves.settings = "set xrange [0.003:*]";
    for (std::size_t i = 0; const double angle : study.marks("angles"))
    {
        const double opening = study.marks("openings").at(i++);
        const double gibbs = -0.03 * std::cos(std::min(180.0, angle + opening) * degree);
        Study::Cells cells{degrees(angle), degrees(opening), figure(gibbs / 50e-6)};
        for (const double shift : shifts)
        {
            const double spacing = 3.125e-6;
            const double halfWidth = 50e-6 + 0.8 * shift * spacing;
            const Record& run = invade(
                study, "capillaryValve",
                {set("theta", angle), set("opening", opening), set("w", halfWidth),
                 set("mesh.origin", Point{-75e-6 - shift * spacing, 0}), "control.endTime=0.035"});
            cells.push_back(
                study.atMost(std::abs(run["peak"] * halfWidth / gibbs - 1), study.mark("error")));
            if (shift == shifts.back())
                curves.curves.push_back({fmt::format("{:g}°, {:g}°", angle, opening),
                                         run.series("times"), run.series("inletP")});
        }
        study.row(cells);
    }
    study.plot("valve", {curves}, 1);
}

void measurePorosity(const CaseRun& run, Record& record)
{
    const Mesh<2>& mesh = run.mesh();
    record.add("porosity",
               mesh.cellVolume() *
                   sumOver(mesh.cells(), [share = mesh.fraction()](Index c) { return share[c]; }));
}

void discImage(Study& study)
{
    const DiscPack pack = DiscPack::uneven();
    const Gauge gauge{"porosity", nullptr, measurePorosity};
    const Record& circles = study.run("discPack", {pack.asCircles()}, gauge);
    double porosity = 1;
    for (const DiscPack::Disc& disc : pack.discs)
        porosity -= std::numbers::pi * square(disc.radius);
    study.header({"pixels a radius", "porosity: relative error", "permeability: relative error"});
    for (const double pixels : study.marks("pixels"))
    {
        const Record& image = study.run("discPack", {pack.asImage(int(pixels))}, gauge);
        study.row(
            {figure(pixels / 10),
             study.atMost(std::abs(image["porosity"] / porosity - 1), study.mark("porosityError")),
             study.atMost(std::abs(image["right.flux"] / circles["right.flux"] - 1),
                          study.mark("permeabilityError"))});
    }
}

void drainage(Study& study)
{
    constexpr double radius = 0.41;
    constexpr double halfGap = 0.1;
    const DiscPack pair{
        {{{0.503, 0.504 - radius - halfGap}, radius}, {{0.503, 0.504 + radius + halfGap}, radius}}};
    study.header({"angle", "entry pressure over σ", "circles: relative error",
                  "image: relative error", "deepest dip, over the peak", "stray cells of oil"});
    std::vector<Panel> panels{{"a throat", "t", "inlet pressure"}};
    panels[0].settings = "set xrange [80:*]";
    for (const double angle : study.marks("angles"))
    {
        const std::string wall = fmt::format("contactAngle {};", angle);
        const double exact = DiscPack::entryPressure(angle, radius, halfGap);
        Study::Cells cells{degrees(angle), figure(exact)};
        Numbers strays;
        Numbers dips;
        for (const std::string& solids : {pair.asCircles(wall), pair.asImage(128, wall)})
        {
            const Record& run = invade(study, "throat", {solids});
            cells.push_back(study.atMost(std::abs(run["peak"] / exact - 1), study.mark("error")));
            dips.push_back(run["dip"]);
            strays.push_back(run["stray"]);
            panels[0].curves.push_back(
                {degrees(angle) + (strays.size() == 1 ? ", circles" : ", image"),
                 run.series("times"), run.series("inletP")});
        }
        cells.push_back(study.atMost(largestOf(dips), study.mark("dip")));
        cells.push_back(study.atMost(largestOf(strays), study.mark("stray")));
        study.row(cells);
    }

    const Record& pores = invade(study, "poreImage", {});
    study.header({"`poreImage`: saturation at the end", "stray cells of oil", "volume drift"});
    study.row({figure(pores["saturation"]), study.atMost(pores["stray"], study.mark("stray")),
               study.atMost(pores["drift"], study.mark("drift"))});
    panels.push_back({"drainage", "x (m)", "y (m)", Panel::Axes::toScale, {}, "set xtics 0.0002"});
    panels.back().addShapes(pores, "");
    study.plot("drainage", panels, 2);
}

const Registration<Study> atEdge{"valve", "The pressure that bursts a capillary valve.", {}, valve};
const Registration<Study> ofDiscs{
    "discImage", "An image of discs, against the discs themselves.", {}, discImage};
const Registration<Study> inPores{
    "drainage", "Oil enters a throat, and a pack of grains.", {}, drainage};

} // namespace

} // namespace meniscus::validation
