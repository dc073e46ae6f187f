#include "CaseRun.hpp"

#include <meniscus/study/ExactDrop.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;
using std::numbers::pi;

namespace
{

/// A drop of 8 cells a radius, caught while its contact line still moves.
Overrides quickDrop(const std::string& model, double angle, const Overrides& more = {})
{
    Overrides all{"schemes.wetting=" + model,  fmt::format("theta={}", angle),
                  "mesh.cells=(32 32)",        "control.endTime=4",
                  "solvers.p.tolerance=1e-12", "solvers.U.tolerance=1e-12",
                  "initial.drop.radius=0.51"};
    all.insert(all.end(), more.begin(), more.end());
    return all;
}

const std::pair<const char*, double> modelsAndAngles[] = {
    {"HHF", 70},       {"VHF", 30}, {"IVHF", 35}, {"IVHF", 150},
    {"embedded", 115}, {"arc", 50}, {"arc", 160}};

void checkClose(double value, double expected, double tolerance, const std::string& what)
{
    BOOST_TEST(std::abs(value / expected - 1) < tolerance,
               what << " differs by " << value / expected - 1);
}

} // namespace

BOOST_AUTO_TEST_CASE(exactDropsMatchPublishedValues)
{
    const ExactDrop onCylinder(pi * square(0.1409), 30, 1 / 0.1409);
    checkClose(onCylinder.radius, 0.190553, 1e-5, "radius");
    checkClose(onCylinder.height + 0.1409, 0.0982831, 1e-5, "centre");
    checkClose(ExactDrop(pi * square(0.28) / 2, 15).radius, 3.23064, 1e-5, "incline");
    checkClose(ExactDrop(pi * square(0.28) / 2, 165).radius, 0.19836, 1e-4, "incline");
    checkClose(ExactDrop(1, 60, -1e-4).radius, ExactDrop(1, 60).radius, 1e-3, "a shallow bowl");
}

BOOST_AUTO_TEST_CASE(dropsRelaxToTheirAngles)
{
    for (const auto& [angle, most] :
         {std::pair(30.0, 4.5e-4), {60.0, 3e-3}, {120.0, 3e-3}, {160.0, 1e-2}})
    {
        const CaseRun run("sessileDrop", {fmt::format("theta={}", angle)});
        const ExactDrop exact(pi / 8, angle);
        BOOST_TEST(run.simulation().statusName() == "steady");
        BOOST_TEST(run.radiusError(exact.radius) < most);
        BOOST_TEST(run.shapeError() < 2e-3);
        BOOST_TEST(run.largestDrift() < 1e-6);
        BOOST_TEST(run.boundsError() < 1e-10);
        BOOST_REQUIRE(run.contactLines().size() == 1U);
        BOOST_TEST(std::abs(run.contactPoint(0)[0] - exact.radius * std::sin(angle * degree)) <
                   0.01);
    }
}

BOOST_AUTO_TEST_CASE(sidesPhasesAndScaleChangeNothing)
{
    const std::string wall = "={type wall; slip free; contactAngle $theta;}";
    const std::string plain = "={type wall; slip free;}";
    for (const auto& [model, angle] : modelsAndAngles)
    {
        const CaseRun reference("sessileDrop", quickDrop(model, angle));
        BOOST_TEST(reference.largestDrift() < 1e-11);
        const auto check = [&, model = model](const Overrides& overrides, double factor,
                                              double tolerance, const std::string& what)
        {
            checkClose(factor * CaseRun("sessileDrop", overrides).meanCurvature(),
                       reference.meanCurvature(), tolerance, model + (" " + what));
        };

        check(quickDrop(model, angle,
                        {"boundaries.top" + wall, "boundaries.bottom" + plain,
                         "initial.drop.centre=(0 2)"}),
              1, 1e-8, "on top");
        check(quickDrop(model, 180 - angle, {"phases=(air water)", "initial.drop.invert=yes"}), -1,
              1e-8, "swapped");
        check(quickDrop(model, angle,
                        {"mesh.size=(2e-6 2e-6)", "initial.drop.radius=0.51e-6", "water.mu=4e-5",
                         "air.mu=4e-5", "control.endTime=4e-9"}),
              1e-6, 1e-8, "at micron scale");
        check(quickDrop(model, angle, {"mesh.patchSize=8"}), 1, 1e-8, "in patches");
        check(quickDrop(model, angle,
                        {"mesh.origin=(-2 0)", "mesh.size=(4 2)", "mesh.cells=(64 32)",
                         "boundaries.left" + plain}),
              1, 1e-8, "whole");
        check(quickDrop(model, angle,
                        {"boundaries.left" + wall, "boundaries.bottom={type symmetry;}"}),
              1, 1e-6, "on the left");
        check(quickDrop(model, angle,
                        {"boundaries.right" + wall, "boundaries.left" + plain,
                         "boundaries.bottom={type symmetry;}", "initial.drop.centre=(2 0)"}),
              1, 1e-6, "on the right");
    }
}

BOOST_AUTO_TEST_CASE(ranksChangeNothing, *label("parallel"))
{
    for (const auto& [model, angle] : modelsAndAngles)
        checkClose(CaseRun("sessileDrop", quickDrop(model, angle, {"mesh.patchSize=8"}),
                           Communicator::world())
                       .meanCurvature(),
                   CaseRun("sessileDrop", quickDrop(model, angle)).meanCurvature(), 1e-8, model);
}

BOOST_AUTO_TEST_CASE(severalDropsShareAPeriodicWall)
{
    // The second drop spreads across the seam.
    const CaseRun run("sessileDrop",
                      {"theta=40", "mesh.size=(4 1)", "mesh.cells=(128 32)", "control.endTime=25",
                       "boundaries.left={type periodic;}", "boundaries.right={type periodic;}",
                       "initial.drop={shape circle; centre (1.7 0); radius 0.3;}",
                       "initial.other={shape circle; centre (3.68 0); radius 0.3;}"});
    BOOST_TEST(run.contactLines().size() == 4U);
    BOOST_TEST(run.radiusError(ExactDrop(pi * 0.045, 40).radius) < 3e-3);
    BOOST_TEST(run.contactPoint(0)[0] < 0.5);
}
