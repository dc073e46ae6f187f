#include "DiscPack.hpp"
#include "Study.hpp"

#include <fmt/format.h>

namespace meniscus::validation
{

namespace
{

/// That of the case `slowPack`.
constexpr double spacing = 5e-6;

/// Grains of 5 to 8.5 cells' radius, which fill about two fifths of a box behind the reservoir.
struct Packing
{
    Packing(unsigned seed, int count)
    {
        constexpr double cellsForGrain = 330;
        const double side = std::sqrt(count * cellsForGrain);
        cells = {std::round(1.1 * side) + 16, std::round(0.9 * side)};
        grains = DiscPack::scattered(seed, count,
                                     {Point{12 * spacing, 0}, spacing * (cells - Point{4, 0})},
                                     {5 * spacing, 8.5 * spacing}, 2.5 * spacing);
    }

    Overrides at(double angle, double Ca) const
    {
        return {fmt::format("mesh={{size ({} {}); cells ({} {});}}", spacing * cells[0],
                            spacing * cells[1], cells[0], cells[1]),
                grains.asCircles(fmt::format("contactAngle {};", angle)), set("Ca", Ca)};
    }

    double clearanceAt(const Point& x) const
    {
        double least = std::numeric_limits<double>::infinity();
        for (const auto& [centre, radius] : grains.discs)
            least = std::min(least, norm(x - centre) - radius);
        return least;
    }

    /// The cells that are farther from the grains than any within four cells.
    std::vector<Coordinates<2>> pores() const
    {
        constexpr int reach = 4;
        const auto clearanceOf = [this](int i, int j) {
            return clearanceAt(spacing * Point{i + 0.5, std::clamp(j + 0.5, 0.5, cells[1] - 0.5)});
        };
        std::vector<Coordinates<2>> found;
        for (int i = 0; i < cells[0]; ++i)
            for (int j = 0; j < cells[1]; ++j)
            {
                double widest = 0;
                for (int a = -reach; a <= reach; ++a)
                    for (int b = -reach; b <= reach; ++b)
                        widest = std::max(widest, clearanceOf(i + a, j + b));
                if (clearanceOf(i, j) == widest)
                    found.push_back({i, j});
            }
        return found;
    }

    Point cells;
    DiscPack grains;
};

void watchOutlet(const Simulation& run, Record& record)
{
    const VolumeFraction& alpha = run.outputs().interface->alpha();
    if (std::ranges::any_of(alpha.mesh().boundaryFaces(sideOf(0, true)),
                            [&](const auto& at) { return alpha[at.cell] > 0.5; }))
        record.add("through", 1);
}

bool isThrough(const Record& record)
{
    return !record.series("through").empty();
}

void packings(Study& study)
{
    const int count = int(study.mark("count"));
    study.header({"grains", "angle", "breaks through", "steps", "implicit ones", "rejected",
                  "saturation", "volume drift"});
    std::vector<Panel> panels;
    for (int seed = 0; seed < count; seed += int(study.mark("every")))
    {
        // Sizes and angles go through their ranges in different orders.
        const Packing packing(seed, 8 + 22 * (7 * seed % count) / (count - 1));
        const double angle = std::round(40 + 120.0 * seed / (count - 1));
        Overrides overrides = packing.at(angle, study.mark("Ca"));
        overrides.push_back(set("control.maxSteps", study.mark("mostSteps")));
        const Record& run =
            study.run("slowPack", overrides, {"outlet", watchOutlet, nullptr, isThrough});
        study.row({figure(double(packing.grains.discs.size())), degrees(angle),
                   study.atLeast(isThrough(run) ? 1 : 0, 1), figure(run["steps"]),
                   figure(run["implicitSteps"]), figure(run["rejectedSteps"]),
                   figure(run["saturation"]), study.atMost(run["drift"], study.mark("drift"))});
        panels.push_back({degrees(angle), "", "", Panel::Axes::toScale, {}, "unset tics"});
        panels.back().addShapes(run, "");
    }
    study.plot("packings", panels, 5);
}

/// The inlet's pressure as means over equal shares of what is pumped in, so that the few
/// microseconds of a jump do not count.
void averagePressure(Record& record, double width)
{
    const Numbers& times = record.series("times");
    Numbers means(std::size_t(times.back() / width));
    for (std::size_t row = 1; row < times.size(); ++row)
        for (auto bin = std::size_t(times[row - 1] / width);
             bin < means.size() && double(bin) * width < times[row]; ++bin)
            means[bin] += record.series("inletP")[row] / width *
                          (std::min(times[row], double(bin + 1) * width) -
                           std::max(times[row - 1], double(bin) * width));
    for (std::size_t bin = 0; bin < means.size(); ++bin)
    {
        record.add("pressure.x", (double(bin) + 0.5) * width);
        record.add("pressure.y", means[bin]);
    }
}

Gauge invasionGauge(const Packing& packing, double Ca)
{
    const auto sample = [pores = packing.pores()](const Simulation& run, Record& record)
    {
        watchOutlet(run, record);
        record.add("inletP", columnOf(run, "left.meanP"));
        const VolumeFraction& alpha = run.outputs().interface->alpha();
        for (double pore = 0; const Coordinates<2>& cell : pores)
            if (++pore; alpha[alpha.mesh().layout().ownIndex(cell).value()] > 0.5 &&
                        std::ranges::count(record.series("order"), pore) == 0)
                record.add("order", pore);
    };
    // The time in which the inflow advances by a fifth of a cell.
    const auto finish = [width = spacing / (30 * Ca)](const CaseRun& /*run*/, Record& record)
    {
        averagePressure(record, width);
        record.add("peakCa", largestOf(record.series("Ca")));
    };
    return {"invasion", sample, finish, isThrough};
}

void bothKinds(Study& study)
{
    constexpr double angle = 135;
    const Packing packing(1, 6);
    study.header({"Ca", "`tension`", "steps", "pores, as they fill", "the same order",
                  "peak pressure: error", "peak speed: error"});
    std::vector<Panel> panels;
    for (const double Ca : study.marks("Ca"))
    {
        const auto runWith = [&](const std::string& tension) -> const Record&
        {
            Overrides overrides = packing.at(angle, Ca);
            overrides.push_back(set("schemes.tension", tension));
            return study.run("slowPack", overrides, invasionGauge(packing, Ca));
        };
        const Record& reference = runWith("explicit");
        panels.push_back({fmt::format("Ca = {:g}", Ca), "t (s)", "inlet pressure (Pa)"});
        for (const std::string tension : {"explicit", "auto", "implicit"})
        {
            const Record& run = runWith(tension);
            const auto errorIn = [&](const char* name) {
                return std::abs(largestOf(run.series(name)) / largestOf(reference.series(name)) -
                                1);
            };
            study.row({fmt::format("{:g}", Ca), fmt::format("`{}`", tension), figure(run["steps"]),
                       fmt::format("{}", fmt::join(run.series("order"), " ")),
                       study.atLeast(run.series("order") == reference.series("order") ? 1 : 0, 1),
                       study.atMost(errorIn("pressure.y"), study.mark("peakError")),
                       tension == "auto" ? study.atMost(errorIn("peakCa"), study.mark("speedError"))
                                         : figure(errorIn("peakCa"))});
            panels.back().addPaths(run, "pressure", Curve::Style::line, tension);
        }
    }
    study.plot("bothKinds", panels, 2);
}

const Registration<Study> toBreakthrough{
    "packings", "Random packs of grains are invaded very slowly.", {}, packings};
const Registration<Study> compared{
    "bothKinds", "Explicit and implicit steps invade the same pack.", {}, bothKinds};

} // namespace

} // namespace meniscus::validation
