#include "CaseRun.hpp"
#include "DiscPack.hpp"

#include <meniscus/flow/implicit/Progress.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::test_tools::tolerance;
using boost::unit_test::label;

namespace
{

/// In the case `slowChannel`, for an angle of 135 degrees.
const double channelJump = 0.03 * std::numbers::sqrt2 / 100e-6;
const std::string shortChannel = "control={endTime #eval{ 25e-6/$U };}";

double largestLate(const CaseRun& run, const std::string& column)
{
    double largest = 0;
    for (std::size_t row = run.history().size() / 2; row < run.history().size(); ++row)
        largest = std::max(largest, run.column(column, row));
    return largest;
}

} // namespace

BOOST_AUTO_TEST_SUITE(implicitTension)

BOOST_AUTO_TEST_CASE(stepsDoNotDependOnTheCapillaryNumber)
{
    for (const char* Ca : {"Ca=1e-6", "Ca=1e-10"})
    {
        const CaseRun run("slowChannel", {Ca});
        BOOST_TEST(run.simulation().steps() < 200);
        BOOST_TEST(run.column("left.meanP") == channelJump, tolerance(1e-3));
        // Rejected steps have pumped nothing, and lost nothing.
        BOOST_TEST(run.simulation().rejectedSteps() > 0);
        BOOST_TEST(run.last().volume == 2e-8, tolerance(1e-9));
    }
}

BOOST_AUTO_TEST_CASE(aLineWithHysteresisAdvancesAtItsAdvancingAngle)
{
    const CaseRun run("slowChannel",
                      {shortChannel, "theta={type hysteresis; advancing 135; receding 80;}"});
    BOOST_TEST(run.simulation().implicitSteps() > 0);
    BOOST_TEST(run.column("left.meanP") == channelJump, tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(aLineWithHysteresisFollowsARisingPressure)
{
    // Between a mirror and a wall that closes in by this slope.
    constexpr double slope = 0.11;
    const std::string pressure = "\"250 + t/8\"";
    const CaseRun run(
        "slowChannel",
        {"mesh={size (300e-6 70e-6); cells (60 14);}", "oil={rho 1.2; mu 1.8e-5;}",
         "boundaries={left {type pressure; phase oil; p " + pressure +
             ";} right {type pressure; p 0;} \"top|bottom\" {type symmetry;}}",
         fmt::format("solids={{wall {{shape halfPlane; point (0 68e-6); normal ({} -1); "
                     "contactAngle {{type hysteresis; advancing 145; receding 100;}}}}}}",
                     -slope),
         "initial.plug.point=(50e-6 0)", "control={endTime 2000;}"});
    const double tilt = 145 * degree - std::atan(slope) - 90 * degree;
    BOOST_TEST(run.column("left.meanP") == 500, tolerance(1e-3));
    for (std::size_t row = 0; row < run.history().size(); ++row)
        if (const double jump = run.column("left.meanP", row); jump > 400)
        {
            // The wedge up to the line, and the circle's segment beyond it.
            const double radius = 0.03 / jump;
            const double gap = radius * std::sin(tilt);
            const double volume = (square(68e-6) - square(gap)) / (2 * slope) +
                                  square(radius) * (tilt - std::sin(2 * tilt) / 2) / 2;
            // The line sticks and slips, by up to three quarters of a cell.
            BOOST_TEST(std::abs(run.history()[row].volume - volume) / gap < 5e-6, jump);
        }
}

BOOST_AUTO_TEST_CASE(aThroatHasItsEntryPressure, *label("parallel"))
{
    const CaseRun run("slowThroat", {"Ca=1e-9"}, Communicator::world());
    BOOST_TEST(run.simulation().steps() < 300);
    BOOST_TEST(largestLate(run, "left.meanP") == 0.03 * DiscPack::entryPressure(135, 68e-6, 32e-6),
               tolerance(3e-3));
    BOOST_TEST(run.largestDrift() < 1e-9);
}

BOOST_AUTO_TEST_CASE(aBubbleCreepsAtHabermanAndSayresSpeed)
{
    for (const double gravity : {0.0981, 0.000981})
    {
        const CaseRun run("slowBubble", {fmt::format("gravity={}", gravity)});
        const double rise = run.last().centroid[1] - run.history().front().centroid[1];
        BOOST_TEST(run.simulation().steps() < 200);
        BOOST_TEST(rise == 1.23e-4 * 1.5 / 9.81, tolerance(0.05));
    }
}

BOOST_AUTO_TEST_CASE(aChannelAcrossTheGridCarriesPoiseuillesFlux)
{
    for (const double slip : {0.0, 0.05})
    {
        const CaseRun run(
            "slowChannel",
            {"mesh={size (2 1); cells (48 24);}", R"(boundaries={".*" {type periodic;}})",
             "oil={rho 1; mu 1;}", "water={rho 1; mu 1;}", "g=(1e-3 0.5e-3)", "initial={}",
             "theta=1", "control={endTime #eval{ 5*$theta + 0*$U };}", "schemes.tension=implicit",
             fmt::format("solids={{wall {{shape expression; slip {}; "
                         "levelSet \"0.1 - cos(2*pi*(y - 0.5*x - 0.013))\";}}}}",
                         slip > 0 ? std::to_string(slip) : "none")});
        const double porosity = 1 - std::acos(0.1) / std::numbers::pi;
        const double width = porosity / std::sqrt(1.25);
        BOOST_TEST(run.column("momentumX") == 2e-3 * porosity * width * (width / 12 + slip / 2),
                   tolerance(0.015));
        BOOST_TEST(run.column("wall.Fx") == 2e-3 * porosity, tolerance(0.02));
    }
}

/// The channel is so wide that its lines would recede past the inlet.
BOOST_AUTO_TEST_CASE(anInletStaysWettedByWhatEnters)
{
    const CaseRun run("slowChannel", {"initial.plug.point=(6e-6 0)", "theta=150"});
    BOOST_TEST(run.simulation().steps() < 3000);
    BOOST_TEST(run.contactLines().size() == 2);
    BOOST_TEST(run.column("left.meanP") == 0.03 * std::sqrt(3) / 100e-6, tolerance(1e-3));
}

/// The walls lie on grid lines, and leave slivers of a hundredth of a cell as they start to widen.
BOOST_AUTO_TEST_CASE(aSliverAlongTheWallPinsNothing)
{
    const CaseRun run("sinusoidalChannel", {"schemes.wetting=arc", "control.endTime=0.002"});
    BOOST_TEST(run.simulation().implicitSteps() > 20);
    const auto jumpAt = [&](std::size_t row)
    { return run.column("p2.p", row) - run.column("p1.p", row); };
    for (std::size_t row = 2; row < run.history().size(); ++row)
        BOOST_TEST(jumpAt(row) == jumpAt(row - 1), tolerance(0.05));
}

BOOST_AUTO_TEST_CASE(aShortPulseIsNotPassedOver)
{
    const CaseRun run("slowChannel", {"boundaries.left.U=(\"t > 50 && t < 60 ? 6e-7 : 0\" 0)",
                                      "control.endTime=1000", "control.maxSteps=2000"});
    BOOST_TEST(run.simulation().clock().time == 1000);
    BOOST_TEST(run.last().volume - run.history().front().volume == 6e-7 * 10 * 100e-6,
               tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(aFlowMayDieAwayToNothing)
{
    const CaseRun run("slowChannel",
                      {R"(boundaries={".*" {type wall;}})", R"(initial={U ("1e-3*y/100e-6" 0);})",
                       "theta=1e6", "schemes.tension=implicit",
                       "control={endTime #eval{ $theta + 0*$U };}"});
    BOOST_TEST(run.simulation().clock().time == 1e6);
    BOOST_TEST(run.last().maxU < 1e-100);
}

/// The run ends shortly before the jump's peak.
BOOST_AUTO_TEST_CASE(aJumpKeepsItsMomentumAsExplicitStepsTakeOver)
{
    const CaseRun run("hainesJump",
                      {"oil={rho 1.2; mu 1.8e-5;}", "U=3e-4", "theta=160", "travel=0.78e-6"});
    BOOST_TEST(run.simulation().implicitSteps() > 10);
    BOOST_TEST(!run.simulation().isStepImplicit());
    const std::vector<Measures>& rows = run.history();
    const double late = std::lerp(rows.front().volume, rows.back().volume, 0.75);
    for (std::size_t row = rows.size() - 1; rows[row].volume > late; --row)
        BOOST_TEST(run.column("kineticEnergy", row) > 0.8 * run.column("kineticEnergy", row - 1));
}

BOOST_AUTO_TEST_CASE(rockingIsNoProgressHoweverWide)
{
    const CaseRun run("slowChannel", {"control.maxSteps=1"});
    const double spacing = run.mesh().finest().spacing;
    const auto stretches = [&](Progress::Verdict verdict, const auto& shiftAt)
    {
        Progress progress(run.mesh());
        Measures now;
        now.volume = 1000 * run.mesh().finest().cellVolume;
        int count = 0;
        for (int step = 0; step < 800; ++step)
        {
            now.centroid = {spacing * shiftAt(step), 0};
            count += progress.follow(now, 1.0 / 16) == verdict ? 1 : 0;
        }
        return count;
    };
    BOOST_TEST(stretches(Progress::Verdict::rocks, [](int step) { return std::sin(step / 3.0); }) ==
               10);
    BOOST_TEST(stretches(Progress::Verdict::stands, [](int step) { return 1e-6 * step; }) == 10);
    BOOST_TEST(stretches(Progress::Verdict::moves, [](int step) { return 1e-3 * step; }) == 800);
}

BOOST_AUTO_TEST_CASE(aMeniscusThatIsRockedOnPurposeIsNoStall)
{
    const auto swingWith = [](const std::string& tension)
    {
        const CaseRun run("slowChannel",
                          {"mesh={size (150e-6 50e-6); cells (30 10);}", "theta=90",
                           "initial.plug.point=(76e-6 0)", "schemes.tension=" + tension,
                           "boundaries.left={type pressure; phase oil; p \"1500*cos(4e4*t)\";}",
                           "control={endTime 10; maxSteps 1500;}"});
        const auto [least, most] =
            std::ranges::minmax(std::span(run.history()).last(300), {}, &Measures::volume);
        return most.volume - least.volume;
    };
    BOOST_TEST(swingWith("auto") == swingWith("explicit"), tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(aSmallWaveGetsExplicitSteps)
{
    const CaseRun run("capillaryWave", {"control.maxSteps=300"});
    BOOST_TEST(run.simulation().implicitSteps() == 0);
}

BOOST_AUTO_TEST_CASE(aModelThatCannotTakeItSaysSo)
{
    const CaseRun run("slowChannel",
                      {"schemes={wetting embedded; tension implicit;}", "control.maxSteps=3"});
    BOOST_TEST(run.simulation().implicitSteps() == 0);
    BOOST_TEST(run.warnings().find("embedded cannot take implicit steps") != std::string::npos);
    BOOST_CHECK_THROW(CaseRun("slowChannel", {"schemes.tension=sometimes"}), InputError);
}

BOOST_AUTO_TEST_SUITE_END()
