#include "InterfaceShape.hpp"
#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

constexpr double halfGap = 0.005;

void sampleApex(const Simulation& run, Record& record)
{
    record.add("apex", 1e3 * heightAtLeft(run));
}

void findPeak(const CaseRun& run, Record& record)
{
    record.add("peak", largestOf(record.series("apex")));
    record.add("finalApex", record["apex"]);
    record.add("volume", run.last().volume);
}

const Record& rise(Study& study, const Overrides& overrides)
{
    return study.run("capillaryRise", overrides, {"apex", sampleApex, findPeak});
}

/// The largest difference between two runs' curves, in mm.
double largestGap(const Record& coarse, const Record& fine)
{
    const Numbers& times = fine.series("times");
    Numbers gaps;
    for (std::size_t i = 0; const double time : coarse.series("times"))
    {
        const double apex = coarse.series("apex")[i++];
        if (const auto k = std::ranges::lower_bound(times, time) - times.begin();
            k > 0 && k < std::ssize(times))
            gaps.push_back(
                std::abs(apex - std::lerp(fine.series("apex")[k - 1], fine.series("apex")[k],
                                          (time - times[k - 1]) / (times[k] - times[k - 1]))));
    }
    return largestOf(gaps);
}

void addConvergence(Study& study, std::vector<Panel>& panels)
{
    const Numbers counts = study.marks("refinement");
    Study::Cells titles = titled({"Ω = 0.5: largest change in mm, on refining to"},
                                 {counts.begin() + 1, counts.end()}, " cells");
    titles.emplace_back("order");
    study.header(titles);
    for (const std::string slip : {"1e-3", "none"})
    {
        Panel& panel = panels.emplace_back(Panel{"Ω = 0.5, slip " + slip, "t (s)", "apex (mm)"});
        Study::Cells cells{fmt::format("`slip {}`", slip)};
        Numbers gaps;
        const Record* coarser = nullptr;
        for (const double count : counts)
        {
            const Record& run = rise(study, {set("n", count), set("boundaries.right.slip", slip),
                                             "control.endTime=0.4"});
            panel.curves.push_back(
                {figure(count) + " cells", run.series("times"), run.series("apex")});
            if (coarser != nullptr)
                cells.push_back(figure(gaps.emplace_back(largestGap(*coarser, run))));
            coarser = &run;
        }
        const double order = orderOver({counts.begin() + 1, counts.end()}, gaps);
        cells.push_back(slip == "none" ? figure(order) : study.atLeast(order, study.mark("order")));
        study.row(cells);
    }
}

void capillaryRise(Study& study)
{
    study.header({"Ω", "slip", "cells across R", "stationary apex (mm)", "relative error",
                  "first peak (mm)", "four codes", "relative error, from their middle"});
    std::vector<Panel> panels;
    for (std::size_t i = 0; const double omega : study.marks("Omega"))
    {
        const auto given = [&](const char* name) { return study.marks(name).at(i); };
        const Record& run = rise(study, {set("n", given("cells")), set("rho", given("rho")),
                                         set("gravity", given("g")), set("sigma", given("sigma")),
                                         set("boundaries.right.slip", given("slip") * halfGap),
                                         set("control.endTime", given("endTime"))});
        const double middle = (given("lowestPeak") + given("highestPeak")) / 2;
        study.row({figure(omega), fmt::format("R/{:g}", 1 / given("slip")), figure(given("cells")),
                   figure(run["finalApex"]),
                   study.atMost(std::abs(run["finalApex"] / study.mark("apex") - 1),
                                study.mark("apexError")),
                   figure(run["peak"]),
                   fmt::format("{} to {}", given("lowestPeak"), given("highestPeak")),
                   study.atMost(std::abs(run["peak"] / middle - 1), study.mark("peakError"))});
        panels.push_back({fmt::format("Ω = {:g}, slip R/{:g}", omega, 1 / given("slip")),
                          "t (s)",
                          "apex (mm)",
                          Panel::Axes::linear,
                          {{"", run.series("times"), run.series("apex")}}});
        ++i;
    }
    addConvergence(study, panels);
    study.plot("capillaryRise", panels, 3);
}

/// The plates' case, turned about its middle, and more viscous so that it settles.
void roundTube(Study& study)
{
    study.header({"tube's wall", "angle", "mean height (mm)", "Jurin's", "relative error",
                  "apex: relative error"});
    for (const bool isSolid : {false, true})
        for (const double angle : study.marks("angles"))
        {
            Overrides overrides{set("theta", angle),
                                "boundaries.left.type=axis",
                                "gravity=13",
                                "liquid.mu=0.05",
                                "boundaries.bottom.p=25",
                                "initial={column {shape halfPlane; point (0 0.02); normal (0 1);}}",
                                "control.endTime=1.5"};
            const double radius = isSolid ? 0.95 * halfGap : halfGap;
            if (isSolid)
                overrides.push_back(
                    fmt::format("solids.tube={{shape halfPlane; point ({} 0); normal "
                                "(-1 0); slip 1e-3; contactAngle $theta;}}",
                                radius));
            const Record& run = rise(study, overrides);

            // The pressure below carries the gas too. A spherical meniscus stands above its apex.
            const double cosine = std::cos(angle * degree);
            const double sine = std::sin(angle * degree);
            const double jurin =
                (2 * 0.1 * cosine / radius + 25 - 0.133 * 13 * 8 * halfGap) / ((133 - 0.133) * 13);
            const double depth = radius * (1 - sine) / cosine;
            const double apex = jurin - depth / 2 + std::pow(depth, 3) / 6 / square(radius);
            const double mean = run["volume"] / (std::numbers::pi * square(radius));
            study.row(
                {isSolid ? "a solid" : "a side", degrees(angle), figure(1e3 * mean),
                 figure(1e3 * jurin), study.atMost(std::abs(mean / jurin - 1), study.mark("error")),
                 study.atMost(std::abs(1e-3 * run["finalApex"] / apex - 1), study.mark("error"))});
        }
}

const Registration<Study> plates{
    "capillaryRise", "Gründing et al.'s rise between plates.", {}, capillaryRise};
const Registration<Study> tube{"roundTube", "Jurin's height in a round tube.", {}, roundTube};

} // namespace

} // namespace meniscus::validation
