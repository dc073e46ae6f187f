#include "Study.hpp"

#include <meniscus/flow/IncompressibleFlow.hpp>

namespace meniscus::validation
{

namespace
{

/// From the steps of alpha across faces, which are the interface's projections. The lengths of the
/// segments would jump as it enters cells.
double perimeterOf(const Interface& interface)
{
    const Mesh<2>& mesh = interface.mesh();
    double cells = 0;
    for (const InterfaceCell& item : interface.band())
        for (int side = 0; side < 4 && item.isOwn; ++side)
        {
            const int d = directionOf(side);
            const Index other = item.cell + outwardSign(side) * mesh.stride(d);
            const double share = interface.band().at(other) != nullptr ? 0.5 : 1;
            cells += share * std::abs((interface.alpha()[other] - interface.alpha()[item.cell]) *
                                      item.line.normal[d]);
        }
    return cells * mesh.spacing();
}

void sampleBubble(const Simulation& run, Record& record)
{
    const Interface& interface = *run.outputs().interface;
    const Mesh<2>& mesh = interface.mesh();
    const double volume = run.measures().volume;
    const double momentum = sumOver(mesh.cells(), [alpha = interface.alpha().field.data(),
                                                   v = run.find<IncompressibleFlow>()->U.data(1)](
                                                      Index c) { return alpha[c] * v[c]; });
    record.add("velocity", momentum * mesh.cellVolume() / volume);
    record.add("circularity", 2 * std::sqrt(std::numbers::pi * volume) / perimeterOf(interface));
}

void findExtremes(const CaseRun& run, Record& record)
{
    // Case 2 has a second peak, after t = 1.5.
    const Numbers& times = record.series("times");
    const auto early = std::ranges::lower_bound(times, 1.5) - times.begin();
    record.add("peakVelocity", std::ranges::max(std::span(record.series("velocity")).first(early)));
    record.add("leastCircularity", std::ranges::min(record.series("circularity")));
    record.add("finalHeight", run.last().centroid[1]);
}

void risingBubble(Study& study)
{
    const Study::Cells models = study.words("models");
    Study::Cells titles{"case", "quantity", "Hysing et al."};
    for (const std::string& model : models)
        titles.insert(titles.end(), {fmt::format("`{}`", model), "relative error"});
    study.header(titles);
    std::vector<Panel> panels;
    for (const std::string number : {"1", "2"})
    {
        const std::string name = "case " + number;
        Panel shape{name + " at t = 3",   "x", "y",
                    Panel::Axes::toScale, {},  "set xrange [0:1]\nset yrange [0.5:1.5]"};
        Panel velocity{name, "t", "rise velocity"};
        Panel circularity{name, "t", "circularity"};
        std::vector<const Record*> runs;
        for (const std::string& model : models)
        {
            Overrides overrides{set("schemes.wetting", model)};
            if (number == "2")
                overrides.insert(overrides.end(), {"gas.rho=1", "gas.mu=0.1", "sigma=1.96"});
            const Record& run = *runs.emplace_back(
                &study.run("risingBubble", overrides, {"bubble", sampleBubble, findExtremes}));
            shape.addPaths(run, "interface", Curve::Style::line, model);
            velocity.curves.push_back({model, run.series("times"), run.series("velocity")});
            circularity.curves.push_back({model, run.series("times"), run.series("circularity")});
        }
        panels.insert(panels.end(), {shape, velocity, circularity});

        for (std::size_t i = 0; const std::string& quantity : study.words("quantities"))
            if (const double reference = study.marks("case" + number).at(i++);
                !std::isnan(reference))
            {
                Study::Cells cells{number, quantity, fmt::format("{}", reference)};
                for (const Record* run : runs)
                    cells.insert(cells.end(),
                                 {fmt::format("{:.5f}", (*run)[quantity]),
                                  study.atMost(std::abs((*run)[quantity] / reference - 1),
                                               study.mark("error" + number))});
                study.row(cells);
            }
    }
    study.plot("risingBubble", panels, 3);
}

const Registration<Study> registration{
    "risingBubble", "Hysing et al.'s two bubbles.", {}, risingBubble};

} // namespace

} // namespace meniscus::validation
