#include "ExactDrop.hpp"
#include "Study.hpp"

namespace meniscus::validation
{
namespace
{

struct Errors
{
    double radius = 0;
    double worstRadius = 0;
    double shape = 0;
    double Ca = 0;
    double drift = 0;
};

/// Means over radii spread evenly within a cell of 0.5; the largest Ca and drift.
Errors sessileErrors(const std::string& model, double angle, int cells, int radii,
                     Overrides overrides = {})
{
    overrides.insert(overrides.end(), {"schemes.wetting=" + model, fmt::format("theta={}", angle),
                                       fmt::format("mesh.cells=({0} {0})", cells), ""});
    Errors errors;
    for (int i = 0; i < radii; ++i)
    {
        const double radius = 0.5 + 2.0 / cells * ((2 * i + 1.0) / radii - 1);
        overrides.back() = fmt::format("initial.drop.radius={}", radius);
        const CaseRun run("sessileDrop", overrides);
        const ExactDrop exact(std::numbers::pi * square(radius) / 2, angle);
        errors.radius += run.radiusError(exact.radius) / radii;
        errors.worstRadius = std::max(errors.worstRadius, run.radiusError(exact.radius));
        errors.shape += run.shapeError({0, exact.height}, exact.radius) / radii;
        errors.Ca = std::max(errors.Ca, run.last().maxCa);
        errors.drift = std::max(errors.drift, run.largestDrift());
    }
    return errors;
}

/// Runs stop by the paper's rule unless `overrides` say otherwise.
void extremeAngles(Study& study, const std::string& model, const Overrides& overrides,
                   bool isJudged)
{
    const std::vector<double> angles = study.marks("angles");
    Study::header(
        {"angle", "radius error", "paper", "shape error", "paper", "Ca left", "volume drift"});
    for (std::size_t i = 0; i < angles.size(); ++i)
    {
        const Errors errors =
            sessileErrors(model, angles[i], 64, int(study.mark("radii")), overrides);
        const double radius = study.marks("paperRadiusError").at(i);
        const double shape = study.marks("paperShapeError").at(i);
        const auto beside = [&](double ours, double paper) {
            return isJudged ? study.atMost(ours, study.mark("timesPaper") * paper)
                            : Study::figure(ours);
        };
        Study::row({Study::figure(angles[i]), beside(errors.radius, radius), Study::figure(radius),
                    beside(errors.shape, shape), Study::figure(shape), Study::figure(errors.Ca),
                    study.atMost(errors.drift, study.mark("drift"))});
    }
}

void moderateAngles(Study& study)
{
    Study::header({"angle", "8 cells a radius", "16", "32", "order", "worst at 16"});
    for (const double angle : study.marks("angles"))
    {
        // Ten times tighter than the paper's rule, which would stop the finest grid too early.
        const Overrides settled{"control.steadyTolerance=1e-7"};
        const int radii = int(study.mark("radii"));
        const Errors coarse = sessileErrors("HHF", angle, 32, radii, settled);
        const Errors middle = sessileErrors("HHF", angle, 64, radii, settled);
        const Errors fine =
            sessileErrors("HHF", angle, 128, int(study.mark("radiiOnFinest")), settled);
        Study::row({Study::figure(angle), Study::figure(coarse.radius),
                    study.atMost(middle.radius, study.mark("radiusError")),
                    Study::figure(fine.radius),
                    study.atLeast(observedOrder({coarse.radius, middle.radius, fine.radius}),
                                  study.mark("order")),
                    Study::figure(middle.worstRadius)});
    }
}

const Registration<Study> ivhf{"flatWallIVHF",
                               "`IVHF` on a flat wall, at equilibrium (t = 500 at the latest).",
                               {},
                               [](Study& study)
                               { extremeAngles(study, "IVHF", {"control.endTime=500"}, true); }};
const Registration<Study> early{
    "flatWallPaperRule",
    "`IVHF` on a flat wall, stopped by the paper's rule (t = 100 at the latest).",
    {},
    [](Study& study) { extremeAngles(study, "IVHF", {}, false); }};
const Registration<Study> segment{
    "flatWallSegment",
    "`IVHF` with `contactFit segment`, stopped by the paper's rule.",
    {},
    [](Study& study) { extremeAngles(study, "IVHF", {"schemes.contactFit=segment"}, false); }};
const Registration<Study> vhf{"flatWallVHF",
                              "`VHF` on a flat wall, stopped by the paper's rule.",
                              {},
                              [](Study& study) { extremeAngles(study, "VHF", {}, false); }};
const Registration<Study> hhf{"flatWallHHF",
                              "`HHF` on a flat wall, stopped by the paper's rule.",
                              {},
                              [](Study& study) { extremeAngles(study, "HHF", {}, false); }};
const Registration<Study> convergence{
    "flatWallConvergence", "The radius error of `HHF` at moderate angles.", {}, moderateAngles};

} // namespace
} // namespace meniscus::validation
