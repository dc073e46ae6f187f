#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

constexpr std::array frameTimes{0.01, 0.02, 0.027, 0.04, 0.06, 0.09, 0.13, 0.2};
constexpr double diameter = 1e-3;

/// The liquid's share of the cells along a level line.
double liquidAlong(const VolumeFraction& alpha, double y, double fromX, double toX)
{
    const Mesh<2>& mesh = alpha.mesh();
    Numbers shares;
    for (int i = int(fromX / mesh.spacing()); i < int(toX / mesh.spacing()); ++i)
        if (const std::optional<Index> cell = mesh.layout().ownIndex({i, int(y / mesh.spacing())}))
            shares.push_back(alpha[*cell]);
    return meanOf(shares);
}

void samplePores(const Simulation& run, Record& record)
{
    const VolumeFraction& alpha = run.outputs().interface->alpha();
    const Walls& walls = alpha.mesh().walls();
    std::vector<Point> wetAndWhole(walls.solids.size());
    for (const WallSegment& segment : walls.segments)
        if (segment.isOwn && segment.wall >= firstSolidWall)
            wetAndWhole[segment.wall - firstSolidWall] +=
                segment.length() * Point{alpha[segment.cell] > 0.5 ? 1.0 : 0.0, 1};
    for (std::size_t s = 0; s < walls.solids.size(); ++s)
        record.add(walls.solids[s].name, wetAndWhole[s][0] / wetAndWhole[s][1]);

    // Half a diameter below the small cylinder: liquid on both sides, and none in its lee.
    const auto liquid = [&](double from, double to)
    { return liquidAlong(alpha, 2.3 * diameter, from * diameter, to * diameter); };
    record.add("split", liquid(2, 2.2) > 0.01 ? 0 : std::min(liquid(1.2, 2), liquid(2.2, 3)));
    record.add("centroidX", run.measures().centroid[0]);
    record.add("centroidY", run.measures().centroid[1]);
    if (const std::size_t frame = record.series("frames").size();
        frame < frameTimes.size() && run.clock().time >= frameTimes[frame])
    {
        record.add("frames", run.clock().time);
        record.addInterface(fmt::format("frame{}", frame), run);
    }
}

/// How far the centroid has been from where it ends, since the paper's drop came to rest.
double lateMotion(const Record& run, double since)
{
    Numbers distances;
    for (std::size_t i = 0; const double time : run.series("times"))
    {
        const double distance = std::hypot(run.series("centroidX")[i] - run["centroidX"],
                                           run.series("centroidY")[i] - run["centroidY"]);
        if (++i; time >= since)
            distances.push_back(distance / diameter);
    }
    return largestOf(distances);
}

void porousMedium(Study& study)
{
    study.header({"model", "volume drift", "thinner stream below the small cylinder",
                  "30° cylinders: least wetted, at the end",
                  "150° cylinders: most wetted, at the end",
                  "centroid's travel after t = 0.13 s, in D"});
    const Gauge gauge{"pores", samplePores};

    std::vector<Panel> panels;
    panels.reserve(frameTimes.size());
    for (const double time : frameTimes)
        panels.push_back({fmt::format("t = {} s", time),
                          "",
                          "",
                          Panel::Axes::toScale,
                          {},
                          "set xrange [0:4.2e-3]\nset yrange [0:5e-3]\nunset xtics\nunset "
                          "ytics\nset key inside top"});
    for (const std::string& model : study.words("models"))
    {
        const double resolution = study.mark(model + "CellsPerDiameter");
        const Record& run =
            study.run("porousMedium",
                      {set("schemes.wetting", model),
                       set("mesh.cells", Point{std::round(4.2 * resolution), 5 * resolution})},
                      gauge);
        study.row({fmt::format("`{}`, {} cells a diameter", model, resolution),
                   study.atMost(run["drift"], study.mark("drift")),
                   study.atLeast(largestOf(run.series("split")), study.mark("stream")),
                   study.atLeast(std::min(run["upperLeft"], run["lowerLeft"]), study.mark("wet")),
                   study.atMost(largestOf({run["small"], run["upperRight"], run["lowerRight"]}),
                                study.mark("dry")),
                   study.atMost(lateMotion(run, 0.13), study.mark("travel"))});
        for (int frame = 0; Panel & panel : panels)
        {
            panel.addPaths(run, "walls", Curve::Style::wall);
            panel.addPaths(run, fmt::format("frame{}", frame), Curve::Style::line,
                           frame == 0 ? model : "");
            ++frame;
        }
    }
    study.plot("porousMedium", panels, 4);
}

const Registration<Study> registration{
    "porousMedium", "A drop falls into five cylinders.", {}, porousMedium};

} // namespace

} // namespace meniscus::validation
