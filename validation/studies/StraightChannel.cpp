#include "Microchannel.hpp"

#include <meniscus/flow/IncompressibleFlow.hpp>

namespace meniscus::validation
{

namespace
{

using M = Microchannel;
constexpr double sqrt2 = std::numbers::sqrt2;
/// In units of the domain's side over the largest speed.
constexpr std::array pressureTimes{0.0927, 0.278, 0.464, 0.649, 0.835};
constexpr double profileTime = 0.742;
constexpr double tutorialSpeed = sqrt2 * M::density * 3.75 * M::width * M::width / (8 * 0.79e-3);

void sampleProfile(const Simulation& run, Record& record)
{
    const Mesh<2>& mesh = *run.outputs().mesh;
    const auto& U = run.find<IncompressibleFlow>()->U;
    // The section is one and a half widths behind the meniscus, and one past the inlet.
    mesh.forEachCell(
        [&](Index cell)
        {
            const Point x = mesh.centroid(cell);
            if (std::abs((x[0] + x[1]) / sqrt2 - 2 * M::width) > mesh.spacing())
                return;
            const double across = (x[1] - x[0]) / sqrt2 / M::width;
            const Point velocity = Point{U.data(0)[cell], U.data(1)[cell]} / tutorialSpeed;
            record.add("profile.x", across);
            record.add("profile.y", (velocity[0] + velocity[1]) / sqrt2);
            record.add("profileErrors",
                       norm(velocity - 4 * across * (1 - across) / sqrt2 * Point{1, 1}));
        });
}

void sampleInstants(const Simulation& run, Record& record)
{
    const double time = run.clock().time * tutorialSpeed / M::side;
    if (time >= profileTime && record.series("profileErrors").empty())
        sampleProfile(run, record);
    const std::size_t instant = record.series("jumps").size();
    if (instant == pressureTimes.size() || time < pressureTimes[instant])
        return;
    const std::string name = fmt::format("pressure{}", instant);
    const double length = M::side - M::width / sqrt2;
    constexpr int points = 200;
    for (int i = 2; i < points - 2; ++i)
    {
        const double x = length * i / points;
        const Sampler sampler(*run.outputs().mesh, {x, x + M::width / sqrt2},
                              Sampler::Anchor::centre);
        record.add(name + ".x", x / M::side);
        record.add(name + ".y", sampler(run.find<IncompressibleFlow>()->pressure().data()) *
                                    M::width / M::sigma);
    }
    Numbers& pressures = record.values[name + ".y"];
    for (const double outlet = pressures.back(); double& pressure : pressures)
        pressure -= outlet;
    record.add("jumps", std::abs(pressures.front() - 1));
}

/// The velocity relative to the meniscus, as a short line from each cell.
void sampleArrows(const CaseRun& run, Record& record)
{
    const Mesh<2>& mesh = run.mesh();
    std::vector<Segment> arrows;
    mesh.forEachCell(
        [&](Index cell)
        {
            const Point relative =
                Point{run.field("U", 0)[cell], run.field("U", 1)[cell]} / tutorialSpeed -
                sqrt2 / 3 * Point{1, 1};
            arrows.push_back(
                {mesh.centroid(cell), mesh.centroid(cell) + 2 * mesh.spacing() * relative});
        });
    record.addSegments("arrows", arrows);
}

void straightChannel(Study& study)
{
    study.header({"model", "pressure jump: largest error", "velocity profile: largest error",
                  "volume drift"});
    std::vector<Panel> panels;
    for (const std::string& model : study.words("models"))
    {
        const Record& run = study.run(
            "inclinedChannel",
            {set("schemes.wetting", model), set("control.endTime", 0.84 * M::side / tutorialSpeed)},
            {"instants", sampleInstants, sampleArrows});
        study.row({fmt::format("`{}`", model),
                   study.atMost(largestOf(run.series("jumps")), study.mark("error")),
                   study.atMost(largestOf(run.series("profileErrors")), study.mark("error")),
                   study.atMost(run["drift"], study.mark("drift"))});
        Panel pressure{model + ": centre line", "x / L", "(p − outlet's p) w / σ"};
        for (int i = 0; const double time : pressureTimes)
            pressure.addPaths(run, fmt::format("pressure{}", i++), Curve::Style::line,
                              fmt::format("t* = {}", time));
        Curve parabola{"parabola", {}, {}, Curve::Style::exact};
        for (int i = 0; i <= 50; ++i)
        {
            const double across = parabola.x.emplace_back(i / 50.0);
            parabola.y.push_back(4 * across * (1 - across));
        }
        Panel profile{model + ": section at t* = 0.742",
                      "distance from the wall / w",
                      "u / largest u",
                      Panel::Axes::linear,
                      {parabola}};
        profile.addPaths(run, "profile", Curve::Style::points, "cells");
        Panel flow{model + ": velocity relative to the meniscus",
                   "x (m)",
                   "y (m)",
                   Panel::Axes::toScale,
                   {},
                   "set xrange [1.5e-4:3.3e-4]\nset yrange [2.2e-4:4e-4]\nset format '%.0e'\nset "
                   "xtics 1e-4\nset ytics 1e-4"};
        flow.addPaths(run, "walls", Curve::Style::wall);
        flow.addPaths(run, "arrows", Curve::Style::line);
        flow.addPaths(run, "interface", Curve::Style::line);
        panels.insert(panels.end(), {pressure, profile, flow});
    }
    study.plot("straightChannel", panels, 3);
}

const Registration<Study> registration{
    "straightChannel", "The pressure and velocity round a moving meniscus.", {}, straightChannel};

} // namespace

} // namespace meniscus::validation
