#include "Study.hpp"

namespace meniscus::validation
{
namespace
{

void rest(Study& study)
{
    Study::header({"La", "Ca after one viscous time", "Basilisk's", "after three", "volume drift"});
    const std::vector<double> laplaceNumbers = study.marks("La");
    for (std::size_t i = 0; i < laplaceNumbers.size(); ++i)
    {
        const CaseRun run("freeDrop", {fmt::format("La={}", laplaceNumbers[i]),
                                       "control.endTime=#eval{3*$D*$D/$mu}"});
        Study::row({fmt::format("{}", laplaceNumbers[i]),
                    Study::figure(run.history()[run.history().size() / 3].maxCa),
                    Study::figure(study.marks("basiliskCa").at(i)),
                    study.atMost(run.last().maxCa, study.mark("Ca")),
                    study.atMost(run.largestDrift(), study.mark("drift"))});
    }
}

const Registration<Study> registration{
    "rest", "A free drop of 12.8 cells a radius comes to rest.", {}, rest};

} // namespace
} // namespace meniscus::validation
