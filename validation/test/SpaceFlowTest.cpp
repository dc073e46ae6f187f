// Wetting and flow in three dimensions, on small grids.

#include "RoughSlit.hpp"

#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/io/Snapshot3D.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

#include <numbers>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;

namespace
{

constexpr double pi = std::numbers::pi;

double meanCurvatureOf(const CaseRun& run)
{
    double sum = 0;
    double area = 0;
    for (const Facet3D& facet : gatherInterface3D(run.simulation().outputs()))
    {
        sum += facet.area * facet.curvature;
        area += facet.area;
    }
    return sum / area;
}

/// Of the cap that has a hemisphere's volume.
double capCurvature(double radius, double degrees)
{
    const double cosine = std::cos(degrees * degree);
    return 2 / radius * std::cbrt(square(1 - cosine) * (2 + cosine) / 2);
}

/// The least and the greatest x of the contact lines.
std::pair<double, double> extentOfLines(const CaseRun& run)
{
    const auto [first, last] =
        std::ranges::minmax(gatherContactLines3D(run.simulation().outputs()), {},
                            [](const LinePoint3D& point) { return point.position[0]; });
    return {first.position[0], last.position[0]};
}

} // namespace

BOOST_AUTO_TEST_CASE(aCapOnATiltedPlaneHasItsCurvatureInEveryCell)
{
    const Point3D centre = -0.25 * normalised(Point3D{0.28, 0.9, 0.33});
    const CaseRun run("space/capOnPlane", {"mesh.cells=(48 33 48)", "control.maxSteps=1",
                                           "boundaries={\".*\" {type wall;} top {type pressure;}}",
                                           fmt::format("initial.drop.centre=({} {} {})", centre[0],
                                                       centre[1], centre[2])});
    const std::vector<Facet3D> facets = gatherInterface3D(run.simulation().outputs());
    BOOST_TEST(facets.size() > 500);
    for (const Facet3D& facet : facets)
        BOOST_CHECK_SMALL(facet.curvature / 4 - 1, 1e-3);
    // A spherical cap of 60 degrees.
    BOOST_CHECK_CLOSE(run.last().volume, pi / 3 * 0.125 * 0.25 * 2.5, 1e-3);
    // Its own pull and the pressure under it cancel, and its energy is that of its two areas.
    BOOST_CHECK_SMALL(run.column("plane.Fy") / (0.1 * 2 * pi * 0.5 * 0.75), 0.01);
    BOOST_CHECK_CLOSE(run.column("surfaceEnergy"), 0.1 * pi * 0.25 * (1 - 0.5 * 0.75), 0.5);
}

BOOST_AUTO_TEST_CASE(aDropRelaxesToItsCapWithEitherModel)
{
    for (const double angle : {50, 130})
    {
        const Overrides overrides{"n=16", fmt::format("theta={}", angle), "control.endTime=25"};
        const CaseRun arc("space/capOnSide", overrides);
        BOOST_CHECK_SMALL(meanCurvatureOf(arc) / capCurvature(0.5, angle) - 1, 1e-3);
        BOOST_TEST(arc.last().maxCa < 1e-4);
        BOOST_TEST(arc.largestDrift() < 1e-7);
    }
    const CaseRun smoothed("space/capOnSide",
                           {"n=16", "schemes.wetting=Brackbill", "control.endTime=10"});
    BOOST_CHECK_SMALL(meanCurvatureOf(smoothed) / capCurvature(0.5, 60) - 1, 0.1);
}

BOOST_AUTO_TEST_CASE(sliversNeitherLingerNorPump)
{
    const Overrides overrides{"n=16", "theta=120", "control.endTime=60"};
    BOOST_TEST(CaseRun("space/capOnSide", overrides).largestCa(0.8, 1) < 2e-7);
    Overrides heavy = overrides;
    heavy.insert(heavy.end(), {"air.rho=0.5", "g=(0 -0.6 0)"});
    BOOST_TEST(CaseRun("space/capOnSide", heavy).largestCa(0.8, 1) < 2e-7);
}

BOOST_AUTO_TEST_CASE(aDropRelaxesOnASphereOnAnyPatches, *label("parallel"))
{
    const Overrides overrides{"mesh.cells=(14 26 14)", "theta=120", "control.endTime=4",
                              "solvers.U.tolerance=1e-7"};
    const CaseRun whole("space/capOnSphere", overrides);
    Overrides divided = overrides;
    divided.emplace_back("mesh.patchSize=8");
    const CaseRun parts("space/capOnSphere", divided, Communicator::world());
    BOOST_CHECK_SMALL(parts.last().centroid[1] - whole.last().centroid[1], 1e-6);
    BOOST_TEST(whole.last().centroid[1] > whole.history()[0].centroid[1] + 0.03);
    BOOST_TEST(parts.largestDrift() < 1e-7);
}

BOOST_AUTO_TEST_CASE(wavesAreRoughAndSpheresAndFibresAreNot)
{
    const auto meanRoughnessOnLines = [](const std::string& name)
    {
        const CaseRun run(name, {"control.maxSteps=1"});
        double sum = 0;
        double weights = 0;
        for (const auto& entry : run.simulation().outputs().interface3D->surfaces().entries())
        {
            sum += entry.surface.onLine() * entry.surface.roughness;
            weights += entry.surface.onLine();
        }
        return sum / weights;
    };
    BOOST_TEST(meanRoughnessOnLines("space/roughSlit") > 0.95);
    BOOST_TEST(meanRoughnessOnLines("space/capOnSphere") == 0);
    BOOST_TEST(meanRoughnessOnLines("space/barrel") == 0);
}

BOOST_AUTO_TEST_CASE(aMeniscusComesToRestBetweenRoughWallsInSpace, *label("parallel"))
{
    const CaseRun run("space/roughSlit",
                      {"theta=143", "shift=20", "control.endTime=1e-3", "mesh.patchSize=16"},
                      Communicator::world());
    BOOST_TEST(run.largestCa(0.8, 1) < 1e-4);
    // Between flat walls it would be 2 cos(theta) over the gap. Waves add to their area.
    if (const double curvature = meanCurvatureOf(run); Communicator::world().rank() == 0)
        BOOST_CHECK_CLOSE(curvature, -2 * std::cos(143 * degree) / 56e-6, 15);
}

BOOST_AUTO_TEST_CASE(noEddyTurnsBesideAStillMeniscus)
{
    // The walls of this slit do not vary with depth.
    Overrides overrides = RoughSlit(4015).overridesInSpace();
    overrides.insert(overrides.end(), {"mesh={size (96e-6 80e-6 16e-6); cells (24 20 4);}",
                                       "control.endTime=1.5e-3"});
    BOOST_TEST(CaseRun("space/roughSlit", overrides).largestCa(0.8, 1) < 1e-8);
}

BOOST_AUTO_TEST_CASE(neitherAFlippedSurfaceNorASmallCellKeepsALineMoving)
{
    for (const auto& [seed, angle] : {std::pair(100036, 25), std::pair(4074, 155)})
    {
        Overrides overrides = RoughSlit(seed).overridesInSpace();
        overrides.insert(overrides.end(),
                         {fmt::format("theta={}", angle), "control.endTime=1.5e-3"});
        BOOST_TEST(CaseRun("space/roughSlit", overrides).largestCa(0.8, 1) < 1e-4);
    }
}

BOOST_AUTO_TEST_CASE(roughWallsFeedNoWaveOfWaterInAir)
{
    // Air wets these walls, so the water hardly touches them, and little damps its sloshing.
    Overrides overrides = RoughSlit(5025).overridesInSpace();
    overrides.emplace_back("control.endTime=2e-3");
    BOOST_TEST(CaseRun("space/roughSlit", overrides).largestCa(0.8, 1) < 1e-4);
}

BOOST_AUTO_TEST_CASE(neitherAPatchBeyondASmallCellNorACellOffTheWallKeepsAFlow)
{
    for (const int seed : {5022, 6098})
    {
        Overrides overrides = RoughSlit(seed).overridesInSpace();
        overrides.emplace_back("control.endTime=1.5e-3");
        BOOST_TEST(CaseRun("space/roughSlit", overrides).largestCa(0.8, 1) < 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(theBubbleThatALandingDropTrapsKeepsNoTail)
{
    const CaseRun run("space/landing",
                      {"solids.plate.contactAngle=58.278", "solids.plate.point=(0 1.368e-4 0)",
                       "control.endTime=0.04"});
    BOOST_TEST(run.largestCa(0.8, 1) < 1e-4);
}

BOOST_AUTO_TEST_CASE(shredsOfAirOnAWallAreGatheredOnAnyPatches, *label("parallel"))
{
    // Two caps in cells 7 and 9 of the lowest layer, with a seam between them.
    const Overrides overrides{
        "mesh={size (1 0.5 0.5); cells (16 8 8); patchSize 8;}",
        "boundaries={\".*\" {type wall; contactAngle 120;}}",
        "solids={}",
        "initial={small {shape sphere; centre (0.46875 0 0.28125); radius 0.02;}}",
        "initial.large={shape sphere; centre (0.59375 0 0.28125); radius 0.03;}",
        "phases=(air water)",
        "air={rho 1e-3; mu 1e-3;}",
        "control.maxSteps=30"};
    const CaseRun run("space/capOnPlane", overrides, Communicator::world());
    BOOST_TEST(run.history()[0].centroid[0] < 0.57);
    BOOST_CHECK_CLOSE(run.last().centroid[0], 0.59375, 1);
    BOOST_TEST(run.largestDrift() < 1e-9);
}

BOOST_AUTO_TEST_CASE(theLighterPhaseWicksAlongACornerAsFarAsTheHeavier)
{
    const auto heightWith = [](double density)
    {
        const CaseRun run("space/capOnPlane",
                          {"mesh={size (1 4 1); cells (10 40 10);}", "solids={}",
                           "boundaries={\".*\" {type wall; contactAngle 30;}}",
                           "boundaries.right={type symmetry;}", "boundaries.front={type symmetry;}",
                           "initial={pool {shape halfSpace; point (0 0.5 0); normal (0 1 0);}}",
                           fmt::format("water.rho={}", density), "control.endTime=150"});
        return run.last().centroid[1];
    };
    const double heavier = heightWith(1.001);
    BOOST_TEST(heavier > 0.3);
    BOOST_CHECK_CLOSE(heightWith(0.999), heavier, 0.05);
}

BOOST_AUTO_TEST_CASE(aViscousLiquidSpreadsInAirWithoutGusts)
{
    // Tension against viscosity moves nothing faster than Ca = 1.
    BOOST_TEST(CaseRun("space/bridge", {"control.endTime=3e-3"}).largestCa(0, 1) < 1);
}

BOOST_AUTO_TEST_CASE(aSpeckComesToRestAsItsCapOnAnyPatches, *label("parallel"))
{
    // Of 1.7 cells.
    constexpr double radius = 0.2125;
    for (const double angle : {75, 145})
    {
        Overrides overrides{"mesh.cells=(16 11 16)", fmt::format("theta={}", angle),
                            fmt::format("initial.drop.radius={}", radius),
                            "air={rho 1e-3; mu 1e-4;}", "control.endTime=100"};
        const CaseRun whole("space/capOnPlane", overrides);
        BOOST_CHECK_SMALL(meanCurvatureOf(whole) / capCurvature(radius, angle) - 1, 0.02);
        BOOST_TEST(whole.largestCa(0.8, 1) < 3e-5);
        overrides.emplace_back("mesh.patchSize=8");
        const CaseRun parts("space/capOnPlane", overrides, Communicator::world());
        BOOST_TEST(parts.largestCa(0.8, 1) < 3e-5);
        BOOST_CHECK_CLOSE(parts.column("surfaceEnergy"), whole.column("surfaceEnergy"), 1);
    }
}

BOOST_AUTO_TEST_CASE(aQuarterOfASpeckIsAsRoundAsTheWhole)
{
    const CaseRun run("space/capOnSide", {"n=8", "theta=120", "initial.drop.radius=0.2"});
    BOOST_CHECK_SMALL(meanCurvatureOf(run) / capCurvature(0.2, 120) - 1, 0.02);
    BOOST_TEST(run.last().maxCa < 1e-5);
}

BOOST_AUTO_TEST_CASE(aSpeckCreepsToWhereItWetsBest)
{
    const CaseRun run("space/capOnPlane",
                      {"mesh.cells=(16 11 16)", "initial.drop.radius=0.2", "control.endTime=10",
                       "solids.plane.normal=(0 1 0)", "solids.plane.contactAngle=\"100-30*x\""});
    BOOST_TEST(run.last().centroid[0] > 0.1);
    BOOST_CHECK_SMALL(run.last().centroid[2], 0.01);
}

BOOST_AUTO_TEST_CASE(aPlaneCaseDrawnOutGivesThePlanesAnswer)
{
    const CaseRun plane("space/spreading",
                        {"mesh={size (1.25 1.25); cells (40 40);}",
                         "initial.drop={shape circle; centre (0 0); radius 0.5;}"});
    const CaseRun drawn("space/spreading");
    BOOST_CHECK_CLOSE(drawn.last().centroid[1], plane.last().centroid[1], 0.5);
    BOOST_CHECK_CLOSE(drawn.last().centroid[0], plane.last().centroid[0], 0.5);
}

BOOST_AUTO_TEST_CASE(swappingThePhasesChangesNothingInSpace)
{
    const Overrides overrides{"n=16", "control.endTime=2", "air={rho 0.1; mu 0.01;}"};
    Overrides swapped = overrides;
    swapped.insert(swapped.end(), {"phases=(air water)", "initial.drop.invert=yes", "theta=120"});
    const CaseRun first("space/capOnSide", overrides);
    const CaseRun second("space/capOnSide", swapped);
    BOOST_CHECK_CLOSE(first.column("kineticEnergy"), second.column("kineticEnergy"), 0.1);
    BOOST_CHECK_CLOSE(meanCurvatureOf(first), -meanCurvatureOf(second), 0.01);
}

BOOST_AUTO_TEST_CASE(hysteresisHoldsADropInSpaceUpToItsForce)
{
    const Overrides coarse{"mesh={size (6e-3 2.5e-3 2.5e-3); cells (24 10 10);}",
                           "control.endTime=0.15"};
    const auto rearAfter = [&](double tilt, double time)
    {
        Overrides overrides = coarse;
        overrides.insert(overrides.end(),
                         {fmt::format("tilt={}", tilt), "receding=50", "advancing=120",
                          fmt::format("control.endTime={}", time)});
        return extentOfLines(CaseRun("slidingDrop3D", overrides)).first;
    };
    const double start = 2.2e-3 - 1.68e-3;
    const double cell = 0.25e-3;
    BOOST_CHECK_SMALL((rearAfter(15, 0.3) - start) / cell, 0.3);
    BOOST_TEST(rearAfter(85, 0.15) > start + 2 * cell);
}

BOOST_AUTO_TEST_CASE(anArrayOfSpheresHasZickAndHomsysDrag)
{
    const double radius = std::cbrt(3 * 0.216 / (4 * pi));
    const CaseRun run("space/sphereArray", {"n=24", fmt::format("radius={}", radius)});
    BOOST_CHECK_CLOSE(1e-3 / (6 * pi * radius * run.column("momentumX")), 7.442, 1.5);
    // The sphere bears the fluid's weight.
    BOOST_CHECK_CLOSE(run.column("sphere.Fx"), 1e-3 * (1 - 0.216), 2);
}

BOOST_AUTO_TEST_CASE(wallsOnGridPlanesAreThoseOfTheDomain)
{
    const Overrides sides{"theta=60", "corner=-1", "control.endTime=5",
                          "mesh={size (1 3.5 1); cells (8 28 8);}"};
    Overrides solid = sides;
    solid.insert(solid.end(), {"mesh={size (1.25 3.5 1.25); cells (10 28 10);}",
                               "solids.tube={shape box; min (-1 -1 -1); max (1 5 1); invert yes; "
                               "slip free; contactAngle 60;}"});
    const CaseRun first("space/squareTube", sides);
    const CaseRun second("space/squareTube", solid);
    BOOST_CHECK_CLOSE(first.last().volume, second.last().volume, 1e-6);
    BOOST_CHECK_CLOSE(meanCurvatureOf(first), meanCurvatureOf(second), 5);
}
