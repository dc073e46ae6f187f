#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

void rest(Study& study)
{
    study.header(
        {"model", "La", "Ca after one viscous time", "Basilisk's", "after three", "volume drift"});
    const Numbers laplaceNumbers = study.marks("La");
    for (const std::string& model : study.words("models"))
        for (std::size_t i = 0; i < laplaceNumbers.size(); ++i)
        {
            const Record& run =
                study.run("freeDrop", {set("schemes.wetting", model), set("La", laplaceNumbers[i]),
                                       "control.endTime=#eval{3*$D*$D/$mu}"});
            const Numbers& Ca = run.series("Ca");
            study.row({fmt::format("`{}`", model), fmt::format("{}", laplaceNumbers[i]),
                       Ca.empty() ? "" : figure(Ca[Ca.size() / 3]),
                       figure(study.marks("basiliskCa").at(i)),
                       study.atMost(run["CaLeft"], study.mark("Ca")),
                       study.atMost(run["drift"], study.mark("drift"))});
        }
}

const Registration<Study> registration{"rest", "A free drop comes to rest.", {}, rest};

} // namespace

} // namespace meniscus::validation
