#include "Shape3DChecks.hpp"

using namespace meniscus;
using namespace meniscus::testing;

BOOST_AUTO_TEST_CASE(analyticShapesGiveExactDistancesAtAnyScale)
{
    for (const double unit : {1.0, 1e-6})
    {
        const auto check = [&](const std::string& text, const Place& x, double exact)
        {
            const auto shape =
                shape3D(fmt::format(fmt::runtime(text), unit, 3 * unit, 4 * unit), unit);
            BOOST_TEST(std::abs(shape->distance(unit * x) / unit - exact) < 1e-13,
                       text << " for " << exact);
        };
        check("shape sphere; centre (0 0 {0}); radius {1};", {3, 0, 5}, 2);
        check("shape sphere; centre (0 0 {0}); radius {1}; invert yes;", {0, 0, 1}, 3);
        check("shape halfSpace; point (0 0 {0}); normal (0 3 4);", {7, 0, 0}, -0.8);
        const std::string box = "shape box; min (0 0 0); max ({0} {1} {2});";
        check(box, {0.5, 1, 3.75}, -0.25);
        check(box, {2, -2, 6}, 3);
        const std::string cylinder =
            "shape cylinder; point1 (0 0 0); point2 (0 {1} {2}); radius {0};";
        check(cylinder, {0.25, 1.5, 2}, -0.75);
        check(cylinder, {0, 0.3, 0.4}, -0.5);
        check(cylinder, {4, 5.4, 7.2}, 5);
    }
}

BOOST_AUTO_TEST_CASE(anExpressionGivesTheDistanceNearItsBoundary)
{
    for (const double side : {1.0, 1e-6})
    {
        const auto shapeOf = [&](const std::string& level)
        {
            return shape3D(fmt::format("shape expression; levelSet \"{}\";",
                                       fmt::format(fmt::runtime(level), side / 2)),
                           side);
        };
        const auto ball = shapeOf("x^2 + y^2 + z^2 - {0}^2");
        BOOST_TEST(std::abs(ball->distance(0.501 * side * Place{0.6, 0, 0.8}) / side - 0.001) <
                   2e-6);
        // Where the gradient vanishes.
        BOOST_TEST(ball->distance({}) / side < -0.1);
        BOOST_TEST(ball->distance({}) / side >= -0.5);
        const auto sheet = shapeOf("abs(z - {0}) - {0}/50");
        BOOST_TEST(std::abs(sheet->distance({0, 0, side / 2}) / side + 0.01) < 1e-10);
        const auto step = shapeOf("y < {0} ? -1 : 1");
        BOOST_TEST(std::abs(step->distance({0, 0.49 * side, 0}) / side + 0.01) < 1e-7);
        const auto root = shapeOf("sqrt(abs(y)) + 0*sqrt(x) - sqrt({0})");
        BOOST_TEST(std::abs(root->distance({0, 0.501 * side, 0}) / side - 0.001) < 2e-6);
        for (const auto& shape : {ball, sheet, step})
            checkMayEnter(*shape, side, side / 36);
    }
}

BOOST_AUTO_TEST_CASE(degenerate3DShapesAreRefused)
{
    for (const auto& [text, complaint] :
         {std::pair("sphere; radius 1;\ncentre (0 0);", "three components"),
          {"sphere; centre (0 0 0);\nradius 0;", "must be positive"},
          {"halfSpace; point (0 0 0);\nnormal (0 0 0);", "must not be zero"},
          {"cylinder; radius 1; point1 (1 2 3);\npoint2 (1 2 3);", "must differ"},
          {"box; min (0 0 1);\nmax (1 1 1);", "must exceed 'min'"},
          {"expression;\nlevelSet \"z - t\";", "must not depend on t"}})
        BOOST_TEST(mentions(refusalOf3D(std::string("shape ") + text), {"text:2", complaint}));
}

BOOST_AUTO_TEST_CASE(aShapeOfTheOtherDimensionNamesItsCounterpart)
{
    BOOST_TEST(mentions(refusalOf3D("shape circle;"), {"2-D shape", "'sphere'"}));
    BOOST_TEST(mentions(refusalOf3D("shape halfPlane;"), {"'halfSpace'"}));
    BOOST_TEST(mentions(refusalOf3D("shape polygon;"), {"'stl'"}));
    BOOST_TEST(mentions(errorOf([] { Shape::read(Dictionary::parse("shape sphere;"), {1}); }),
                        {"3-D shape", "'circle'"}));
}
