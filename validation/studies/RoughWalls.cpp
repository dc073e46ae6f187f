#include "RoughSlit.hpp"
#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

void roughWalls(Study& study)
{
    Numbers speeds;
    Numbers errors;
    Numbers drifts;
    for (int k = 0; k < int(study.mark("slits")); ++k)
    {
        const RoughSlit slit(std::uint64_t(study.mark("firstSeed")) + k);
        const auto measure = [slit](const CaseRun& run, Record& record)
        {
            for (const double error : slit.angleErrors(run.simulation()))
                record.add("angleErrors", std::isnan(error) ? 180 : std::abs(error));
        };
        const Record& run = study.run("roughSlit", slit.overrides(), {"rough", nullptr, measure});
        speeds.push_back(std::isnan(run["CaLate"]) ? INFINITY : run["CaLate"]);
        drifts.push_back(run["drift"]);
        std::ranges::copy(run.series("angleErrors"), std::back_inserter(errors));
    }
    study.header({"slits", "share above Ca = 1e-4", "above 1e-5", "above 1e-10", "median Ca",
                  "largest Ca", "median error of the angle (°)", "volume drift"});
    study.row({std::to_string(speeds.size()),
               study.atMost(shareAbove(speeds, 1e-4), study.mark("restless")),
               study.atMost(shareAbove(speeds, 1e-5), study.mark("creeping")),
               figure(shareAbove(speeds, 1e-10)), figure(medianOf(speeds)),
               figure(largestOf(speeds)), study.atMost(medianOf(errors), study.mark("angleError")),
               study.atMost(largestOf(drifts), study.mark("drift"))});
}

const Registration<Study> registration{
    "roughWalls", "Menisci come to rest in rough slits.", {}, roughWalls};

} // namespace

} // namespace meniscus::validation
