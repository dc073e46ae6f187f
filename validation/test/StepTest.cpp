#include "CaseRun.hpp"
#include "ContactPath.hpp"

#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/fluids/CapillarySteps.hpp>
#include <meniscus/study/ExactDrop.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;

BOOST_AUTO_TEST_CASE(dampedStepsFollowThePathOfShortOnes)
{
    for (const char* angle : {"theta=30", "theta=140"})
    {
        Overrides overrides{angle, "schemes.wetting=arc", "control={endTime 10;}"};
        ContactPath damped;
        const CaseRun fast("sessileDrop", overrides, Communicator::self(), &damped);
        overrides.push_back(
            fmt::format("control.maxDeltaT={}", CapillarySteps(1, 0.04, 0.1, 1.0 / 32).undamped));
        ContactPath undamped;
        const CaseRun slow("sessileDrop", overrides, Communicator::self(), &undamped);
        BOOST_TEST(3 * fast.simulation().steps() < slow.simulation().steps());
        BOOST_TEST(damped.largestDistanceTo(undamped) < 0.01 * 0.5);
    }
}

BOOST_AUTO_TEST_CASE(dampedStepsComeToRestWhateverTheContrast)
{
    // A wedge of the viscous air would take too long to drain at 150 degrees.
    for (const auto& [air, widest] : {std::pair("{rho 1; mu 0.04;}", 150.0),
                                      {"{rho 0.001; mu 0.0004;}", 150},
                                      {"{rho 0.2; mu 1;}", 120}})
        for (const double angle : {20.0, widest})
        {
            const std::string fluid = fmt::format("air={}", air);
            BOOST_TEST_INFO_SCOPE(fluid << " at " << angle);
            const CaseRun run("sessileDrop", {"mesh.cells=(32 32)", "schemes.wetting=embedded",
                                              "water.mu=0.2", fluid, fmt::format("theta={}", angle),
                                              "control={endTime 1e5; maxSteps 2000;}"});
            BOOST_TEST(run.simulation().clock().deltaT >
                       7 * CapillarySteps(1, 0, 0.1, 1.0 / 16).undamped);
            BOOST_TEST(run.largestCa(0, 1) < 1.5);
            BOOST_TEST(run.last().maxCa < 1e-4);
            // At 150 degrees this model has several resting places, from 1 % to 4 % off.
            BOOST_TEST(run.radiusError(ExactDrop(std::numbers::pi / 8, angle).radius) <
                       (angle == 150 ? 0.05 : 0.02));
        }
}

BOOST_AUTO_TEST_CASE(dampedStepsWorkForUnlikeFluidsOnASolid, *label("parallel"))
{
    const CaseRun run("dropOnCylinder",
                      {"mesh.origin=(0 -0.25)", "mesh.size=(0.375 0.75)", "mesh.cells=(32 64)",
                       "theta=120", "water.mu=0.2", "air={rho 0.001; mu 0.0004;}",
                       "solids.cylinder.slip=none", "control={endTime 80;}"},
                      Communicator::world());
    BOOST_TEST(run.simulation().steps() < 3000);
    BOOST_TEST(run.last().maxCa < 1e-5);
    BOOST_TEST(run.radiusError(
                   ExactDrop(std::numbers::pi * square(0.1409), 120, 1 / 0.1409).radius) < 5e-3);
}

BOOST_AUTO_TEST_CASE(aViscousMeniscusKeepsItsPressureJumpInTwentyTimesFewerSteps)
{
    const CaseRun run("inclinedChannel", {"schemes.wetting=arc", "oil.mu=0.0792", "water.mu=0.0792",
                                          "G=3.76", "A=12650", "control.endTime=0.05"});
    const double explicitSteps = 0.05 / CapillarySteps(1066, 0, 0.0657, 6.25e-6).undamped;
    BOOST_TEST(20 * double(run.simulation().steps()) < explicitSteps);
    BOOST_TEST(std::abs((run.last().pMax - run.last().pMin) * 0.102e-3 / 0.0657 - 1) < 0.01);
}

BOOST_AUTO_TEST_CASE(arcsFollowThePathOfBrackbillsStepInFewerSteps)
{
    for (const char* angle : {"theta=30", "theta=120"})
    {
        Overrides overrides{angle,           "schemes.wetting=arc",      "mesh.cells=(48 48)",
                            "water.mu=1e-3", "air={rho 1e-3; mu 2e-5;}", "control={endTime 4;}"};
        ContactPath longer;
        const CaseRun fast("sessileDrop", overrides, Communicator::self(), &longer);
        overrides.push_back(
            fmt::format("control.maxDeltaT={}", CapillarySteps(0.5, 0, 0.1, 1.0 / 24).undamped));
        ContactPath shorter;
        const CaseRun slow("sessileDrop", overrides, Communicator::self(), &shorter);
        BOOST_TEST(1.2 * double(fast.simulation().steps()) < double(slow.simulation().steps()));
        BOOST_TEST(longer.largestDistanceTo(shorter) < 0.03 * 0.5);
    }
}

BOOST_AUTO_TEST_CASE(volumesAndSpeedsDoNotFeelTheFlowTolerance, *label("parallel"))
{
    // The splash has an open side, and takes some steps in two parts. The drop crosses seams.
    for (const auto& [name, size] :
         {std::pair("splash", "n=64"), {"flyingDrop", "control.maxSteps=100"}})
    {
        BOOST_TEST_INFO_SCOPE(name);
        const auto runWith = [name = name, size = size](const char* tolerance)
        {
            return CaseRun(name, {size, fmt::format("solvers.p.flowTolerance={}", tolerance)},
                           Communicator::world());
        };
        const auto iterationsOf = [](const CaseRun& run)
        { return run.simulation().find<IncompressibleFlow>()->pressureIterations(); };
        const CaseRun loose = runWith("auto");
        const CaseRun tight = runWith("0");
        BOOST_TEST(iterationsOf(loose) < 0.8 * iterationsOf(tight));
        BOOST_TEST(loose.largestDrift() < 1e-13);
        BOOST_TEST(std::abs(loose.column("surfaceEnergy") / tight.column("surfaceEnergy") - 1) <
                   1e-4);
        BOOST_TEST(std::abs(loose.column("kineticEnergy") / tight.column("kineticEnergy") - 1) <
                   1e-3);
    }
    BOOST_CHECK_THROW(CaseRun("splash", {"solvers.p.flowTolerance=-1"}), InputError);
}

BOOST_AUTO_TEST_CASE(bothBackEndsGiveOneFlow, *label("parallel"))
{
    for (const char* name : {"sessileDrop", "dropOnCylinder", "risingBubble", "cavity"})
    {
        Overrides overrides{"control.maxSteps=12",
                            "solvers={p {tolerance 1e-11;} U {tolerance 1e-10;}}"};
        const CaseRun petsc(name, overrides);
        overrides.insert(overrides.end(),
                         {"solvers.p.backend=trilinos", "solvers.U.backend=trilinos"});
        const CaseRun trilinos(name, overrides, Communicator::world());
        BOOST_TEST_INFO_SCOPE(name);
        BOOST_TEST(std::abs(trilinos.last().maxU / petsc.last().maxU - 1) < 1e-6);
        BOOST_TEST(std::abs(trilinos.last().pMax / petsc.last().pMax - 1) < 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(aCaseLeavesNothingBehindForTheNext, *label("parallel"))
{
    const auto history = [](const char* name, const char* backend)
    {
        const CaseRun run(name,
                          {"control.maxSteps=15", fmt::format("solvers.p.backend={}", backend)},
                          Communicator::world());
        std::vector<double> numbers;
        for (const Measures& row : run.history())
            numbers.insert(numbers.end(), {row.volume, row.maxU, row.pMax, row.centroid[0]});
        return numbers;
    };
    for (const char* backend : {"petsc", "trilinos"})
    {
        const std::vector<double> first = history("dropOnSlope", backend);
        history("dropImpact", "petsc");
        BOOST_TEST(history("dropOnSlope", backend) == first);
    }
}
