#include "CaseRun.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;
using std::numbers::pi;

BOOST_AUTO_TEST_CASE(aFreeDropComesToRestAtItsLaplacePressure)
{
    const CaseRun run("freeDrop", {"La=1200"});
    BOOST_TEST(run.last().maxCa < 1e-10);
    BOOST_TEST(std::abs((run.last().pMax - run.last().pMin) * 0.4 - 1) < 5e-3);
}

BOOST_AUTO_TEST_CASE(aPoolStaysAtRestWithHydrostaticPressure, *label("parallel"))
{
    const Overrides variants[] = {
        {},
        {"level=0.005"},
        {"boundaries.top={type pressure; p 101325;}"},
        {"solids.rock={shape circle; centre (0.0023 0.00437); radius 0.0012;}"}};
    for (const Overrides& overrides : variants)
    {
        const CaseRun run("pool", overrides, Communicator::world());
        BOOST_TEST_INFO_SCOPE("variant " << &overrides - &variants[0]);
        const double level = overrides == variants[1] ? 0.005 : 0.00437;
        BOOST_TEST(run.last().maxU * run.simulation().clock().deltaT / run.mesh().spacing() < 1e-6);
        BOOST_TEST(std::abs(run.column("deep.p") - run.column("high.p") -
                            9.81 * (1000 * (level - 0.001) + 1.2 * (0.009 - level))) < 1e-4);
    }
}

BOOST_AUTO_TEST_CASE(aSubmergedSolidFeelsArchimedesForce)
{
    const CaseRun run("pool", {"level=0.008",
                               "solids.rock={shape circle; centre (0.0051 0.004); radius 0.002;}",
                               "control.maxSteps=3"});
    BOOST_TEST(std::abs(run.column("rock.Fy") / (9810 * pi * 4e-6) - 1) < 5e-3);
    BOOST_TEST(std::abs(run.column("rock.Fx")) < 1e-8);
}

BOOST_AUTO_TEST_CASE(aTaylorGreenVortexIsCarriedAtSecondOrder)
{
    const auto error = [](int cells)
    {
        const CaseRun run(
            "channel",
            {"boundaries={\".*\" {type periodic;} bottom {type periodic;} top {type periodic;}}",
             "g=(0 0)", "oil.mu=0", fmt::format("mesh={{size (1 1); cells ({0} {0});}}", cells),
             "control.endTime=1",
             R"x(initial.U=("1 - cos(2*pi*x)*sin(2*pi*y)" "1 + sin(2*pi*x)*cos(2*pi*y)"))x"});
        double largest = 0;
        run.mesh().forEachCell(
            [&](Index cell)
            {
                const Point x = 2 * pi * run.mesh().centre(cell);
                largest = std::max(
                    largest, std::abs(run.field("U")[cell] - 1 + std::cos(x[0]) * std::sin(x[1])));
            });
        return largest;
    };
    BOOST_TEST(std::log2(error(32) / error(64)) > 1.8);
}

BOOST_AUTO_TEST_CASE(poiseuilleFlowHoweverItIsDriven)
{
    const std::string profile = "={type velocity; U (\"y*(1 - y)/2\" 0);}";
    const Overrides drives[] = {
        {},
        {"g=(0 0)", "boundaries.left={type pressure; p 2;}",
         "boundaries.right={type pressure; p 0;}"},
        {"g=(0 0)", "boundaries.left" + profile, "boundaries.right={type pressure;}"},
        {"boundaries.left" + profile, "boundaries.right" + profile}};
    for (const Overrides& drive : drives)
        BOOST_TEST(std::abs(8 * CaseRun("channel", drive).column("middle.Ux") - 1) < 8e-3);
    const CaseRun slipping("channel", {"boundaries.bottom.slip=0.1", "boundaries.top.slip=0.1"});
    BOOST_TEST(std::abs(slipping.column("middle.Ux") - 0.175) < 1e-6);
}

BOOST_AUTO_TEST_CASE(twoLayersShareTheShearStress)
{
    const CaseRun run("channel",
                      {"application=twoPhaseFlow", "phases=(oil water)", "water={rho 3; mu 4;}",
                       "sigma=0", "g=(0 0)", "boundaries.top.U=(1 0)",
                       "initial.film={shape halfPlane; point (0 0.5); normal (0 1);}",
                       "probes.middle=(1 0.25)"});
    BOOST_TEST(std::abs(run.column("middle.Ux") - 0.4) < 0.015);
}

BOOST_AUTO_TEST_CASE(whatFlowsInAndOutIsAccountedFor, *label("parallel"))
{
    const CaseRun run("channel",
                      {"application=twoPhaseFlow", "phases=(oil water)", "water={rho 2; mu 0.5;}",
                       "sigma=1", "g=(0 0)", "boundaries.left={type velocity; U (1 0); phase oil;}",
                       "boundaries.right={type pressure;}", "control.endTime=2.5"},
                      Communicator::world());
    const Measures& early = run.history()[run.history().size() / 4];
    BOOST_TEST(early.volume > 0.3);
    BOOST_TEST(run.last().volume > 1.5);
    BOOST_TEST(run.largestDrift() < 1e-6);
}

BOOST_AUTO_TEST_CASE(aBubbleRisesAsHysingFound)
{
    const CaseRun run("risingBubble", {"mesh.cells=(64 128)"});
    BOOST_TEST(std::abs(run.last().centroid[1] / 1.0817 - 1) < 5e-3);
    BOOST_TEST(run.largestDrift() < 1e-6);
}

BOOST_AUTO_TEST_CASE(aTinyDropKeepsItsVolume)
{
    const CaseRun run("risingBubble", {"mesh.cells=(64 128)", "initial.bubble.radius=0.02",
                                       "gas.rho=1", "gas.mu=0.1", "control.endTime=1"});
    BOOST_TEST(run.largestDrift() < 1e-6);
    BOOST_TEST(run.boundsError() < 1e-10);
}
