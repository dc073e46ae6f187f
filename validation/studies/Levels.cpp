#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

void sampleCells(const Simulation& run, Record& record)
{
    const Mesh<2>& mesh = *run.outputs().mesh;
    record.add("share", mesh.cellCount() / mesh.grid().cellCount());
    double width = 0;
    if (const Wetting* wetting = run.outputs().wetting)
        for (const ContactLine& line : wetting->lines())
            width = std::max(width, wetting->positionOf(line)[0]);
    record.add("width", width);
}

void sumUp(const CaseRun& run, Record& record)
{
    const Numbers shares = record.series("share");
    double changes = 0;
    for (std::size_t step = 1; step < shares.size(); ++step)
        changes += shares[step] != shares[step - 1] ? 1 : 0;
    record.add("regrids", changes);
    record.add("meanShare", meanOf(shares));
    record.add("widest", largestOf(record.series("width")));
    record.add("travel", norm(run.last().centroid - run.history().front().centroid));
    record.add("largestDrift", run.largestDrift());
}

const Record& onLevels(Study& study, const std::string& name, Overrides overrides, int levels)
{
    overrides.push_back(set("mesh.adapt.levels", levels));
    return study.run(name, overrides, {"levels", sampleCells, sumUp});
}

void levels(Study& study)
{
    study.header(
        {"case", "levels", "share of the cells", "one level", "adaptive", "relative difference"});
    const auto compare = [&](const std::string& title, const std::string& name,
                             const Overrides& overrides, int count, const std::string& quantity)
    {
        const double uniform = onLevels(study, name, overrides, 0)[quantity];
        const Record& adaptive = onLevels(study, name, overrides, count);
        study.row({title, std::to_string(count), fmt::format("{:.2f}", adaptive["meanShare"]),
                   fmt::format("{:.6g}", uniform), fmt::format("{:.6g}", adaptive[quantity]),
                   study.atMost(std::abs(adaptive[quantity] / uniform - 1), study.mark("error"))});
    };
    compare("capillary rise, 32 cells in the half gap, to 0.2 s: the centroid's rise",
            "capillaryRise", {"n=32", "control.endTime=0.2"}, 3, "travel");
    compare("drop on a fibre, 256²: its travel", "fibreInBox", {"n=256"}, 3, "travel");
    compare("`flyingDrop`: its travel", "flyingDrop", {}, 3, "travel");
    compare("`splash`: its greatest width", "splash", {}, 3, "widest");
    compare("Hysing's case 1: the rise", "risingBubble", {}, 4, "travel");
    compare("Hysing's case 2: the rise", "risingBubble", {"gas.rho=1", "gas.mu=0.1", "sigma=1.96"},
            4, "travel");
    compare("cylinder in a channel, 660 × 123: the drag", "cylinderInChannel", {}, 3,
            "cylinder.Fx");

    const Record& carried = onLevels(study, "flyingDrop",
                                     {"initial.U=(5 2.5)", "initial.drop.radius=0.25e-3",
                                      set("control.endTime", study.mark("carriedTime"))},
                                     3);
    study.header({"a drop that a wind carries round a periodic box", "regrids, at least", "drift"});
    study.row({"water in air, 128²", study.atLeast(carried["regrids"], study.mark("regrids")),
               study.atMost(carried["largestDrift"], study.mark("drift"))});
}

const Registration<Study> registration{
    "levels", "Adaptive grids against their finest one.", {}, levels};

} // namespace

} // namespace meniscus::validation
