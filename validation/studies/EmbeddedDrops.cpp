#include "ExactDrop.hpp"
#include "Study.hpp"

namespace meniscus::validation
{
namespace
{

constexpr double cylinderRadius = 0.1409;

struct Setting
{
    std::string caseName;
    /// 2 where a mirror stands in for half of the drop.
    int halves;
    double wallCurvature;
};

const Setting cylinder{"dropOnCylinder", 2, 1 / cylinderRadius};
const Setting incline{"dropOnIncline", 1, 0};
const Setting bowl{"dropInBowl", 1, -1 / 0.47};

double radiusError(const CaseRun& run, const Setting& setting, double angle)
{
    return run.radiusError(
        ExactDrop(setting.halves * run.history()[0].volume, angle, setting.wallCurvature).radius);
}

void embeddedHeader()
{
    Study::header({"geometry", "angle", "radius error", "Ca left", "decay of Ca", "ends at t",
                   "volume drift"});
}

/// The decay is the peak Ca in the run's last tenth over that in its sixth: 1 in a limit cycle.
void embeddedRow(Study& study, const Setting& setting, const std::string& label, double angle,
                 Overrides overrides)
{
    overrides.push_back(fmt::format("theta={}", angle));
    overrides.push_back(fmt::format("control.steadyTolerance={}", study.mark("steadyTolerance")));
    overrides.push_back(fmt::format("control.endTime={}", study.mark("endTime")));
    const CaseRun run(setting.caseName, overrides);
    const bool isExtreme = std::abs(angle - 90) > 60;
    Study::row({label, Study::figure(angle),
                study.atMost(radiusError(run, setting, angle),
                             study.mark(isExtreme ? "extremeRadiusError" : "radiusError")),
                study.atMost(run.largestCa(0.99, 1), study.mark("Ca")),
                study.atMost(run.largestCa(0.9, 1) / run.largestCa(0.5, 0.6), study.mark("decay")),
                Study::figure(run.simulation().clock().time),
                study.atMost(run.largestDrift(), study.mark("drift"))});
}

void everyAngle(Study& study, const Setting& setting, const std::string& label)
{
    embeddedHeader();
    for (const double angle : study.marks("angles"))
        embeddedRow(study, setting, label, angle, {});
}

/// Shifts within a cell that no two angles share: the multiples of two irrational numbers.
Point shiftNumber(int n)
{
    return {std::fmod(n * std::numbers::phi, 1.0), std::fmod(n * std::numbers::sqrt2, 1.0)};
}

void otherSlopes(Study& study)
{
    embeddedHeader();
    const std::vector<double> slopes = study.marks("slopes");
    for (int n = 0; const double angle : study.marks("angles"))
    {
        const double slope = slopes[n % slopes.size()];
        const Point centre = Point{1, 1} + shiftNumber(++n) / 64;
        embeddedRow(
            study, incline, fmt::format("slope {}", slope), angle,
            {fmt::format("slope={}", slope), fmt::format("centre=({} {})", centre[0], centre[1])});
    }
}

void shiftedCylinder(Study& study)
{
    embeddedHeader();
    for (int n = 0; const double angle : study.marks("angles"))
    {
        // No mirror, so that the cylinder can move both ways.
        const Point shift = shiftNumber(++n);
        const Point origin = Point{-0.3125, -0.25} - shift / 128;
        embeddedRow(study, {cylinder.caseName, 1, cylinder.wallCurvature},
                    fmt::format("shift ({:.2f} {:.2f})", shift[0], shift[1]), angle,
                    {fmt::format("mesh.origin=({} {})", origin[0], origin[1]),
                     "mesh.size=(0.625 0.75)", "mesh.cells=(80 96)",
                     "boundaries.left={type wall; slip free;}"});
    }
}

void concaveWall(Study& study)
{
    embeddedHeader();
    for (int n = 0; const double angle : study.marks("angles"))
    {
        const int tilt = 9 * n++;
        embeddedRow(study, bowl, fmt::format("{} from the bottom", tilt), angle,
                    {fmt::format("tilt={}", tilt)});
    }
}

/// The circle that fits the interface away from the wall, as the rivals' own programs were judged.
double fittedRadius(const CaseRun& run)
{
    const Interface& interface = *run.simulation().outputs().interface;
    const Mesh<2>& mesh = run.mesh();
    // With its centre at (0, c), a circle has x^2 + y^2 = 2 c y + k: a straight line in y.
    std::array<double, 5> sums{};
    auto& [count, y, yy, r, ry] = sums;
    for (const InterfaceCell& item : interface.band())
        if (const Point x =
                mesh.centre(item.cell) + mesh.spacing() * interface.band().segmentOf(item).middle();
            interface.alpha().isMixed(item.cell, 1e-3) &&
            norm(x) > cylinderRadius + 2 * mesh.spacing())
        {
            count += 1;
            y += x[1];
            yy += square(x[1]);
            r += dot(x, x);
            ry += dot(x, x) * x[1];
        }
    const double slope = (count * ry - y * r) / (count * yy - y * y);
    return std::sqrt((r - slope * y) / count + square(slope / 2));
}

void rival(Study& study, const std::string& model, const Overrides& more, bool isJudged)
{
    Study::header({"angle", "radius error, fitted", "authors' program",
                   "radius error, from curvature", "Ca left", "volume drift"});
    const std::vector<double> angles = study.marks("angles");
    for (std::size_t i = 0; i < angles.size(); ++i)
    {
        Overrides overrides{"schemes.wetting=" + model, fmt::format("theta={}", angles[i]),
                            "control.endTime=12"};
        std::ranges::copy(more, std::back_inserter(overrides));
        const CaseRun run(cylinder.caseName, overrides);
        const ExactDrop exact(std::numbers::pi * square(cylinderRadius), angles[i],
                              cylinder.wallCurvature);
        const double theirs = isJudged ? study.marks("authorsRadiusError").at(i) : 0;
        const auto judged = [&](double error)
        {
            return isJudged ? study.atMost(error, std::max(2 * theirs, study.mark("radiusError")))
                            : Study::figure(error);
        };
        Study::row({Study::figure(angles[i]),
                    judged(std::abs(fittedRadius(run) / exact.radius - 1)),
                    isJudged ? Study::figure(theirs) : "", judged(run.radiusError(exact.radius)),
                    Study::figure(run.largestCa(0.99, 1)), Study::figure(run.last().volumeDrift)});
    }
}

const Registration<Study> onCylinder{"cylinder",
                                     "`embedded` on the paper's cylinder.",
                                     {},
                                     [](Study& study) { everyAngle(study, cylinder, "cylinder"); }};
const Registration<Study> onIncline{"incline",
                                    "`embedded` on the paper's incline.",
                                    {},
                                    [](Study& study) { everyAngle(study, incline, "slope 45"); }};
const Registration<Study> slopes{
    "otherSlopes", "`embedded` on other slopes, shifted within a cell.", {}, otherSlopes};
const Registration<Study> shifted{
    "shiftedCylinder", "`embedded` on the cylinder, shifted within a cell.", {}, shiftedCylinder};
const Registration<Study> concave{
    "concaveWall", "`embedded` inside a circular wall.", {}, concaveWall};
const Registration<Study> huang{"rivalHuang",
                                "`Huang` on the cylinder, until steady or t = 12.",
                                {},
                                [](Study& study) { rival(study, "Huang", {}, true); }};
const Registration<Study> tavares{"rivalTavares",
                                  "`Tavares` on the cylinder, until steady or t = 12.",
                                  {},
                                  [](Study& study) { rival(study, "Tavares", {}, true); }};
const Registration<Study> chen{"rivalChen",
                               "`Chen` on the cylinder, until steady or t = 12.",
                               {},
                               [](Study& study) { rival(study, "Chen", {}, false); }};
const Registration<Study> brackbill{
    "rivalBrackbill",
    "`Brackbill` with `THINC` on the cylinder, until steady or t = 12.",
    {},
    [](Study& study) { rival(study, "Brackbill", {"schemes.interface=THINC"}, false); }};

} // namespace
} // namespace meniscus::validation
