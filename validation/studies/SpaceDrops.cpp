// Drops and menisci at rest in three dimensions.

#include "Study.hpp"

#include <meniscus/io/Snapshot3D.hpp>

namespace meniscus::validation
{
namespace
{

void spaceCurvature(Study& study)
{
    const Gauge range{.name = "range",
                      .finish = [](const CaseRun& run, Record& record)
                      {
                          for (const Facet3D& facet : gatherInterface3D(run.simulation().outputs()))
                              record.add("kappa.x", facet.curvature);
                      }};
    const auto row =
        [&](const std::string& title, const std::string& name, double exact, Overrides overrides)
    {
        overrides.emplace_back("control.endTime=1e-9");
        Numbers errors;
        for (const double curvature : study.run(name, overrides, range).series("kappa.x"))
            errors.push_back(std::abs(curvature / exact - 1));
        study.row(
            {title, figure(meanOf(errors)), study.atMost(largestOf(errors), study.mark("error"))});
    };
    study.header({"relative error of the curvature", "mean", "largest"});
    row("sphere", "space/capOnPlane", 4,
        {"solids={}",
         "mesh={origin (-0.61 -0.62 -0.63); size (1.25 1.25 1.25); cells (40 40 40);}"});
    row("cylinder along an axis", "space/spreading", 2, {"theta=90"});
    row("cylinder across the grid", "space/capOnPlane", 2,
        {"solids={}",
         "boundaries={\"bottom|top\" {type wall;} \"left|right|back|front\" {type periodic;}}",
         "mesh={origin (-1 -0.625 -1); size (2 1.25 2); cells (64 40 64);}",
         "initial.drop={shape expression; levelSet \"2*(x - z - 2*rint((x - z)/2))^2 + 4*(y - "
         "0.01)^2 - 1\";}"});
    for (const double angle : study.marks("angles"))
    {
        const double depth = -std::cos(angle * degree) / 2;
        row("cap of " + degrees(angle) + " on a side", "space/capOnSide", 4,
            {set("theta", angle), fmt::format("initial.drop.centre=(0 {} 0)", depth)});
        const Point3D centre = depth * normalised(Point3D{0.28, 0.9, 0.33});
        row("the same on a tilted plane", "space/capOnPlane", 4,
            {set("theta", angle), "mesh={origin (-1 -0.5 -1); size (2 1.5 2); cells (64 48 64);}",
             fmt::format("initial.drop.centre=({} {} {})", centre[0], centre[1], centre[2])});
    }
}

void spaceDrops(Study& study)
{
    study.header({"wall", "angle", "radius error", "Ca left", "drift"});
    const auto rows = [&](const std::string& wall, const std::string& kind, const std::string& name,
                          const Overrides& changes)
    {
        for (const double angle : study.marks(kind + "Angles"))
        {
            Overrides overrides = changes;
            overrides.push_back(set("theta", angle));
            // A thin wedge creeps, and more so without slip.
            if (kind == "solid" && angle < 45)
                overrides.push_back(set("control.endTime", study.mark("creepTime")));
            const Record& run = study.run(name, overrides);
            study.row({wall, degrees(angle),
                       study.atMost(run["radiusError"], study.mark(kind + "RadiusError")),
                       study.atMost(run["CaLeft"], study.mark(kind + "Ca")),
                       study.atMost(run["drift"], study.mark("drift"))});
        }
    };
    rows("side", "side", "space/capOnSide",
         {"mesh={size (1.125 0.875 1.125); cells (36 28 36);}", "control.endTime=60"});
    rows("sphere", "solid", "space/capOnSphere", {});
    rows("bowl", "solid", "space/capOnSphere",
         {"way=1", "radius=1.3", "solids.ball.invert=yes",
          "mesh={origin (0 -0.11 0); size (0.9375 1 0.9375); cells (30 32 30);}"});
    if (study.mark("tiltsPlane") != 0)
        rows("tilted plane", "solid", "space/capOnPlane", {});
}

void spacePores(Study& study)
{
    constexpr double sigma = 0.1;
    study.header({"pressure jump over σ", "angle", "found", "exact", "error", "Ca left"});
    const auto row = [&](const std::string& title, double angle, const Record& run, double exact,
                         const std::string& mark)
    {
        const double found = (run["water.p"] - run["air.p"]) / sigma;
        study.row(
            {title, degrees(angle), fmt::format("{:.5g}", found), fmt::format("{:.5g}", exact),
             study.atMost(std::abs(found / exact - 1), study.mark(mark)), figure(run["CaLeft"])});
    };
    for (const double angle : study.marks("tubeAngles"))
        row("round tube across the grid", angle,
            study.run("space/roundTube", {set("theta", angle)}), -2 * std::cos(angle * degree),
            "roundError");

    const Gauge waist{.name = "waist",
                      .finish = [](const CaseRun& run, Record& record)
                      {
                          // From the first layer of cells, along the meridian's own curvature.
                          for (const Facet3D& facet : gatherInterface3D(run.simulation().outputs()))
                              if (const double r = std::hypot(facet.middle[1], facet.middle[2]);
                                  facet.cell[0] == 0)
                                  record.add("b.x", r + (facet.curvature - 1 / r) *
                                                            square(facet.middle[0]) / 2);
                      }};
    constexpr double fibre = 0.4;
    for (const double angle : study.marks("fibreAngles"))
    {
        const Record& run = study.run("space/barrel", {set("theta", angle)}, waist);
        const double b = meanOf(run.series("b.x"));
        row("barrel on a fibre", angle, run,
            2 * (b - fibre * std::cos(angle * degree)) / (square(b) - square(fibre)), "roundError");
    }

    for (const double angle : study.marks("squareAngles"))
    {
        const double theta = angle * degree;
        const bool wetsCorners = angle < 45;
        row("square tube", angle,
            study.run("space/squareTube",
                      {set("theta", angle), set("corner", wetsCorners ? 0.2 : -1)}),
            -std::cos(theta) -
                (wetsCorners ? std::sqrt(std::numbers::pi / 4 - theta + std::sin(2 * theta) / 2)
                             : std::cos(theta)),
            "squareError");
    }
}

const Registration<Study> curvature{"spaceCurvature",
                                    "The curvature of exact spheres, cylinders and caps in 3-D.",
                                    {},
                                    spaceCurvature};
const Registration<Study> drops{"spaceDrops", "Drops at rest on walls in 3-D.", {}, spaceDrops};
const Registration<Study> pores{
    "spacePores", "Menisci in tubes and on a fibre in 3-D.", {}, spacePores};

} // namespace
} // namespace meniscus::validation
