#include "Study.hpp"

namespace meniscus::validation
{
namespace
{

constexpr double radius = 0.1409;

double shapeError(const CaseRun& run, double angle)
{
    return run.shapeError({0, 2 * radius * std::sin(angle * degree / 2)}, radius, true);
}

void rotation(Study& study)
{
    Study::header({"angle", "E_c at 9 cells a radius", "18", "36", "72", "order", "volume drift",
                   "alpha beyond [0, 1]"});
    for (const double angle : study.marks("angles"))
    {
        std::vector<std::string> cells{Study::figure(angle)};
        std::vector<double> errors;
        double drift = 0;
        double beyond = 0;
        for (const double count : study.marks("cells"))
        {
            const CaseRun run("rotation", {fmt::format("theta={}", angle),
                                           fmt::format("mesh.cells=({0} {0})", count)});
            cells.push_back(Study::figure(errors.emplace_back(shapeError(run, angle))));
            drift = std::max(drift, run.largestDrift());
            beyond = std::max(beyond, run.boundsError());
        }
        cells.insert(cells.end(),
                     {study.atLeast(observedOrder(errors), study.mark("order")),
                      study.atMost(drift, study.mark("drift")), study.atMost(beyond, 0)});
        Study::row(cells);
    }

    Study::header({"cutCellFlux, at 60 degrees and 18 cells", "E_c", "largest volume drift"});
    for (const std::string flux : {"corrected", "widened", "uncorrected", "ignoreSolid"})
    {
        const CaseRun run("rotation", {"schemes.cutCellFlux=" + flux});
        const bool conserves = flux == "corrected" || flux == "widened";
        Study::row({flux, Study::figure(shapeError(run, 60)),
                    conserves
                        ? study.atMost(run.largestDrift(), study.mark("drift"))
                        : study.atLeast(run.largestDrift(), study.mark("driftOfLossySchemes"))});
    }
}

const Registration<Study> registration{
    "rotation", "A circular interface carried once round a cylinder.", {}, rotation};

} // namespace
} // namespace meniscus::validation
