#include <meniscus/core/Registry.hpp>
#include <meniscus/study/Assessment.hpp>
#include <meniscus/study/WettingChecks.hpp>
#include <meniscus/wetting/Wetting.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

using Overrides = std::vector<std::string>;

/// Half a drop of twelve cells' radius. Lengths and times scale with L, and densities against it.
constexpr std::string_view commonText = R"(
    L 1;
    phases (water air);
    water { rho #eval{ 1/$L }; mu 0.04; }
    air $water;
    sigma 0.1;
    mesh { size ($L $L); cells (32 32); }
    boundaries { ".*" { type wall; slip free; } left { type symmetry; } }
)";
constexpr std::string_view onSide = R"(
    boundaries { bottom { type wall; slip free; contactAngle $theta; } }
    initial { drop { shape circle; centre (0 0); radius #eval{ 0.38*$L }; } }
)";
constexpr std::string_view onSolid = R"(
    solids { post { shape circle; centre (0 #eval{ -0.29*$L }); radius #eval{ 0.6*$L }; slip free; contactAngle $theta; } }
    initial { drop { shape circle; centre (0 #eval{ 0.41*$L }); radius #eval{ 0.36*$L }; } }
)";

struct Ending
{
    double shapeError = 0;
    double drift = 0;
    /// Over L.
    double height = 0;
};

struct Trial
{
    std::string model;
    std::string_view wall;
    double angle;

    Ending operator()(double time, Overrides overrides = {}, double scale = 1,
                      const Communicator& ranks = Communicator::self()) const
    {
        overrides.insert(overrides.end(),
                         {"schemes.wetting=" + model, fmt::format("theta={}", angle),
                          fmt::format("L={}", scale),
                          fmt::format("control.endTime={}", time * scale)});
        Simulation run(
            Dictionary::parse(std::string(commonText).append(wall), overrides, "the checks' case"),
            ranks);
        Assessment assessment;
        run.run({&assessment});
        const auto& verdict = assessment.verdict();
        return {verdict ? verdict->shapeError : std::numeric_limits<double>::infinity(),
                std::abs(run.measures().volumeDrift), run.measures().centroid[1] / scale};
    }
};

void addChecks(const Trial& trial, const std::string& place, bool keepsVolume,
               const Communicator& ranks, std::vector<CheckOutcome>& outcomes)
{
    const auto add = [&](const char* what, double figure, double mark) {
        outcomes.push_back({fmt::format("{}: {}", place, what), figure, mark});
    };
    const Ending settled = trial(12);
    // A model that ignores the angle gets 1, and the roughest of the published ones 0.8.
    add("shape error, over that of the start", settled.shapeError / trial(0).shapeError, 0.85);
    add("drift of volume", settled.drift, keepsVolume ? 1e-6 : 0.1);

    const Overrides tight{"solvers={p {tolerance 1e-12;} U {tolerance 1e-12;}}"};
    const double height = trial(0.5, tight).height;
    add("change in other patches",
        std::abs(trial(0.5, {tight[0], "mesh.patchSize=8"}, 1, ranks).height - height), 1e-8);
    add("change at micron scale", std::abs(trial(0.5, tight, 1.0 / (1 << 20)).height - height),
        1e-8);
}

} // namespace

std::vector<CheckOutcome> checkWettingModel(const std::string& name, const Communicator& ranks)
{
    const WettingModel::Factory& factory =
        select<WettingModel>(Value({"MODEL"}, {{Token::Kind::word, name}}, {"test"}));
    const bool fluxKeepsVolume =
        factory.cutCellFlux != "uncorrected" && factory.cutCellFlux != "ignoreSolid";
    std::vector<CheckOutcome> outcomes;
    for (const bool isSolid : {false, true})
        for (const double angle : {55.0, 125.0})
        {
            const std::string place =
                fmt::format("{:g} degrees on a {}", angle, isSolid ? "solid" : "side");
            try
            {
                if (isSolid ? factory.worksOnSolids : factory.worksOnSides)
                    addChecks({name, isSolid ? onSolid : onSide, angle}, place,
                              !isSolid || fluxKeepsVolume, ranks, outcomes);
            }
            catch (const RunError& error)
            {
                outcomes.push_back(
                    {place, std::numeric_limits<double>::quiet_NaN(), 0, error.what()});
            }
        }
    return outcomes;
}

} // namespace meniscus
