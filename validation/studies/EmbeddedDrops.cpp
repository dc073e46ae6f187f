#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

/// One of the drops of a study: its case, and how the `n`th angle's differs.
struct Setting
{
    std::string caseName;
    std::string label{};
    Overrides overrides{};
};
using Settings = Setting (*)(const Study&, int n);

/// Shifts within a cell that no two angles share: the multiples of two irrational numbers.
Point shiftNumber(int n)
{
    return {std::fmod(n * std::numbers::phi, 1.0), std::fmod(n * std::numbers::sqrt2, 1.0)};
}

Setting onSlope(const Study& study, int n)
{
    const double slope = study.marks("slopes").at(n);
    return {"dropOnIncline",
            "slope " + degrees(slope),
            {set("slope", slope), set("centre", Point{1, 1} + shiftNumber(n + 1) / 64)}};
}

/// No mirror, so that the cylinder can move both ways.
Setting onShiftedCylinder(const Study& /*study*/, int n)
{
    const Point shift = shiftNumber(n + 1);
    return {"dropOnCylinder",
            fmt::format("cylinder, by ({:.2f} {:.2f})", shift[0], shift[1]),
            {set("mesh.origin", Point{-0.3125, -0.25} - shift / 128), "mesh.size=(0.625 0.75)",
             "mesh.cells=(80 96)", "boundaries.left={type wall; slip free;}"}};
}

Setting inBowl(const Study& /*study*/, int n)
{
    return {"dropInBowl", fmt::format("bowl, {} up", degrees(9 * n)), {set("tilt", 9 * n)}};
}

const Record& dropOf(Study& study, Setting setting, const std::string& model, double angle)
{
    setting.overrides.insert(setting.overrides.end(),
                             {set("schemes.wetting", model), set("theta", angle),
                              set("control.steadyTolerance", study.mark(model + "SteadyTolerance")),
                              set("control.endTime", study.mark("endTime"))});
    return study.run(setting.caseName, setting.overrides);
}

void tabulate(Study& study, const std::vector<Settings>& kinds)
{
    Study::Cells titles{"wall", "angle"};
    for (const std::string& model : study.words("models"))
        titles.insert(titles.end(),
                      {fmt::format("`{}`: radius error", model), "Ca left", "decay", "drift"});
    study.header(titles);
    for (const Settings kind : kinds)
        for (int n = 0; const double angle : study.marks("angles"))
        {
            const Setting setting = kind(study, n++);
            Study::Cells cells{setting.label, degrees(angle)};
            for (const std::string& model : study.words("models"))
            {
                const Record& run = dropOf(study, setting, model, angle);
                const Numbers most = study.marks(model + "RadiusError");
                cells.insert(cells.end(), {study.atMost(run["radiusError"],
                                                        most.at(std::abs(angle - 90) > 60 ? 1 : 0)),
                                           study.atMost(run["CaLeft"], study.mark(model + "Ca")),
                                           run["CaLeft"] < study.mark("CaOfRest")
                                               ? "at rest"
                                               : study.atMost(run["decay"], study.mark("decay")),
                                           study.atMost(run["drift"], study.mark("drift"))});
            }
            study.row(cells);
        }
}

void tabulateAndDraw(Study& study, Settings kind, const std::string& name)
{
    tabulate(study, {kind});
    std::vector<Panel> panels;
    for (const std::string& model : study.words("models"))
    {
        Panel shapes{
            model + ": at rest",  "x", "y",
            Panel::Axes::toScale, {},  name == "cylinder" ? "set xtics 0.1" : "set xtics 0.5"};
        Panel speeds{model, "t (s)", "largest Ca", Panel::Axes::logY};
        Curve radii{"computed", study.marks("angles"), {}, Curve::Style::points};
        Curve exact{"exact", radii.x, {}, Curve::Style::exact};
        for (const double angle : radii.x)
        {
            const Record& run = dropOf(study, kind(study, 0), model, angle);
            shapes.addShapes(run, "");
            speeds.curves.push_back({degrees(angle), run.series("times"), run.series("Ca")});
            radii.y.push_back(run["radius"]);
            exact.y.push_back(run["exactRadius"]);
        }
        panels.insert(panels.end(), {shapes,
                                     {model,
                                      "contact angle (degrees)",
                                      "radius (m)",
                                      Panel::Axes::linear,
                                      {radii, exact},
                                      "set xtics 30"},
                                     speeds});
    }
    study.plot(name, panels, 3);
}

const Registration<Study> cylinder{"cylinder",
                                   "Drops on the paper's cylinder.",
                                   {},
                                   [](Study& study)
                                   {
                                       tabulateAndDraw(
                                           study,
                                           [](const Study&, int) {
                                               return Setting{"dropOnCylinder", "cylinder"};
                                           },
                                           "cylinder");
                                   }};
const Registration<Study> incline{"incline",
                                  "Drops on the paper's incline.",
                                  {},
                                  [](Study& study)
                                  {
                                      tabulateAndDraw(
                                          study,
                                          [](const Study&, int) {
                                              return Setting{"dropOnIncline", "slope 45°"};
                                          },
                                          "incline");
                                  }};
const Registration<Study> others{"otherWalls",
                                 "Drops on other slopes, on a shifted cylinder, and in a bowl.",
                                 {},
                                 [](Study& study) {
                                     tabulate(study, {onSlope, onShiftedCylinder, inBowl});
                                 }};

} // namespace

} // namespace meniscus::validation
