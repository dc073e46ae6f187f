#include "CouetteErrors.hpp"
#include "Study.hpp"

namespace meniscus::validation
{

namespace
{

void referenceRow(Study& study, const std::string& name, double value, double reference,
                  bool isJudged = true)
{
    const double error = std::abs(value / reference - 1);
    study.row({name, fmt::format("{:.5g}", value), fmt::format("{:.5g}", reference),
               isJudged ? study.atMost(error, study.mark("error")) : figure(error)});
}

void couette(Study& study)
{
    const Gauge gauge{"errors", nullptr,
                      [](const CaseRun& run, Record& record)
                      {
                          const auto [mean, largest] = couetteErrors(run);
                          record.add("mean", mean);
                          record.add("largest", largest);
                      }};
    study.header({"cells", "mean error", "largest error"});
    const Numbers counts = study.marks("cells");
    Numbers means;
    Numbers largests;
    for (const double count : counts)
    {
        const Record& run = study.run("couette", {set("mesh.cells", Point{count, count})}, gauge);
        study.row({figure(count) + "²", figure(means.emplace_back(run["mean"])),
                   figure(largests.emplace_back(run["largest"]))});
    }
    study.row({"order", study.atLeast(orderOver(counts, means), study.mark("order")),
               figure(orderOver(counts, largests))});
}

void cylinderInChannel(Study& study)
{
    const Record& run = study.run("cylinderInChannel");
    const double dynamicForce = 0.5 * square(0.2) * 0.1;
    study.header({"quantity", "ours", "reference", "relative error"});
    referenceRow(study, "drag coefficient", run["cylinder.Fx"] / dynamicForce, study.mark("drag"));
    referenceRow(study, "lift coefficient", run["cylinder.Fy"] / dynamicForce, study.mark("lift"),
                 false);
    referenceRow(study, "pressure difference", run["front.p"] - run["back.p"],
                 study.mark("pressureDifference"));
}

void measureFlux(const CaseRun& run, Record& record)
{
    const Mesh<2>& mesh = run.mesh();
    record.add("flux", mesh.cellVolume() * sumOver(mesh.cells(), [u = run.field("U"),
                                                                  share = mesh.fraction()](Index c)
                                                   { return u[c] * share[c]; }));
}

void cylinderArray(Study& study)
{
    study.header({"solid fraction", "F / μU", "Sangani and Acrivos", "relative error"});
    for (std::size_t i = 0; const double fraction : study.marks("solidFractions"))
        referenceRow(study, fmt::format("{}", fraction),
                     1 / study.run("cylinderArray", {set("solidFraction", fraction)},
                                   {"flux", nullptr, measureFlux})["flux"],
                     study.marks("drag").at(i++));
}

void cavity(Study& study)
{
    const Record& run = study.run("cavity");
    study.header({"velocity", "ours", "Ghia, Ghia and Shin", "relative error"});
    referenceRow(study, "u(0.5, 0.1719)", run["low.Ux"], study.mark("u"));
    referenceRow(study, "v(0.1563, 0.5)", run["side.Uy"], study.mark("v"));
}

const Registration<Study> betweenCylinders{
    "couette", "Couette flow between cylinders.", {}, couette};
const Registration<Study> inChannel{
    "cylinderInChannel", "Schäfer and Turek's case 2D-1.", {}, cylinderInChannel};
const Registration<Study> inArray{
    "cylinderArray", "The drag of a square array of cylinders.", {}, cylinderArray};
const Registration<Study> underLid{"cavity", "The lid-driven cavity at Re = 1000.", {}, cavity};

} // namespace

} // namespace meniscus::validation
