#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

/// The radius error of the cells that touch the wall.
void measureFirstLayer(const CaseRun& run, Record& record)
{
    Numbers curvatures;
    for (const Piece& piece : gatherInterface(run.simulation().outputs()))
        if (piece.cell[1] == 0)
            curvatures.push_back(piece.curvature);
    record.add("firstLayerError", std::abs(1 / meanOf(curvatures) / record["exactRadius"] - 1));
}

const Record& drop(Study& study, const std::string& model, double angle, double radius,
                   Overrides more = {})
{
    more.insert(more.end(), {set("schemes.wetting", model), set("theta", angle),
                             set("initial.drop.radius", radius)});
    return study.run("sessileDrop", more, {"firstLayer", nullptr, measureFirstLayer});
}

/// Drops whose radii are spread evenly within a cell of 0.5.
class Drops
{
public:
    Drops(Study& study, const std::string& model, double angle, double count, double cellsPerRadius,
          const Overrides& more)
    {
        for (int i = 0; i < count; ++i)
            records_.push_back(&drop(study, model, angle,
                                     0.5 + 0.5 / cellsPerRadius * ((2 * i + 1) / count - 1), more));
    }

    Numbers all(const std::string& name) const
    {
        Numbers values;
        for (const Record* record : records_)
            values.push_back((*record)[name]);
        return values;
    }

private:
    std::vector<const Record*> records_;
};

void errorTable(Study& study)
{
    struct Variant
    {
        std::string label;
        std::string model;
        Overrides overrides{};
        bool isJudged = false;
    };
    const std::vector<Variant> variants{
        {"`HHF`", "HHF"},
        {"`VHF`", "VHF"},
        {"`IVHF`, as printed", "IVHF", {"schemes.contactFit=segment"}},
        {"`IVHF`", "IVHF"},
        {"`IVHF`, at equilibrium", "IVHF", {"control.endTime=500"}, true},
        {"`arc`", "arc"}};
    const Numbers angles = study.marks("angles");
    for (const auto& [error, title] :
         {std::pair("radiusError", "radius error"), std::pair("shapeError", "shape error")})
    {
        study.header(titled({title}, angles, "°"));
        std::string lastModel;
        for (const Variant& variant : variants)
        {
            const bool isPapers = variant.model != "arc";
            const Numbers paper =
                isPapers ? study.marks(error + variant.model) : Numbers(angles.size());
            Study::Cells theirs{fmt::format("*{}, the paper*", variant.model)};
            Study::Cells ours{variant.label};
            for (std::size_t i = 0; i < angles.size(); ++i)
            {
                const double mean =
                    meanOf(Drops(study, variant.model, angles[i],
                                 study.mark(variant.isJudged ? "radii" : "radiiByRule"), 16,
                                 variant.overrides)
                               .all(error));
                ours.push_back(variant.isJudged
                                   ? study.atMost(mean, study.mark("timesPaper") * paper.at(i))
                                   : figure(mean));
                theirs.push_back(fmt::format("*{}*", figure(paper.at(i))));
            }
            if (std::exchange(lastModel, variant.model) != variant.model && isPapers)
                study.row(theirs);
            study.row(ours);
        }
    }
}

void flatWall(Study& study)
{
    errorTable(study);
    std::vector<Panel> shapes;
    std::vector<Panel> speeds;
    Numbers drifts;
    for (const std::string& model : study.words("models"))
    {
        shapes.push_back({model,
                          "x",
                          "y",
                          Panel::Axes::toScale,
                          {},
                          "set xrange [0:2]\nset yrange [0:0.8]\nset ytics 0.4"});
        speeds.push_back({model, "t (s)", "largest Ca", Panel::Axes::logY});
        for (const double angle : study.marks("drawnAngles"))
        {
            const Record& run = drop(study, model, angle, 0.5);
            shapes.back().addShapes(run, "");
            drifts.push_back(run["drift"]);
        }
        for (const double angle : study.marks("timedAngles"))
        {
            const Record& run = drop(study, model, angle, 0.5);
            speeds.back().curves.push_back({degrees(angle), run.series("times"), run.series("Ca")});
        }
    }
    study.header({"largest volume drift of the drops drawn"});
    study.row({study.atMost(largestOf(drifts), study.mark("drift"))});
    study.plot("flatWallShapes", shapes, 2);
    study.plot("flatWallSpeeds", speeds, 2);
}

/// The smallest box that leaves the drop room. Its free-slip sides do not change the equilibrium.
Overrides tightBox(double angle, double cellsPerRadius)
{
    const Point size = angle < 25   ? Point{cellsPerRadius < 16 ? 2.25 : 2, 0.75}
                       : angle < 75 ? Point{1.25, 0.75}
                                    : Point{0.875, 1};
    // Finer grids change less in a step, so the paper's rule would stop them too early.
    return {set("mesh.size", size), set("mesh.cells", 2 * cellsPerRadius * size),
            "control.steadyTolerance=1e-7", set("control.endTime", angle < 25 ? 300 : 100)};
}

void convergence(Study& study)
{
    const Numbers resolutions = study.marks("cellsPerRadius");
    Study::Cells titles = titled({"model", "angle; cells a radius:"}, resolutions);
    titles.insert(titles.end(), {"order", "worst drop at 16", "order in the first layer"});
    study.header(titles);
    std::vector<Panel> panels;
    const std::string ticks = "set xtics (8,16,32,64)";
    Panel firstLayer{
        "IVHF, first layer of cells", "cells a radius", "E_R", Panel::Axes::logLog, {}, ticks};
    for (const std::string& model : study.words("models"))
    {
        panels.push_back({model, "cells a radius", "E_R", Panel::Axes::logLog, {}, ticks});
        for (const double angle : study.marks("anglesOf" + model))
        {
            const bool isJudged = model == "HHF";
            Study::Cells cells{fmt::format("`{}`", model), degrees(angle)};
            Curve whole{degrees(angle), resolutions, {}, Curve::Style::marked};
            Curve layer = whole;
            double worst = 0;
            for (std::size_t i = 0; i < resolutions.size(); ++i)
            {
                const Drops drops(study, model, angle,
                                  study.marks(model == "arc" ? "radiiOfArc" : "radii").at(i),
                                  resolutions[i], tightBox(angle, resolutions[i]));
                const double error = whole.y.emplace_back(meanOf(drops.all("radiusError")));
                layer.y.push_back(meanOf(drops.all("firstLayerError")));
                cells.push_back(isJudged && resolutions[i] == 16
                                    ? study.atMost(error, study.mark("radiusError"))
                                    : figure(error));
                worst = resolutions[i] == 16 ? largestOf(drops.all("radiusError")) : worst;
            }
            const double order = orderOver(resolutions, whole.y);
            cells.insert(cells.end(),
                         {isJudged ? study.atLeast(order, study.mark("order")) : figure(order),
                          figure(worst), figure(orderOver(resolutions, layer.y))});
            study.row(cells);
            panels.back().curves.push_back(whole);
            if (model == "IVHF")
                firstLayer.curves.push_back(layer);
        }
    }
    panels.push_back(firstLayer);
    study.plot("flatWallConvergence", panels, 2);
}

/// The worst of several sizes, run until they are still.
void equilibrium(Study& study)
{
    const Numbers angles = study.marks("angles");
    study.header(titled({"`arc`, the worst drop"}, angles, "°"));
    Study::Cells errors{"radius error"};
    Study::Cells speeds{"Ca left"};
    for (const double angle : angles)
    {
        Overrides overrides = tightBox(angle, 16);
        overrides.insert(overrides.end(),
                         {"control.steadyTolerance=1e-8",
                          set("control.endTime", angle < 15                  ? 4000
                                                 : std::abs(angle - 90) > 65 ? 1000
                                                                             : 200)});
        const Drops drops(study, "arc", angle, study.mark("radii"), 16, overrides);
        errors.push_back(
            study.atMost(largestOf(drops.all("radiusError")), study.mark("radiusError")));
        speeds.push_back(study.atMost(largestOf(drops.all("CaLeft")), study.mark("Ca")));
    }
    study.row(errors);
    study.row(speeds);
}

const Registration<Study> settled{
    "flatWallAtRest", "The equilibrium of `arc` on a flat wall.", {}, equilibrium};
const Registration<Study> table{
    "flatWall", "The paper's errors, shapes and speeds on a flat wall.", {}, flatWall};
const Registration<Study> refined{
    "flatWallConvergence", "The radius error on a flat wall, grid by grid.", {}, convergence};

} // namespace

} // namespace meniscus::validation
