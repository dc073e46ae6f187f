#include "CaseRun.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;

namespace
{

/// All sides are walls, and the drop is whole.
constexpr const char* closedBox = R"(boundaries={".*" {type wall; contactAngle $theta;}})";

std::string ballAt(const std::string& centre, double radius, const std::string& more = "")
{
    return fmt::format("{{shape sphere; centre ({}); radius {}; {}}}", centre, radius, more);
}

std::string dropAt(const std::string& centre, double radius, const std::string& more = "")
{
    return "initial.drop=" + ballAt(centre, radius, more);
}

std::optional<Assessment::Verdict> verdictOfCap(Overrides overrides)
{
    overrides.insert(overrides.begin(), {"control.endTime=0", "n=24"});
    return CaseRun("space/capOnSide", overrides, Communicator::world()).verdict();
}

/// The angle at which a sphere meets a ball, by the law of cosines.
std::string angleBetween(double radius, double ballRadius, double distance)
{
    return fmt::format("theta={}",
                       std::acos((square(radius) + square(ballRadius) - square(distance)) /
                                 (2 * radius * ballRadius)) /
                           degree);
}

} // namespace

BOOST_AUTO_TEST_CASE(aHemisphereIsMeasuredAgainstTheCapOfItsVolume, *label("parallel"))
{
    const auto verdict = verdictOfCap({}).value_or(Assessment::Verdict{});
    const double radius = 0.5 * std::cbrt(2 / (square(1 - 0.5) * (2 + 0.5)));
    BOOST_TEST(verdict.exact.description == "a drop at rest on a plane");
    BOOST_TEST(std::abs(2 * verdict.exact.radius.value_or(0) / radius - 1) < 1e-5);
    BOOST_TEST(std::abs(verdict.fittedRadiusError.value_or(0) - (1 - 0.5 / radius)) < 5e-3);
    BOOST_TEST(verdict.shapeError > 0.1);
}

BOOST_AUTO_TEST_CASE(anExactStartInSpaceHasNoError, *label("parallel"))
{
    struct Start
    {
        std::string description;
        double radius;
        Overrides overrides;
    };
    const std::string angle = "contactAngle $theta;";
    const Start starts[] = {
        {"a drop at rest", 0.3, {closedBox, dropAt("0.48 0.51 0.53", 0.3)}},
        {"a drop at rest", 0.5, {"boundaries.bottom={type symmetry;}"}},
        {"a drop at rest on a plane", 0.5, {"theta=90"}},
        {"a bubble at rest on a plane",
         -0.6,
         {"theta=120", dropAt("0 -0.3 0", 0.6, "invert yes;")}},
        {"a drop at rest on a plane",
         0.35,
         {R"(boundaries={".*" {type wall; contactAngle 60;} "left|right" {type periodic;}})",
          dropAt("0.1 -0.175 0.5", 0.35), "initial.rest=" + ballAt("1.1 -0.175 0.5", 0.35)}},
        {"a drop at rest on a plane",
         0.3,
         {closedBox, dropAt("0.41 0.38 0.5", 0.3),
          "solids.slope={shape halfSpace; point (0.5 0.5 0.5); normal (0.6 0.8 0);" + angle + "}"}},
        {"a drop at rest on a sphere",
         0.4,
         {angleBetween(0.4, 0.45, 0.4), dropAt("0 0.5 0", 0.4),
          "solids.ball=" + ballAt("0 0.1 0", 0.45, angle)}},
        // A hollow meniscus.
        {"a drop at rest in a bowl",
         -0.9,
         {angleBetween(0.9, 0.47, 0.65), dropAt("0 1.15 0", 0.9, "invert yes;"),
          "solids.bowl=" + ballAt("0 0.5 0", 0.47, "invert yes;" + angle)}}};
    for (const auto& [description, radius, overrides] : starts)
        BOOST_TEST_CONTEXT(overrides.back())
        {
            const auto verdict = verdictOfCap(overrides).value_or(Assessment::Verdict{{}, 1});
            BOOST_TEST(verdict.exact.description == description);
            BOOST_TEST(std::abs(2 * verdict.exact.radius.value_or(0) / radius - 1) < 2e-4);
            BOOST_TEST(verdict.radiusError.value_or(1) < 1e-2);
            BOOST_TEST(verdict.fittedRadiusError.value_or(1) < 1e-3);
            BOOST_TEST(verdict.shapeError < 1e-3);
        }
}

BOOST_AUTO_TEST_CASE(noCapIsClaimedWhereNoneWouldForm, *label("parallel"))
{
    const std::string fibre =
        "solids.fibre={shape cylinder; point1 (0 -1 0); point2 (0 2 0); radius 0.2;}";
    const Overrides cases[] = {
        {"initial.second=" + ballAt("0.75 0.7 0.75", 0.15)},
        {"g=(0 -1 0)", "air.rho=0.5"},
        {"boundaries.top={type wall; U (0.1 0 0);}"},
        {"boundaries.right={type velocity; U (-0.1 0 0);}", "boundaries.top={type pressure; p 0;}"},
        {"initial.drop.U=(0 0.1 0)"},
        {"boundaries.bottom.contactAngle={type hysteresis; advancing 100; receding 50;}"},
        // It would spread to the far walls, up to a ceiling, and off a pedestal.
        {"theta=10"},
        {"theta=150", "solids.lid={shape halfSpace; point (0 0.6 0); normal (0 -1 0);}"},
        {"solids.pedestal={shape box; min (-1 -1 -1); max (0.55 0.2 0.55); contactAngle 40;}",
         dropAt("0 0.2 0", 0.45)},
        // It would spread on to a wall of another angle.
        {"solids.inner={shape box; min (-1 -1 -1); max (0.55 0.2 2); contactAngle 40;}",
         "solids.outer={shape box; min (0.55 -1 -1); max (2 0.2 2); contactAngle 90;}",
         dropAt("0 0.2 0", 0.45)},
        // A barrel's contact line is a circle, with the normals of a sphere.
        {fibre, "boundaries.bottom={type symmetry;}"},
        {"solids.log={shape cylinder; point1 (0 -0.3 -1); point2 (0 -0.3 2); radius 0.6;}"},
        // A ridge between two mirrors, a corner of two walls, and a grain within the drop.
        {"boundaries.front={type symmetry;}",
         "initial.drop={shape cylinder; point1 (0 0 -1); point2 (0 0 2); radius 0.3;}"},
        {"boundaries.left={type wall; contactAngle 60;}"},
        {"theta=90", "solids.grain=" + ballAt("0.17 0.17 0.17", 0.1)}};
    for (const Overrides& overrides : cases)
        BOOST_TEST(!verdictOfCap(overrides), overrides.front());
}
