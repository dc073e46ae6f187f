#include "CapOnSlope.hpp"
#include "DampedWave.hpp"
#include "HeavyDrop.hpp"

#include <meniscus/study/ExactDrop.hpp>

#include <boost/test/unit_test.hpp>

using namespace meniscus;
using namespace meniscus::validation;
using std::numbers::pi;

namespace
{

std::pair<double, double> errorsOf(const CapOnSlope& cap, int cells)
{
    Overrides overrides = cap.overrides();
    overrides.insert(overrides.end(),
                     {"schemes.wetting=arc", fmt::format("mesh.cells=({0} {0})", cells)});
    return cap.curvatureErrors(CaseRun("dropOnIncline", overrides));
}

/// That of the case `slowPack`.
constexpr double spacing = 5e-6;

std::string inMetres(const Point& cells)
{
    return fmt::format("({} {})", spacing * cells[0], spacing * cells[1]);
}

/// Oil and water, with nothing to drive them.
CaseRun runInMirrors(const Point& cells, const std::string& solid, const std::string& oil,
                     int steps)
{
    return CaseRun("slowPack", {fmt::format("mesh={{size {}; cells ({} {});}}", inMetres(cells),
                                            cells[0], cells[1]),
                                "boundaries={\".*\" {type symmetry;}}", "solids={" + solid + "}",
                                "initial={oil {" + oil + "}}", "schemes.tension=explicit",
                                fmt::format("control={{endTime 1; maxSteps {};}}", steps)});
}

/// Of a post and a drop that meets it at the angle, in degrees.
double distanceBetweenCentres(double post, double drop, double angle)
{
    return std::sqrt(square(post) + square(drop) - 2 * post * drop * std::cos(angle * degree));
}

} // namespace

BOOST_AUTO_TEST_CASE(anExactCapHasItsCurvatureInEveryCell)
{
    for (int n = 0; n < 48; ++n)
        BOOST_TEST(errorsOf(CapOnSlope::circle(n), 128).first < 1e-9, "cap " << n);
}

BOOST_AUTO_TEST_CASE(curvatureAtAContactLineConvergesForAnEllipse)
{
    std::array<double, 2> largest{};
    for (int n = 1; n < 7; ++n)
        for (const int level : {0, 1})
            largest[level] = std::max(
                largest[level],
                errorsOf({20.0 + 20 * n, 17.0 * n, {1, 1.003}, 0.4, 0.3}, 128 << 2 * level).second);
    BOOST_TEST(largest[1] < largest[0] / 3);
}

BOOST_AUTO_TEST_CASE(dropsSettleIntoExactCaps)
{
    // At 45 degrees a lip can run away along the wall. At 170 the drop lifts off, and must land
    // again.
    for (const auto& [angle, radius] :
         {std::pair(30, 0.49), {45, 0.513}, {75, 0.5}, {135, 0.52}, {170, 0.47}})
    {
        const CaseRun run("sessileDrop", {"schemes.wetting=arc", fmt::format("theta={}", angle),
                                          fmt::format("initial.drop.radius={}", radius),
                                          "mesh={size (1.75 1); cells (56 32);}",
                                          "control={endTime 200; steadyTolerance 1e-8;}"});
        BOOST_TEST(run.radiusError(ExactDrop(pi * square(radius) / 2, angle).radius) < 2e-4, angle);
        BOOST_TEST(run.last().maxCa < 1e-6, angle);
        BOOST_TEST(run.largestDrift() < 1e-6);
        BOOST_TEST(run.boundsError() < 1e-10);
    }
}

BOOST_AUTO_TEST_CASE(aLineBesideAMirrorStaysAtRest)
{
    // In cells. The mirror halves both, and the line stands within two of it.
    constexpr double post = 6;
    constexpr double drop = 5.5;
    for (const double angle : {145, 152, 159})
        for (const double height : {8.1, 8.45, 8.8})
        {
            const Point seat{0, height + distanceBetweenCentres(post, drop, angle)};
            const CaseRun run = runInMirrors(
                {16, 32},
                fmt::format("post {{shape circle; centre {}; radius {}; contactAngle {};}}",
                            inMetres({0, height}), spacing * post, angle),
                fmt::format("shape circle; centre {}; radius {};", inMetres(seat), spacing * drop),
                20);
            BOOST_TEST(run.largestCa(0, 1) < 1e-4, angle << ", " << height);
        }
}

BOOST_AUTO_TEST_CASE(twoLinesBackToBackLeaveEachOtherAlone)
{
    // In cells. The lines are about 1.5 apart.
    constexpr double post = 5.3;
    constexpr double drop = 5;
    for (int k = 0; k < 14; ++k)
    {
        const double angle = 160 + 2 * (k % 3);
        const Point centre{18.1, 18.2};
        const Point seat =
            centre + rotated({distanceBetweenCentres(post, drop, angle), 0}, 0.45 * k);
        const CaseRun run = runInMirrors(
            {36, 36},
            fmt::format("post {{shape circle; centre {}; radius {}; contactAngle {};}}",
                        inMetres(centre), spacing * post, angle),
            fmt::format("shape circle; centre {}; radius {};", inMetres(seat), spacing * drop), 60);
        BOOST_TEST(run.largestCa(0.8, 1) < 2e-5, k);
    }
}

BOOST_AUTO_TEST_CASE(aFilmInCutCellsDrainsWithoutSwinging)
{
    for (const double slope : {0.1, 0.14})
    {
        const CaseRun run = runInMirrors(
            {12, 16},
            fmt::format("wall {{shape halfPlane; point {}; normal (-1 {}); contactAngle 37;}}",
                        inMetres({8.7, 16}), -slope),
            fmt::format("shape halfPlane; point {}; normal (-1 -0.05);", inMetres({8.3, 16})),
            2500);
        BOOST_TEST(run.largestCa(0.9, 1) < 1e-6, slope);
    }
}

BOOST_AUTO_TEST_CASE(aCarriedDropStirsNothing)
{
    // Of 5.8 and 4.3 cells a radius.
    for (const char* cells : {"mesh.cells=(64 64)", "mesh.cells=(48 48)"})
    {
        const CaseRun run("translatingDrop",
                          {"schemes.wetting=arc", "Ca=1e-3", cells, "control={endTime 3e-4;}"});
        BOOST_TEST(run.largestCa(0, 1) < 1.0001e-3);
    }
}

BOOST_AUTO_TEST_CASE(aSlowSmallDropStaysRound)
{
    // On this path, the blended heights alone let rounding errors grow to ten times the stream.
    const CaseRun run("translatingDrop",
                      {"schemes.wetting=arc", "Ca=3e-6", "L=0.15e-3", "mesh.cells=(24 24)",
                       "solids={}", R"(boundaries={".*" {type periodic;}})",
                       "initial.drop.centre=(0.5e-4 0.513e-4)", "control={endTime 0.015;}"});
    BOOST_TEST(run.largestCa(0, 1) < 3.003e-6);
}

BOOST_AUTO_TEST_CASE(aPuddleFiveCellsDeepComesToRest)
{
    const CaseRun run("sessileDrop", {"schemes.wetting=arc", "theta=60", "air.rho=0.5", "g=(0 -8)",
                                      "mesh={size (1.75 0.625); cells (56 20);}"});
    BOOST_TEST(run.last().maxCa < 1e-5);
    BOOST_TEST(std::abs(run.contactPoint(0)[0] / HeavyDrop(pi / 16, 60, std::sqrt(0.025)).halfBase -
                        1) < 1e-2);
}

BOOST_AUTO_TEST_CASE(aMeniscusMovesAtASteadyPressure)
{
    // The second is so viscous that the receding phase leaves traces in the cells behind the line.
    const std::pair<Overrides, double> channels[] = {
        {{"control.endTime=0.005"}, 1e-3},
        {{"oil.mu=0.0792", "water.mu=0.0792", "G=112.8", "A=379600", "control.endTime=0.011"},
         7e-3}};
    for (auto [overrides, most] : channels)
    {
        overrides.emplace_back("schemes.wetting=arc");
        const CaseRun run("inclinedChannel", overrides);
        const auto late = std::span(run.history()).subspan(run.history().size() / 3);
        const auto [least, highest] =
            std::ranges::minmax(late, {}, [](const Measures& m) { return m.pMax - m.pMin; });
        BOOST_TEST((highest.pMax - highest.pMin - least.pMax + least.pMin) / 644 < 4 * most);
    }
}

BOOST_AUTO_TEST_CASE(referenceSolutionsHaveTheirLimits)
{
    const ExactDrop cap(2, 130);
    BOOST_TEST(std::abs(HeavyDrop(1, 130, 1e5).halfBase / cap.halfBase - 1) < 1e-8);
    BOOST_TEST(std::abs(HeavyDrop(1, 100, 0.15).height / (0.3 * std::sin(50 * degree)) - 1) < 1e-6);
    BOOST_TEST(std::abs(DampedWave(0.7, 11)(0) - 1) < 1e-12);
    BOOST_TEST(std::abs(DampedWave(1e-12, 11)(1) - std::cos(11)) < 1e-5);
}

BOOST_AUTO_TEST_CASE(gravityFlattensADropAsYoungAndLaplaceSay)
{
    const CaseRun run("sessileDrop", {"schemes.wetting=arc", "theta=110", "air.rho=0.5", "g=(0 -4)",
                                      "mesh={size (1.25 0.75); cells (40 24);}"});
    BOOST_TEST(std::abs(run.contactPoint(0)[0] / HeavyDrop(pi / 16, 110, std::sqrt(0.05)).halfBase -
                        1) < 2e-3);
}
