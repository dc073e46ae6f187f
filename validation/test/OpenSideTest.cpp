// Menisci that reach a `pressure` side.

#include "CaseRun.hpp"

#include <boost/math/tools/roots.hpp>
#include <boost/test/unit_test.hpp>

using namespace meniscus;
using namespace meniscus::validation;
using boost::test_tools::tolerance;
using boost::unit_test::label;

namespace
{

constexpr double width = 4e-4;
constexpr double height = 3e-4;
constexpr double sigma = 0.07;

/// Below a circle through the cup's two edges, with this much air above it.
double suctionUnder(double air)
{
    const auto excess = [air](double turn)
    { return square(width / 2 / std::sin(turn)) * (turn - std::sin(2 * turn) / 2) - air; };
    const double turn = boost::math::tools::bisect(excess, 1e-3, 90 * degree,
                                                   boost::math::tools::eps_tolerance<double>(40))
                            .first;
    return sigma * std::sin(turn) / (width / 2);
}

} // namespace

BOOST_AUTO_TEST_CASE(aMeniscusIsPinnedAtTheRimOfACup, *label("parallel"))
{
    for (const char* variant : {"schemes.tension=explicit", "schemes.tension=implicit"})
    {
        BOOST_TEST_INFO_SCOPE(variant);
        const CaseRun run("cup", {variant}, Communicator::world());
        BOOST_TEST(run.last().volume == width * 2.5e-4, tolerance(1e-3));
        BOOST_TEST(run.last().maxCa < 1e-5);
        BOOST_TEST(-run.last().pMin == suctionUnder(width * height - run.last().volume),
                   tolerance(2e-3));
        BOOST_REQUIRE(run.contactLines().size() == 2);
        BOOST_TEST(run.contactPoint(0)[1] == height, tolerance(1e-9));
    }
}

BOOST_AUTO_TEST_CASE(aRimPinsInThreeDimensionsToo)
{
    // A quarter of a round cup.
    constexpr double radius = 1.83e-4;
    const CaseRun run(
        "cup",
        {"mesh={size (2e-4 1e-4 2e-4); cells (16 8 16);}", "boundaries.left={type symmetry;}",
         "boundaries.back={type symmetry;}", "boundaries.front={type wall;}",
         R"x(solids={cup {shape expression; levelSet "1.83e-4 - sqrt(x^2 + z^2)"; contactAngle 40;}})x",
         "initial.fill={shape halfSpace; point (0 0.7e-4 0); normal (0 1 0);}"});
    BOOST_TEST(run.last().maxCa < 1e-4);
    BOOST_TEST(run.last().volume == run.history().front().volume, tolerance(1e-4));
    // A cap of air of this depth has the volume, and the line may stand half a cell lower.
    constexpr double depth = 5.81e-5;
    const double suction = 4 * sigma * depth / (square(radius) + square(depth));
    BOOST_TEST((-run.last().pMin < suction && -run.last().pMin > 0.8 * suction));
}

BOOST_AUTO_TEST_CASE(aTubeShorterThanTheRiseFillsAndRests, *label("parallel"))
{
    // The water overshoots through the top, and the air must come back in as one meniscus.
    for (const auto& [viscosity, endTime] : {std::pair("water.mu=5e-3", "control.endTime=6e-3"),
                                             {"water.mu=3e-3", "control.endTime=8e-3"}})
    {
        BOOST_TEST_INFO_SCOPE(viscosity);
        const CaseRun run("cup",
                          {"mesh={size (1e-4 4e-4); cells (12 48);}", viscosity, "g=(0 -981)",
                           "boundaries.left={type axis;}", endTime,
                           "boundaries.bottom={type pressure; p 100; phase water;}"},
                          Communicator::world());
        BOOST_TEST(run.last().maxCa < 1e-5);
        BOOST_REQUIRE(run.contactLines().size() == 1);
        BOOST_TEST(run.contactPoint(0)[1] == 4e-4, tolerance(1e-9));
        const double suction = 998 * 981 * 4e-4 - 100;
        BOOST_TEST(2 * sigma * std::cos(run.contactLines()[0].angle) / 1e-4 == suction,
                   tolerance(0.03));
    }
}

BOOST_AUTO_TEST_CASE(aFlatInterfaceThatStartsAcrossASideStays, *label("parallel"))
{
    const CaseRun run("cup",
                      {"boundaries.bottom={type symmetry;}", "control.maxSteps=50",
                       "initial.fill={shape halfPlane; point (2.1e-4 0); normal (1 0);}"},
                      Communicator::world());
    BOOST_TEST(run.largestCa(0, 1) < 1e-12);
}

BOOST_AUTO_TEST_CASE(aDropThatIsDrivenOutLeaves)
{
    const Overrides drop{"initial.fill={shape circle; centre (0 2e-4); radius 0.7e-4;}",
                         "boundaries.left={type wall; contactAngle 60; slip free;}",
                         "boundaries.bottom={type pressure; p 0;}", "air={rho 800; mu 0.01;}"};
    for (const char* drive :
         {"boundaries.bottom.p=600", "g=(0 2e3)", "boundaries.bottom={type velocity; U (0 0.3);}"})
    {
        Overrides overrides = drop;
        overrides.emplace_back(drive);
        const CaseRun run("cup", overrides);
        BOOST_TEST(run.last().volume < 1e-3 * run.history().front().volume, drive);
    }
    BOOST_CHECK_THROW(CaseRun("cup", {"boundaries.top.rim=perhaps"}), InputError);
    BOOST_CHECK_THROW(CaseRun("cup", {"boundaries.top.rim=yes", "schemes.wetting=IVHF"}),
                      InputError);
}
