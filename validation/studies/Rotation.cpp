#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

void everyAngle(Study& study, const std::string& model, std::vector<Panel>& panels)
{
    const Numbers resolutions = study.marks("cellsPerRadius");
    Study::Cells titles = titled({fmt::format("`{}`: E_c at cells a radius", model)}, resolutions);
    titles.insert(titles.end(), {"order", "volume drift", "alpha beyond [0, 1], before the clamp"});
    study.header(titles);
    Panel shapes{model + ": after one turn", "x", "y", Panel::Axes::toScale, {}, "set xtics 0.1"};
    Panel errors{model, "cells a radius", "E_c", Panel::Axes::logLog, {}, "set xtics (9,18,36,72)"};
    for (const double angle : study.marks("angles"))
    {
        Study::Cells cells{degrees(angle)};
        Curve error{degrees(angle), resolutions, {}, Curve::Style::marked};
        Numbers drifts;
        Numbers beyond;
        for (const double resolution : resolutions)
        {
            const double count = resolution / 18 * 128;
            const Record& run =
                study.run("rotation", {set("schemes.wetting", model), set("theta", angle),
                                       set("mesh.cells", Point{count, count})});
            cells.push_back(figure(error.y.emplace_back(run["shapeError"])));
            drifts.push_back(run["drift"]);
            beyond.push_back(run["boundsError"]);
            if (resolution == 18)
                shapes.addShapes(run, degrees(angle));
        }
        cells.insert(cells.end(),
                     {study.atLeast(orderOver(resolutions, error.y), study.mark("order")),
                      study.atMost(largestOf(drifts), study.mark("drift")),
                      study.atMost(largestOf(beyond), study.mark("overshoot"))});
        study.row(cells);
        errors.curves.push_back(error);
    }
    panels.insert(panels.end(), {shapes, errors});
}

void rotation(Study& study)
{
    std::vector<Panel> panels;
    for (const std::string& model : study.words("models"))
        everyAngle(study, model, panels);
    study.header({"`cutCellFlux`, at 60° and 18 cells", "E_c", "largest volume drift"});
    for (const std::string flux : {"corrected", "widened", "uncorrected", "ignoreSolid"})
    {
        const Record& run = study.run("rotation", {set("schemes.cutCellFlux", flux)});
        const bool conserves = flux == "corrected" || flux == "widened";
        study.row({flux, figure(run["shapeError"]),
                   conserves ? study.atMost(run["drift"], study.mark("drift"))
                             : study.atLeast(run["drift"], study.mark("driftOfLossySchemes"))});
    }
    study.plot("rotation", panels, 2);
}

const Registration<Study> registration{
    "rotation", "A circular interface carried once round a cylinder.", {}, rotation};

} // namespace

} // namespace meniscus::validation
