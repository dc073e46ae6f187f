#include "CouetteErrors.hpp"

#include <meniscus/flow/fluids/CapillarySteps.hpp>
#include <meniscus/study/ExactDrop.hpp>
#include <meniscus/study/WettingChecks.hpp>

#include <meniscus/core/Registry.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;
using std::numbers::pi;

namespace
{

Overrides with(Overrides first, const Overrides& more)
{
    first.insert(first.end(), more.begin(), more.end());
    return first;
}

/// The cylinder case at 9 cells a radius, in a smaller box.
const Overrides smallCylinder{"mesh.origin=(0 -0.25)", "mesh.size=(0.375 0.75)",
                              "mesh.cells=(24 48)"};
const ExactDrop onCylinder(pi* square(0.1409), 60, 1 / 0.1409);

/// The incline case at 9 cells a radius, on a level wall through the middle of a unit box.
const Overrides smallPlane{"mesh.size=(1.5 1.5)", "mesh.cells=(48 48)", "slope=0",
                           "centre=(0.75 0.5)"};

const Overrides modelsForAnyWall{"schemes.wetting=embedded", "schemes.wetting=arc"};

} // namespace

BOOST_AUTO_TEST_CASE(couetteFlowConverges)
{
    BOOST_TEST(std::log2(couetteErrors(CaseRun("couette", {"mesh.cells=(64 64)"})).first /
                         couetteErrors(CaseRun("couette", {"mesh.cells=(128 128)"})).first) > 1.8);
}

BOOST_AUTO_TEST_CASE(theTorqueFreeOuterWallLetsTheFluidTurnRigidly)
{
    const CaseRun run("couette",
                      {"solids.outer.slip=free", "probes.at=(0.45 0)", "control.endTime=5"});
    BOOST_TEST(std::abs(run.column("at.Uy") / 0.45 - 1) < 0.02);
}

BOOST_AUTO_TEST_CASE(anArrayOfCylindersHasSanganisDragAndBearsTheFluidsWeight, *label("parallel"))
{
    const CaseRun run("cylinderArray", {"mesh.cells=(64 64)"}, Communicator::world());
    const double flux = sumOver(run.mesh().cells(), [&](Index c)
                                { return run.field("U")[c] * run.mesh().fraction()[c]; });
    BOOST_TEST(std::abs(run.mesh().ranks().sum(flux) * run.mesh().cellVolume() * 102.90 - 1) <
               0.02);
    BOOST_TEST(std::abs(run.column("fibre.Fx") / 0.7 - 1) < 0.01);
}

BOOST_AUTO_TEST_CASE(aWallOnAGridLineIsASideOfTheDomain)
{
    const double expected = CaseRun("channel").column("middle.Ux");
    for (const double off : {0.0, 1e-12, -1e-12, 1e-6, -1e-6})
    {
        const CaseRun run(
            "channel",
            {"mesh={origin (0 -0.25); size (2 1.5); cells (32 24);}",
             fmt::format("solids.floor={{shape halfPlane; point (0 {}); normal (0 1);}}", off / 16),
             "solids.roof={shape box; min (-1 1); max (3 2);}"});
        BOOST_TEST(std::abs(run.column("middle.Ux") / expected - 1) < 1e-8 + std::abs(off));
        BOOST_TEST(std::abs(run.column("floor.Fx") - 1) < 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(aClosedPocketRestsBesideTheFlow, *label("parallel"))
{
    const CaseRun run("channel",
                      {"mesh={size (2 1.5); cells (32 24);}", "probes.pocket=(1 1.4)",
                       "solids.lid={shape polygon; points ((-1 1) (3 1) (3 2) (1.53 2) (1.53 1.22) "
                       "(0.42 1.22) (0.42 2) (-1 2));}"},
                      Communicator::world());
    BOOST_TEST(run.mesh().regions().count == 2);
    BOOST_TEST(std::abs(8 * run.column("middle.Ux") - 1) < 1e-6);
    BOOST_TEST(std::abs(run.column("pocket.Ux")) < 1e-9);
}

BOOST_AUTO_TEST_CASE(onlyTheCorrectedAndWidenedFluxesKeepVolume, *label("parallel"))
{
    for (const std::string flux : {"corrected", "widened", "uncorrected", "ignoreSolid"})
    {
        const CaseRun run("rotation",
                          {"mesh.cells=(64 64)", "mesh.patchSize=8", "schemes.cutCellFlux=" + flux},
                          Communicator::world());
        BOOST_TEST(run.boundsError() < 1e-10);
        if (flux == "corrected" || flux == "widened")
        {
            BOOST_TEST(run.largestDrift() < 1e-12);
            BOOST_TEST(run.shapeError() < 0.04);
            BOOST_TEST(run.contactLines().size() == 2U);
        }
        else
            BOOST_TEST(run.largestDrift() > 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(everyModelPassesTheChecksThatPluginsGet, *label("parallel"))
{
    for (const std::string& model : strategiesWhere<WettingModel>([](const auto&) { return true; }))
        for (const CheckOutcome& check : checkWettingModel(model, Communicator::world()))
            BOOST_TEST(check.passed(),
                       model << ", " << check.what << ": " << check.figure << check.failure);
}

BOOST_AUTO_TEST_CASE(everyModelForSolidsRelaxesADropWhateverThePartition, *label("parallel"))
{
    for (const std::string& model :
         strategiesWhere<WettingModel>([](const auto& factory) { return factory.worksOnSolids; }))
    {
        const Overrides overrides = with(smallCylinder, {"schemes.wetting=" + model});
        const CaseRun settled("dropOnCylinder", with(overrides, {"control.endTime=5"}));
        const bool isRough = model == "Brackbill" || model == "Tavares";
        BOOST_TEST_INFO_SCOPE(model);
        // Brackbill's currents never die, so its curvature is that of the moment.
        if (model != "Brackbill")
            BOOST_TEST(settled.radiusError(onCylinder.radius) < (isRough ? 0.1 : 0.03));
        BOOST_TEST(settled.shapeError() < (isRough ? 0.08 : 0.02));

        // The contact line crosses patches, and ranks, on its way.
        const Overrides moving =
            with(overrides,
                 {"control.endTime=0.5", "solvers.p.tolerance=1e-12", "solvers.U.tolerance=1e-12"});
        const CaseRun split("dropOnCylinder", with(moving, {"mesh.patchSize=8"}),
                            Communicator::world());
        const double difference =
            split.meanCurvature() / CaseRun("dropOnCylinder", moving).meanCurvature() - 1;
        BOOST_TEST(std::abs(difference) < 1e-8, model << " differs by " << difference);
    }
}

BOOST_AUTO_TEST_CASE(dropsSettleOnWallsThroughCornersAndOnGridLines)
{
    for (const std::string& model : modelsForAnyWall)
    {
        BOOST_TEST_INFO_SCOPE(model);
        for (const double slope : {0.0, 45.0})
            for (const double off : {0.0, 1e-12, -1e-12, -1e-6})
            {
                const CaseRun run(
                    "dropOnIncline",
                    with(smallPlane, {model, fmt::format("slope={}", slope), "theta=110",
                                      fmt::format("centre=(0.75 {})", 0.75 + off / 32)}));
                BOOST_TEST(run.simulation().statusName() == "steady");
                BOOST_TEST(run.radiusError(ExactDrop(pi * square(0.28) / 2, 110).radius) < 1.5e-2);
                BOOST_TEST(run.largestDrift() < 1e-6);

                // The drop's pressure and the pull of its contact lines cancel, leaving the air's
                // push.
                const double push = -run.last().pMin * 1.5 / std::cos(slope * degree);
                BOOST_TEST(std::abs(std::hypot(run.column("incline.Fx"), run.column("incline.Fy")) -
                                    push) < 0.01);
            }
    }
}

BOOST_AUTO_TEST_CASE(aFallingDropLandsAndTakesItsAngle)
{
    for (const std::string& model : modelsForAnyWall)
    {
        BOOST_TEST_INFO_SCOPE(model);
        for (const double angle : {50.0, 130.0})
        {
            // The air that `embedded` keeps under a drop pushes it along, so the box is wide.
            // The film of air may hold until the drop has bounced. A little weight, square to the
            // wall, brings it back; `embedded` would then keep more air than the height allows.
            const std::string weight = model.ends_with("arc") ? "g=(-0.01736 -0.09848)" : "g=(0 0)";
            const CaseRun run(
                "dropOnIncline",
                with(smallPlane, {model, fmt::format("theta={}", angle), "slope=10",
                                  "air={rho 0.01; mu 0.002;}", "control.endTime=30", "R=0.2",
                                  "mesh={origin (-0.5 0); size (2.5 1.25); cells (80 40);}",
                                  "solids.incline.slip=none", weight,
                                  "initial.drop={shape circle; centre (0.75 0.76); radius $R;}",
                                  "initial.drop.U=(-0.1 -0.6)",
                                  fmt::format("control.maxDeltaT={}",
                                              CapillarySteps(0.505, 0, 0.1, 1.0 / 32).undamped)}));
            // Air trapped under the drop has contact lines and curvatures of its own, so the
            // centroid's height is what tells.
            BOOST_TEST(run.contactLines().size() >= 2U);
            const ExactDrop cap(pi * 0.04, angle);
            const double exact = cap.height + 2 * std::pow(cap.halfBase, 3) / (3 * pi * 0.04);
            const double height =
                dot(run.last().centroid - Point{0.75, 0.5}, rotated({0, 1}, -10 * degree));
            BOOST_TEST(std::abs(height / exact - 1) < 0.06, angle << ": " << height / exact);
            BOOST_TEST(run.largestDrift() < 1e-6);
        }
    }
}

BOOST_AUTO_TEST_CASE(twoContactLinesMeetAndVanish)
{
    for (const std::string& model : modelsForAnyWall)
    {
        BOOST_TEST_INFO_SCOPE(model);
        const CaseRun run(
            "dropOnIncline",
            with(smallPlane, {model, "theta=50", "centre=(0.75 0.51)", "control.endTime=100",
                              "R=0.17", "initial.drop.centre=(0.55 0.51)",
                              "initial.other={shape circle; centre (0.94 0.51); radius 0.17;}"}));
        // A speck of air may stay on the wall where they met.
        BOOST_TEST((run.contactLines().size() == 2 ||
                    (run.contactLines().size() == 4 &&
                     norm(run.contactPoint(2) - run.contactPoint(1)) < 2.0 / 32)));
        BOOST_TEST(run.radiusError(ExactDrop(pi * square(0.17), 50).radius) < 0.02);

        // The speck of air caught between them must not keep the fluid moving.
        BOOST_TEST(run.last().maxCa < 1e-4);
    }
}

BOOST_AUTO_TEST_CASE(aContactLinePassesFromASolidToASide)
{
    for (const std::string& model : modelsForAnyWall)
    {
        BOOST_TEST_INFO_SCOPE(model);
        const CaseRun run("sessileDrop",
                          {model, "theta=60", "control.endTime=60",
                           "solids.bump={shape circle; centre (0 -0.6); radius 0.75; slip free;}",
                           "solids.bump.contactAngle=60",
                           "initial.drop={shape circle; centre (0 0.2); radius 0.36;}"});
        BOOST_REQUIRE(run.contactLines().size() == 1U);
        BOOST_TEST(run.contactLines()[0].wall == sideOf(1, false));
        const double bump = 4 - run.mesh().regions().volumes[0] * run.mesh().cellVolume();
        BOOST_TEST(run.radiusError(ExactDrop(2 * (run.last().volume + bump), 60).radius) < 1e-2);
    }
}

BOOST_AUTO_TEST_CASE(aMeniscusIsPushedAlongAChannelWithItsLaplacePressure)
{
    const CaseRun run("inclinedChannel", {"control.endTime=0.002",
                                          "probes={oil (3e-5 1.02e-4); water (2e-4 2.72e-4);}"});
    BOOST_TEST(std::abs((run.column("oil.p") - run.column("water.p")) / (0.0657 / 0.102e-3) - 1) <
               0.02);
    BOOST_TEST(run.largestDrift() < 1e-6);
}

BOOST_AUTO_TEST_CASE(gasSqueezedIntoSliversDrivesNoLiquid)
{
    // On this grid the lower cylinders touch grid lines, just where the liquid lands.
    const CaseRun run("porousMedium", {"mesh.cells=(168 200)", "control={endTime 0.023;}"});
    BOOST_TEST(run.largestCa(0.8, 1) < 2);
    BOOST_TEST(run.largestDrift() < 1e-6);
}
