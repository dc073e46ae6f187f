#include "DiscPack.hpp"
#include "InterfaceShape.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;

BOOST_AUTO_TEST_CASE(aLiquidOvershootsAsInGruendingsCase)
{
    const CaseRun run("capillaryRise", {"n=8", "control.endTime=0.17"});
    BOOST_TEST(std::abs(heightAtLeft(run.simulation()) / 26.87e-3 - 1) < 0.03);
    BOOST_TEST(run.largestDrift() < 1e-6);
}

BOOST_AUTO_TEST_CASE(aMovingMeniscusHasItsLawsAngle)
{
    for (const double speed : {-0.01, 0.01})
    {
        const CaseRun run("meniscusInChannel",
                          {fmt::format("Ca={}", speed),
                           "boundaries.top.contactAngle={type CoxVoinov; theta0 90;}"});
        const double law = std::cbrt(std::pow(90 * degree, 3) + 9 * speed * std::log(1e4)) / degree;
        BOOST_TEST(std::abs(angleOfShape(run.simulation(), run.contactLines().at(0)) - law) < 1);
        BOOST_TEST(std::abs(run.contactLines().at(0).angle / degree - law) < 1);
    }
}

BOOST_AUTO_TEST_CASE(aLineThatMovesWithItsWallIsAtRest, *label("parallel"))
{
    const CaseRun run("meniscusInChannel",
                      {"boundaries.top.slip=0.1", "boundaries.top.U=$Ca", "control.endTime=80"},
                      Communicator::world());
    BOOST_TEST(std::abs(run.contactLines().at(0).angle / degree - 70) < 0.2);
    BOOST_TEST(std::abs(run.contactLines().at(0).speed / 0.01 - 1) < 0.02);
}

BOOST_AUTO_TEST_CASE(hysteresisHoldsALineExactly, *label("parallel"))
{
    for (const char* name : {"slidingDrop", "dropOnSlope"})
    {
        const CaseRun start(name, {"control.endTime=0"}, Communicator::world());
        const CaseRun run(name, {"force=0.3", "control.endTime=0.02"}, Communicator::world());
        BOOST_REQUIRE(run.contactLines().size() == 2);
        for (const int k : {0, 1})
            BOOST_TEST(norm(run.contactPoint(k) - start.contactPoint(k)) <
                       1e-4 * run.mesh().spacing());
        BOOST_TEST(std::abs(run.contactLines()[0].angle - run.contactLines()[1].angle) >
                   5 * degree);
    }
}

BOOST_AUTO_TEST_CASE(swappingThePhasesChangesNoMotion)
{
    const auto law = [](int advancing, int receding)
    {
        return fmt::format("boundaries.bottom.contactAngle={{type hysteresis; advancing {{type "
                           "Kistler; theta0 {};}} receding {{type Kistler; theta0 {};}}}}",
                           advancing, receding);
    };
    const CaseRun run("slidingDrop", {law(85, 60), "control.endTime=0.03"});
    const CaseRun swapped("slidingDrop", {law(120, 95), "control.endTime=0.03", "phases=(air oil)",
                                          "initial.drop.invert=yes"});
    BOOST_TEST(run.contactPoint(1)[0] > 3.1e-3);
    for (const int k : {0, 1})
        BOOST_TEST(norm(run.contactPoint(k) - swapped.contactPoint(k)) <
                   0.02 * run.mesh().spacing());
}

BOOST_AUTO_TEST_CASE(aDropIsPinnedAtBothEdgesOfAStripe, *label("parallel"))
{
    const CaseRun run("dropOnStripes", {"mesh.cells=(64 24)"}, Communicator::world());
    BOOST_REQUIRE(run.contactLines().size() == 2);
    for (const int k : {0, 1})
        BOOST_TEST(std::abs(std::abs(run.contactPoint(k)[0]) - 0.5e-3) <
                   0.01 * run.mesh().spacing());
}

BOOST_AUTO_TEST_CASE(aCornerHoldsALineUntilGibbsLetsItGo, *label("parallel"))
{
    const Overrides coarse{"mesh={origin (-77e-6 0); size (175e-6 125e-6); cells (28 20);}",
                           "w=52e-6"};
    const auto until = [&](const std::string& time)
    {
        Overrides overrides = coarse;
        overrides.push_back("control.endTime=" + time);
        return overrides;
    };
    const CaseRun held("capillaryValve", until("0.016"), Communicator::world());
    BOOST_REQUIRE(held.contactLines().size() == 1);
    BOOST_TEST(norm(held.contactPoint(0) - Point{0, 52e-6}) < 1e-12);
    BOOST_TEST(std::abs(held.column("left.flux") / (-2e-3 * 52e-6) - 1) < 1e-9);

    const CaseRun burst("capillaryValve", until("0.03"), Communicator::world());
    BOOST_TEST(burst.contactPoint(0)[1] > 55e-6);
    const std::vector<std::string>& names = burst.simulation().outputs().columns;
    double peak = 0;
    for (const Measures& row : std::span(burst.history()).subspan(burst.history().size() / 10))
        peak = std::max(peak, row.more[std::ranges::find(names, "left.meanP") - names.begin()]);
    BOOST_TEST(std::abs(peak / (0.03 * std::cos(30 * degree) / 52e-6) - 1) < 0.03);
}

BOOST_AUTO_TEST_CASE(anImageOfDiscsLetsThroughWhatTheyDo, *label("parallel"))
{
    const Communicator ranks = Communicator::world();
    const DiscPack pack = DiscPack::uneven();
    // One rank draws the image, and the other finds it.
    if (ranks.isRoot())
        pack.asImage(100);
    ranks.any(false);
    const CaseRun circles("discPack", {"mesh.cells=(48 48)", pack.asCircles()}, ranks);
    const CaseRun image("discPack", {"mesh.cells=(48 48)", pack.asImage(100)}, ranks);
    BOOST_TEST(std::abs(image.column("right.flux") / circles.column("right.flux") - 1) < 0.03);
    BOOST_TEST(std::abs(image.column("right.flux") / image.column("left.flux") + 1) < 1e-4);
    BOOST_TEST(std::abs(image.column("left.meanP") - 1) < 1e-9);
}
