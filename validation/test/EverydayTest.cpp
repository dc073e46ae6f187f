// Short cases of the kinds that users bring. The studies realFluids, roughWalls, landings, outlets
// and frictionless have the longer ones.

#include "CaseRun.hpp"
#include "KnownMisses.hpp"

#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/Mixture.hpp>
#include <meniscus/flow/monitors/Rest.hpp>
#include <meniscus/fv/fvm.hpp>
#include <meniscus/io/Files.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>
#include <unistd.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;
using std::numbers::pi;

namespace
{

/// The momentum equation as users write it, with a tension that is given in space.
void givenTension(Simulation& run)
{
    const auto& domain = run.add<Domain>(2);
    auto& phases = run.add<TwoPhases>(domain);
    auto& mixture = run.add<Mixture>(phases);
    auto& flow = run.add<IncompressibleFlow>(domain, mixture, run.midStepClock());
    ScalarField<2> sigma(domain.mesh());
    sigma.setTo(run.dictionary()[Key{"tension"}].formula());
    mixture.update(sigma);
    auto& U = flow.U;
    const auto& rho = mixture.rho;
    while (run.advance())
    {
        const auto convection = fvc::div(flow.nextPhi(), U, flow.DUDt, mixture.steepDensity());
        solve(fvm::ddt(rho, U) + rho * convection - fvm::divStress(mixture.mu, U) ==
              rho * flow.acceleration());
        flow.DUDt = fvc::ddt(U) + convection;
        flow.project();
        phases.advect(flow.phi());
        mixture.update(sigma);
    }
}

const Registration<Application> registration{"givenTension", "For a test.", {}, givenTension};

} // namespace

BOOST_AUTO_TEST_CASE(marangoniFlowIsRightBetweenUnlikeViscosities)
{
    // The interface stays flat, since both layers have the same mu / depth^2.
    const double exact = -5e-3 / (4 * (0.08 / (2e-3 / 3) + 0.02 / (1e-3 / 3))) / 3;
    // The error is of first order, by where in its cell the interface lies.
    for (const auto& [cells, most] : {std::pair(31, 0.04), {32, 0.03}, {33, 0.03}})
    {
        const CaseRun run(
            "twoLayers",
            {"application=givenTension", R"(tension="0.03 + 5e-3*x")",
             fmt::format("mesh={{size (4e-3 1e-3); cells ({} {});}}", 4 * cells, cells),
             "oil={rho 1000; mu 0.08;}", "water={rho 1000; mu 0.02;}",
             R"(boundaries={".*" {type wall;}})", "initial.layer.point=(0 #eval{2e-3/3})",
             "probes={lower (2e-3 #eval{2e-3/9}); upper (2e-3 #eval{8e-3/9});}",
             "control.endTime=0.05"});
        for (const char* probe : {"lower.Ux", "upper.Ux"})
            BOOST_TEST(std::abs(run.column(probe) / exact - 1) < most,
                       cells << ' ' << probe << ' ' << run.column(probe) / exact);
    }
}

BOOST_AUTO_TEST_CASE(theVelocityFormIsWhatUsersOwnSolversHave)
{
    const std::string brief = "control.endTime=2e-4";
    const CaseRun own("raindrop", {brief, "application=givenTension", "tension=0.072"});
    const CaseRun chosen("raindrop", {brief, "schemes.momentum=velocity"});
    const CaseRun consistent("raindrop", {brief});
    BOOST_TEST(std::abs(chosen.column("momentumY") / own.column("momentumY") - 1) < 1e-6);
    BOOST_TEST(std::abs(consistent.column("momentumY") / own.column("momentumY") - 1) > 1e-3);
    BOOST_CHECK_THROW(CaseRun("raindrop", {"schemes.momentum=exact"}), InputError);
}

BOOST_AUTO_TEST_CASE(aFlyingDropKeepsItsMomentumAcrossPatchesAndSeams, *label("parallel"))
{
    const CaseRun run(
        "flyingDrop",
        {"mesh={size (2e-3 2e-3); cells (64 64); patchSize 32;}", "control.endTime=3e-4"},
        Communicator::world());
    const double mass = 998 * pi * square(0.4e-3);
    BOOST_TEST(std::abs(run.column("momentumX", 0) / (5 * mass) - 1) < 0.01);
    BOOST_TEST(std::abs(run.column("kineticEnergy", 0) / (mass * (25 + 6.25) / 2) - 1) < 0.01);
    for (const char* column : {"momentumX", "momentumY"})
        BOOST_TEST(std::abs(run.column(column) / run.column(column, 0) - 1) < 1e-4);
    BOOST_TEST(std::abs(run.column("surfaceEnergy") / (0.072 * 2 * pi * 0.4e-3) - 1) < 2e-3);
}

BOOST_AUTO_TEST_CASE(tensionGivesADropInAWindNoNetForce, *label("parallel"))
{
    // It lies across the seams of four patches.
    const CaseRun run("flyingDrop",
                      {"mesh={size (2e-3 2e-3); cells (64 64); patchSize 32;}",
                       "initial={U (-5 -2.5); drop {shape circle; centre (1.1e-3 0.9e-3); "
                       "radius 0.4e-3; U (0 0);}}",
                       "control.endTime=2e-4"},
                      Communicator::world());
    const Point change{run.column("momentumX") - run.column("momentumX", 0),
                       run.column("momentumY") - run.column("momentumY", 0)};
    BOOST_TEST(norm(change) / run.simulation().clock().time < 3e-4 * 0.072);
}

BOOST_AUTO_TEST_CASE(aDropThatRelaxesOnAFrictionlessSlopeDoesNotCoast, *label("parallel"))
{
    const Point along = rotated({1, 0}, 8 * degree);
    const CaseRun run("coasting",
                      {fmt::format("solids.plate.normal=({} {})", -along[1], along[0]),
                       "solids.plate.contactAngle=45", "control.endTime=0.05"},
                      Communicator::world());
    // At this speed it would go a quarter of a cell in the case's whole time.
    const double speed = 0.25 * run.mesh().spacing() / 0.15;
    BOOST_TEST(std::abs(dot({run.column("momentumX"), run.column("momentumY")}, along)) <
               950 * run.last().volume * speed);
}

BOOST_AUTO_TEST_CASE(theEnergiesOfExactShapesAreExact, *label("parallel"))
{
    // A half disc on a plane across the grid, and a sphere.
    const CaseRun cap("coasting", {"g=(0 -10)", "control.endTime=0"}, Communicator::world());
    BOOST_TEST(std::abs(cap.column("surfaceEnergy") / (0.021 * 0.6e-3 * (pi - 1)) - 1) < 0.01);
    const CaseRun ball("raindrop", {"g=(0 -10)", "control.endTime=0"}, Communicator::world());
    BOOST_TEST(std::abs(ball.column("surfaceEnergy") / (0.072 * 4 * pi * 1e-6) - 1) < 2e-3);
    const double air = 1.2 * pi * square(4e-3) * 12e-3 * 6e-3;
    BOOST_TEST(
        std::abs(ball.column("potentialEnergy") / (10 * (air + 996.8 * 4 * pi / 3 * 1e-9 * 10e-3)) -
                 1) < 5e-3);
}

BOOST_AUTO_TEST_CASE(aMeniscusComesToRestInARoughSlit, *label("parallel"))
{
    const CaseRun run("roughSlit", {}, Communicator::world());
    BOOST_TEST(run.largestCa(0.8, 1) < 1e-5);
    BOOST_TEST(restOf(run.simulation()).value_or(false));
}

BOOST_AUTO_TEST_CASE(aThinTipIsNotTakenForAFilm, *label("parallel"))
{
    // On its way the line passes a cell that the wall barely cuts.
    const CaseRun run("dropInBowl", {"theta=15", "control.endTime=12"}, Communicator::world());
    BOOST_TEST(run.verdict().value_or(Assessment::Verdict{}).radiusError.value_or(1) < 5e-3);
}

BOOST_AUTO_TEST_CASE(aSpeckAtARoughOutletPumpsNothing, *label("parallel"))
{
    Overrides overrides{"boundaries.left={type velocity; U (0.05 0); phase oil;}",
                        "oil={rho 1.2; mu 1.8e-5;}", "sigma=0.072", "solids.rock.contactAngle=130"};
    // Films move a little in each step, so the few implicit ones leave some water on the walls.
    overrides.emplace_back("schemes.tension=explicit");
    const CaseRun driven("roughSlit", overrides, Communicator::world());
    overrides.insert(overrides.end(), {"initial.oil.point=(1 0)", "control.endTime=2e-4"});
    const CaseRun alone("roughSlit", overrides, Communicator::world());
    BOOST_TEST(std::abs(driven.last().maxU / alone.last().maxU - 1) < 0.02);
}

BOOST_AUTO_TEST_CASE(aBlindPoreIsShutWithAWarning, *label("parallel"))
{
    const CaseRun run("blindPore", {}, Communicator::world());
    BOOST_TEST(std::abs(run.column("right.flux") / 2e-7 - 1) < 1e-6);
    BOOST_TEST(run.warnings().find("shut at (0 3.5e-05)") != std::string::npos);

    // An inlet that starts from rest is judged by where it leads; one with no way through is wrong.
    const CaseRun ramp("blindPore", {R"(boundaries.left.U=("100*t" 0))"}, Communicator::world());
    BOOST_TEST(std::abs(ramp.column("right.flux") / 2e-7 - 1) < 0.02);
    BOOST_CHECK_THROW(
        CaseRun("blindPore", {"solids.plug={shape box; min (4e-5 -1); max (5e-5 1);}"}),
        InputError);
}

BOOST_AUTO_TEST_CASE(noSolutionIsNamedForAFastMeniscusOrAThrownDrop)
{
    const std::string brief = "control.maxSteps=20";
    BOOST_TEST(!CaseRun("airFinger", {brief}).verdict());
    BOOST_TEST(CaseRun("airFinger",
                       {brief, "boundaries.left.U=(0.004 0)", "boundaries.top.contactAngle=90",
                        "boundaries.bottom.contactAngle=90"})
                   .verdict()
                   .has_value());
    BOOST_TEST(!CaseRun("splash", {brief}).verdict());
    BOOST_TEST(!CaseRun("flyingDrop", {brief}).verdict());
    const CaseRun relaxing("coasting", {brief});
    BOOST_TEST(relaxing.verdict().has_value());
    BOOST_TEST(!restOf(relaxing.simulation()).value_or(true));
}

BOOST_AUTO_TEST_CASE(aLinePinsAtTheSeamOfTwoSolids, *label("parallel"))
{
    // The drop would spread over the first, to 40 degrees, and cannot wet the second.
    const std::string abutting =
        "solids={near {shape box; min (-1 -1); max (0.571 0.11); contactAngle 40; slip free;} "
        "far {shape box; min (0.571 -1); max (3 0.11); contactAngle 120; slip free;}}";
    const CaseRun flat("sessileDrop",
                       {"schemes.wetting=arc", "mesh={size (1.25 0.875); cells (40 28);}", abutting,
                        "initial.drop.centre=(0 0.11)", "control={endTime 40;}"},
                       Communicator::world());
    BOOST_REQUIRE(flat.contactLines().size() == 1);
    BOOST_TEST(norm(flat.contactPoint(0) - Point{0.571, 0.11}) < 1e-9);
    BOOST_TEST(flat.last().maxCa < 1e-6);

    // Two solids of one angle, mitred into an edge.
    const std::string mitred =
        "solids={top {shape polygon; points ((-1 0.27) (-1 -1.301) (0.571 0.27)); "
        "contactAngle 40; slip free;} "
        "flank {shape polygon; points ((0.571 0.27) (-1 -1.301) (0.571 -1.301)); "
        "contactAngle 40; slip free;}}";
    const CaseRun edge("sessileDrop",
                       {"schemes.wetting=arc", "mesh={size (1.25 1); cells (40 32);}", mitred,
                        "initial.drop.centre=(0 0.27)", "control={endTime 40;}"},
                       Communicator::world());
    BOOST_REQUIRE(edge.contactLines().size() == 1);
    BOOST_TEST(norm(edge.contactPoint(0) - Point{0.571, 0.27}) < 1e-9);
    BOOST_TEST(edge.last().maxCa < 1e-6);
    BOOST_TEST(std::abs(edge.contactLines()[0].angle - flat.contactLines()[0].angle) <
               0.5 * degree);
}

BOOST_AUTO_TEST_CASE(onlyAMissThatIsNewOrWorseFailsTheValidation)
{
    const auto file =
        std::filesystem::temp_directory_path() / fmt::format("misses{}.json", getpid());
    writeWholeFile(file, "{}");
    KnownMisses(file, "quick")
        .record("study", {{"error", 2, 1}, {"order", 1, 2}, {"failed", NAN, 1}});
    const KnownMisses known(file, "quick");
    BOOST_TEST(known.complaint("study", {"error", 2.1, 1}).empty());
    BOOST_TEST(known.complaint("study", {"order", 1.5, 2}).empty());
    for (const Miss& miss : {Miss{"error", 3, 1},
                             {"error", NAN, 1},
                             {"order", 0.5, 2},
                             {"other", 1.1, 1},
                             {"failed", NAN, 1}})
        BOOST_TEST(!known.complaint("study", miss).empty(), miss.place);
    BOOST_TEST(!KnownMisses(file, "full").complaint("study", {"error", 2, 1}).empty());
    remove(file);
}
