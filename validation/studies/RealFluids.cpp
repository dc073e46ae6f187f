#include "Study.hpp"

#include <meniscus/io/Snapshot.hpp>

namespace meniscus::validation
{

namespace
{

void measureFlight(const CaseRun& run, Record& record)
{
    const Point first{run.column("momentumX", 0), run.column("momentumY", 0)};
    record.add("momentumChange",
               norm(Point{run.column("momentumX"), run.column("momentumY")} - first) / norm(first));
    const double radius = std::sqrt(run.last().volume / std::numbers::pi);
    Numbers departures;
    for (const Piece& piece : gatherInterface(run.simulation().outputs()))
        departures.push_back(
            std::abs(norm(piece.segment.middle() - run.last().centroid) / radius - 1));
    record.add("departure", largestOf(departures));
}

void addFlights(Study& study)
{
    study.header({"`flyingDrop`", "largest departure from round", "change of momentum"});
    const std::string middle = "initial.drop.centre=(3e-3 2.2e-3)";
    const std::pair<std::string, Overrides> flights[] = {
        {"as it is", {}},
        {"along the grid", {middle, "initial.drop.U=(-5.5 0)"}},
        {"along its diagonal", {"initial.drop.U=(4 4)"}},
        {"at a density ratio of 1e4", {"air.rho=0.0998"}},
        {"still, in a wind", {middle, "initial.drop.U=(0 0)", "initial.U=(-5 -2.5)"}}};
    for (const auto& [name, overrides] : flights)
    {
        const Record& run = study.run("flyingDrop", overrides, {"flight", nullptr, measureFlight});
        study.row({name, study.atMost(run["departure"], study.mark("departure")),
                   study.atMost(run["momentumChange"], study.mark("momentumChange"))});
    }

    const auto measureFall = [](const CaseRun& run, Record& record)
    {
        const std::size_t back = run.history().size() - 11;
        const Numbers& times = record.series("times");
        record.add("speed", (run.history()[back].centroid[1] - run.last().centroid[1]) /
                                (times.back() - times[back]));
    };
    study.header({"`raindrop`: speed (m/s)", "share of it lost"});
    for (const double speed : study.marks("speeds"))
    {
        const Record& run =
            study.run("raindrop", {set("V", speed)}, {"fall", nullptr, measureFall});
        study.row(
            {figure(speed), study.atMost(std::abs(1 - run["speed"] / speed), study.mark("loss"))});
    }
}

/// The speeds at the two cases' probes. The stress, or the torque, is the same in both phases.
void addShear(Study& study)
{
    constexpr double ratio = 50;
    study.header({"interface moved by (cells)", "`twoLayers`: error of the speed", "`twoRings`"});
    for (const double shift : study.marks("shifts"))
    {
        const double height = 0.41e-3 + shift * 2e-5;
        const double inLayers =
            1e-3 * (0.51e-3 - height + height / ratio) / (1e-3 - height + height / ratio);
        const Record& layers =
            study.run("twoLayers", {set("initial.layer.point", Point{0, height})});

        const double radius = 0.37e-3 + shift * 1.25e-5;
        const auto resistanceBeyond = [radius](double r) {
            return 1 / square(r) - 1 / square(radius) +
                   (1 / square(radius) - 1 / square(0.5e-3)) / ratio;
        };
        const double inRings =
            1e-3 / 0.25e-3 * 0.31e-3 * resistanceBeyond(0.31e-3) / resistanceBeyond(0.25e-3);
        const Record& rings = study.run("twoRings", {set("initial.ring.radius", radius)});
        study.row(
            {fmt::format("{:g}", shift),
             study.atMost(std::abs(layers["above.Ux"] / inLayers - 1), study.mark("layersError")),
             study.atMost(std::abs(rings["inside.Uy"] / inRings - 1), study.mark("ringsError"))});
    }
}

void realFluids(Study& study)
{
    addFlights(study);
    addShear(study);
}

const Registration<Study> registration{
    "realFluids", "Drops that fly through air, and shear across an interface.", {}, realFluids};

} // namespace

} // namespace meniscus::validation
