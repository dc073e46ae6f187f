#include "Study.hpp"

#include <meniscus/mesh/Neighbours.hpp>

namespace meniscus::validation
{

namespace
{

using Variant = std::pair<std::string, Overrides>;

/// The wall cells that hold air, with no body of air beside them.
void countFilmCells(const CaseRun& run, Record& record)
{
    const VolumeFraction& alpha = run.simulation().outputs().interface->alpha();
    const auto airIn = [&](Index cell) { return (1 - alpha[cell]) * alpha.capacity(cell); };
    double count = 0;
    for (const WallCell& cut : run.mesh().walls().cells)
    {
        double most = 0;
        for (const Index cell : blockAround(run.mesh(), cut.cell))
            most = std::max(most, airIn(cell));
        count += airIn(cut.cell) > VolumeFraction::wisp && most < 0.5 ? 1 : 0;
    }
    record.add("film", count);
}

void landings(Study& study)
{
    const std::vector<Variant> variants{
        {"as it is", {}},
        {"about an axis",
         {"mesh={size (2e-3 3e-3); cells (48 72);}", "boundaries.left={type axis;}",
          "initial.drop.centre=(0 1.2e-3)"}},
        {"on a side",
         {"solids={}", "boundaries.bottom.contactAngle=60",
          "initial.drop.centre=(2.01e-3 0.8e-3)"}},
        // Its weight takes it to the lowest place, which is slow.
        {"in a bowl, until 0.7 s",
         {"control.endTime=0.7",
          "solids.plate={shape expression; levelSet \"y - 0.4e-3 - 100*(x - 2e-3)^2\"; "
          "contactAngle 60;}"}},
        {"with hysteresis",
         {"solids.plate.contactAngle={type hysteresis; advancing 70; receding 50;}"}}};
    study.header({"`landing`", "Ca left", "cells of film", "volume drift"});
    for (const auto& [name, overrides] :
         std::span(variants).first(std::size_t(study.mark("variants"))))
    {
        const Record& run = study.run("landing", overrides, {"film", nullptr, countFilmCells});
        study.row({name, study.atMost(run["CaLeft"], study.mark("Ca")),
                   study.atMost(run["film"], study.mark("filmCells")),
                   study.atMost(run["drift"], study.mark("drift"))});
    }
}

/// How far the largest speed and the inlet's pressure ever are from their last values, in the last
/// two fifths of the run.
void measureOutflow(const CaseRun& run, Record& record)
{
    Numbers wobbles;
    const Numbers& times = record.series("times");
    for (std::size_t row = std::ranges::lower_bound(times, 0.6 * times.back()) - times.begin();
         row < run.history().size(); ++row)
        wobbles.insert(wobbles.end(),
                       {std::abs(run.history()[row].maxU / run.last().maxU - 1),
                        std::abs(run.column("left.meanP", row) / run.column("left.meanP") - 1)});
    record.add("wobble", largestOf(wobbles));
    record.add("maxU", run.last().maxU);
}

void outlets(Study& study)
{
    const Variant variants[] = {
        {"as it is", {}},
        {"between solids",
         {"solids={low {shape halfPlane; point (0 3.3e-6); normal (-0.03 1); contactAngle 135;} "
          "high {shape halfPlane; point (0 27.1e-6); normal (0 -1); contactAngle 135;}}"}},
        {"with air", {"oil={rho 1.2; mu 1.8e-5;}", "sigma=0.072", "control.endTime=0.003"}},
        {"the oil wets", {"boundaries.top.contactAngle=50", "boundaries.bottom.contactAngle=50"}}};
    study.header({"`breakthrough`", "largest speed, off that of one phase",
                  "inlet pressure, likewise", "unsteadiness", "water left"});
    const Gauge gauge{"outflow", nullptr, measureOutflow};
    for (auto [name, overrides] : variants)
    {
        const Record& run = study.run("breakthrough", overrides, gauge);
        overrides.insert(overrides.end(), {"initial.oil.point=(1 0)", "control.endTime=5e-4"});
        const Record& alone = study.run("breakthrough", overrides, gauge);
        const auto judged = [&](double error)
        { return study.atMost(std::abs(error), study.mark("error")); };
        study.row({name, judged(run["maxU"] / alone["maxU"] - 1),
                   judged(run["left.meanP"] / alone["left.meanP"] - 1), judged(run["wobble"]),
                   judged(1 - run["saturation"])});
    }
}

void frictionless(Study& study)
{
    study.header({"`coasting`: slope", "angle", "cells coasted"});
    for (std::size_t k = 0; const double slope : study.marks("slopes"))
    {
        const double angle = study.marks("angles").at(k++);
        const Point along = rotated({1, 0}, slope * degree);
        const auto measure = [along](const CaseRun& run, Record& record)
        {
            record.add("coasted",
                       std::abs(dot(run.last().centroid - run.history()[0].centroid, along)) /
                           run.mesh().spacing());
        };
        const Record& run = study.run(
            "coasting",
            {set("solids.plate.normal", leftOf(along)), set("solids.plate.contactAngle", angle)},
            {"coasting", nullptr, measure});
        study.row(
            {degrees(slope), degrees(angle), study.atMost(run["coasted"], study.mark("coasted"))});
    }

    const Record& post = study.run("dropOnPost");
    study.header({"at rest", "figure"});
    study.row({"`frictionlessBowl`: Ca left",
               study.atMost(study.run("frictionlessBowl")["CaLeft"], study.mark("Ca"))});
    study.row(
        {"`dropOnPost`: force over σ",
         study.atMost(std::hypot(post["post.Fx"], post["post.Fy"]) / 0.1, study.mark("force"))});
}

const Registration<Study> landed{"landings", "A drop lands, and leaves no film.", {}, landings};
const Registration<Study> left{"outlets", "A meniscus leaves through an outlet.", {}, outlets};
const Registration<Study> still{
    "frictionless", "Surface tension gives a drop no net force.", {}, frictionless};

} // namespace

} // namespace meniscus::validation
