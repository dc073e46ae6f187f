#include "CaseRun.hpp"

#include <meniscus/flow/IncompressibleFlow.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;

namespace
{

Overrides withLevels(Overrides overrides, int levels)
{
    overrides.push_back(fmt::format("mesh.adapt={{levels {};}}", levels));
    return overrides;
}

int regridsOf(const CaseRun& run)
{
    int count = 0;
    for (std::size_t row = 1; row < run.history().size(); ++row)
        count += run.column("cells", row) != run.column("cells", row - 1) ? 1 : 0;
    return count;
}

double shareOfCells(const CaseRun& run)
{
    return run.column("cells") / run.mesh().grid().cellCount();
}

} // namespace

BOOST_AUTO_TEST_CASE(aDropAtRestAndAPoolAreExactOnLevels, *label("parallel"))
{
    const CaseRun drop(
        "freeDrop",
        withLevels({"mesh.size=(4 4)", "mesh.cells=(128 128)", "control.maxSteps=60"}, 3),
        Communicator::world());
    BOOST_TEST(drop.largestCa(0, 1) < 1e-9);
    BOOST_TEST(shareOfCells(drop) < 0.25);

    const CaseRun pool("pool", withLevels({"mesh.cells=(128 128)", "control.maxSteps=40"}, 3),
                       Communicator::world());
    // The first step shows the solver's residual, in proportion to its length.
    BOOST_TEST(pool.largestCa(0, 1) < 2e-12);
    BOOST_TEST(pool.largestCa(0.5, 1) < 1e-13);
    BOOST_TEST(shareOfCells(pool) < 0.6);
    BOOST_TEST(pool.column("deep.p") - pool.column("high.p") ==
                   9.81 * (1000 * 0.00337 + 1.2 * 0.00463),
               boost::test_tools::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(aUniformStreamAndADropsVolumeOutlastRegrids, *label("parallel"))
{
    const CaseRun run("freeDrop",
                      withLevels({"mesh.size=(3 3)", "mesh.cells=(96 96)", "sigma=0",
                                  "air.rho=0.001", "boundaries={\".*\" {type periodic;}}",
                                  "initial.drop={shape circle; centre (1 1); radius 0.2;}",
                                  "initial.U=(30 17)", "control={endTime 1; maxSteps 400;}"},
                                 3),
                      Communicator::world());
    BOOST_TEST(regridsOf(run) >= 5);
    BOOST_TEST(shareOfCells(run) < 0.6);
    BOOST_TEST(largestMagnitude(run.simulation().find<IncompressibleFlow>()->U - Point{30, 17}) <
               1e-9);
    BOOST_TEST(run.largestDrift() < 1e-11);
}

BOOST_AUTO_TEST_CASE(aSplashOnLevelsIsThatOfTheFinestGrid, *label("parallel"))
{
    const Overrides overrides{"control.endTime=6e-4"};
    const CaseRun uniform("splash", overrides, Communicator::world());
    const CaseRun adaptive("splash", withLevels(overrides, 3), Communicator::world());
    BOOST_TEST(shareOfCells(adaptive) < 0.7);
    BOOST_TEST(adaptive.largestDrift() < 1e-9);
    BOOST_TEST(adaptive.last().centroid[1] == uniform.last().centroid[1],
               boost::test_tools::tolerance(1e-3));
    BOOST_TEST(adaptive.contactPoint(adaptive.contactLines().size() - 1)[0] ==
                   uniform.contactPoint(uniform.contactLines().size() - 1)[0],
               boost::test_tools::tolerance(5e-3));
}

BOOST_AUTO_TEST_CASE(everyWettingModelWorksOnLevels)
{
    for (const auto& [model, strategy] : catalogue().at(std::string(WettingModel::family)))
    {
        BOOST_TEST_INFO_SCOPE(model);
        const bool isOnSolid = factoryOf<WettingModel>(strategy).worksOnSolids;
        const std::string name = isOnSolid ? "dropOnCylinder" : "sessileDrop";
        const Overrides overrides{"theta=60", "schemes.wetting=" + model, "control.maxSteps=30"};
        const CaseRun uniform(name, overrides);
        const CaseRun adaptive(name, withLevels(overrides, 2));
        BOOST_TEST(shareOfCells(adaptive) < 1);
        BOOST_TEST(norm(adaptive.contactPoint(0) - uniform.contactPoint(0)) <
                   0.02 * uniform.mesh().spacing());
    }
}

BOOST_AUTO_TEST_CASE(implicitStepsWorkOnLevels, *label("parallel"))
{
    const Overrides overrides{"theta=60", "schemes={wetting arc; tension implicit;}",
                              "control={endTime 100; maxSteps 12;}"};
    const CaseRun uniform("sessileDrop", overrides, Communicator::world());
    const CaseRun adaptive("sessileDrop", withLevels(overrides, 2), Communicator::world());
    BOOST_TEST(adaptive.simulation().implicitSteps() == 12);
    BOOST_TEST(norm(adaptive.contactPoint(0) - uniform.contactPoint(0)) < 1e-5);
}

BOOST_AUTO_TEST_CASE(aRegionIsKeptFineAndTooManyLevelsAreWarnedOf)
{
    const CaseRun run(
        "freeDrop", {"mesh.size=(8 8)", "mesh.cells=(256 256)", "control.maxSteps=3",
                     "mesh.adapt={levels 9; regions {far {shape circle; centre (6 6); radius 0.3; "
                     "level 8;}}}"});
    const Layout<2>& layout = run.mesh().layout();
    BOOST_TEST(run.mesh().grid().levels == 6);
    BOOST_TEST(run.warnings().find("allow only 6") != std::string::npos);
    BOOST_TEST(layout.coarsenessOf(layout.ownCellOver({192, 192}).value_or(0)) == 1);
    BOOST_TEST(layout.coarsenessOf(layout.ownCellOver({250, 5}).value_or(0)) > 2);
}
