#include "CouetteErrors.hpp"
#include "Study.hpp"

namespace meniscus::validation
{
namespace
{

void couette(Study& study)
{
    Study::header({"cells", "mean error", "largest error"});
    std::vector<double> means;
    std::vector<double> largests;
    for (const int cells : {32, 64, 128, 256})
    {
        const auto [mean, largest] = couetteErrors(cells);
        Study::row({std::to_string(cells), Study::figure(means.emplace_back(mean)),
                    Study::figure(largests.emplace_back(largest))});
    }
    Study::row({"order", study.atLeast(observedOrder(means), study.mark("order")),
                Study::figure(observedOrder(largests))});
}

void cylinderInChannel(Study& study)
{
    const CaseRun run("cylinderInChannel");
    const double dynamicForce = 0.5 * square(0.2) * 0.1;
    Study::header({"quantity", "ours", "reference", "relative error"});
    const auto row = [&](const std::string& name, double value, bool isJudged)
    {
        const double error = std::abs(value / study.mark(name) - 1);
        Study::row({name, fmt::format("{:.5g}", value), fmt::format("{:.5g}", study.mark(name)),
                    isJudged ? study.atMost(error, study.mark("error")) : Study::figure(error)});
    };
    row("drag", run.column("cylinder.Fx") / dynamicForce, true);
    row("lift", run.column("cylinder.Fy") / dynamicForce, false);
    row("pressureDifference", run.column("front.p") - run.column("back.p"), true);
}

void cylinderArray(Study& study)
{
    Study::header({"solid fraction", "F / (mu U)", "Sangani and Acrivos", "relative error"});
    const std::vector<double> fractions = study.marks("solidFractions");
    for (std::size_t i = 0; i < fractions.size(); ++i)
    {
        const CaseRun run("cylinderArray", {fmt::format("solidFraction={}", fractions[i])});
        const Mesh<2>& mesh = run.mesh();
        const double flux = sumOver(mesh.cells(), [u = run.field("U"), share = mesh.fraction()](
                                                      Index c) { return u[c] * share[c]; });
        const double drag = 1 / (flux * mesh.cellVolume());
        const double reference = study.marks("drag").at(i);
        Study::row({fmt::format("{}", fractions[i]), Study::figure(drag), Study::figure(reference),
                    study.atMost(std::abs(drag / reference - 1), study.mark("error"))});
    }
}

const Registration<Study> betweenCylinders{
    "couette", "The velocity error of Couette flow between cylinders.", {}, couette};
const Registration<Study> inChannel{"cylinderInChannel",
                                    "Schäfer and Turek's case 2D-1, at 30 cells a diameter.",
                                    {},
                                    cylinderInChannel};
const Registration<Study> inArray{"cylinderArray",
                                  "The drag of a square array of cylinders, at 128 cells a period.",
                                  {},
                                  cylinderArray};

} // namespace
} // namespace meniscus::validation
