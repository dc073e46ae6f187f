#include "CaseRun.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::validation;
using boost::unit_test::label;
using std::numbers::pi;

BOOST_AUTO_TEST_CASE(aPipeCarriesPoiseuillesFlux, *label("parallel"))
{
    for (const double radius : {1.0, 0.83})
        for (const double slip : {0.0, 0.1})
        {
            const std::string keys = slip > 0 ? fmt::format("slip {};", slip) : "";
            Overrides overrides{
                "mesh={size (1 0.5); cells (32 16);}", "control.endTime=4",
                fmt::format(
                    "boundaries={{left {{type axis;}} right {{type wall; {}}} bottom {{type "
                    "pressure; p 0.5;}} top {{type pressure;}}}}",
                    keys)};
            if (radius < 1)
                overrides.push_back(
                    fmt::format("solids.pipe={{shape halfPlane; point ({} 0); normal (-1 0); {}}}",
                                radius, keys));
            const CaseRun run("discPack", overrides, Communicator::world());
            const double flux = pi / 8 * std::pow(radius, 3) * (radius + 4 * slip);
            BOOST_TEST(std::abs(run.column("top.flux") / flux - 1) < 3e-3);
            if (radius < 1)
                BOOST_TEST(std::abs(run.column("pipe.Fy") / (0.5 * pi * square(radius)) - 1) <
                           5e-3);
        }
}

BOOST_AUTO_TEST_CASE(aSphereFeelsStokesDrag, *label("parallel"))
{
    // The sides have Stokes's flow past a sphere of radius 1.
    const std::string r = "sqrt(x^2 + y^2)";
    const std::string stream = fmt::format(
        R"x({{type velocity; U ("0.75*x*y*({0}^-5 - {0}^-3)" "1 - 0.75/{0} - 0.25/{0}^3 + 0.75*y^2*({0}^-5 - {0}^-3)");}})x",
        r);
    const CaseRun run(
        "discPack",
        {"mesh={origin (0 -2.53); size (2.5 5); cells (40 80);}", "oil.rho=1e-3",
         "control.endTime=0.01",
         fmt::format(R"(boundaries={{left {{type axis;}} "right|top|bottom" {}}})", stream),
         "solids.ball={shape circle; centre (0 0); radius 1;}"},
        Communicator::world());
    BOOST_TEST(std::abs(run.column("ball.Fy") / (6 * pi) - 1) < 0.02);
    BOOST_TEST(run.column("ball.Fx") == 0);
}

BOOST_AUTO_TEST_CASE(aRoundDropSettlesToItsSphericalCap, *label("parallel"))
{
    for (const double angle : {40.0, 140.0})
    {
        const CaseRun run("roundDrop", {fmt::format("theta={}", angle), "control.endTime=60"},
                          Communicator::world());
        const double cosine = std::cos(angle * degree);
        const double radius = 0.5 * std::cbrt(2 / (2 - 3 * cosine + std::pow(cosine, 3)));
        BOOST_TEST(run.radiusError(radius / 2) < 2e-3);
        BOOST_TEST(std::abs((run.last().pMax - run.last().pMin) * radius / 0.2 - 1) < 5e-3);
        BOOST_TEST(run.largestDrift() < 1e-6);
    }
}
