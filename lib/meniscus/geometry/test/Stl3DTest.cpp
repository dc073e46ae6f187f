#include "Shape3DChecks.hpp"
#include "StlFiles.hpp"

#include <meniscus/geometry/shapes3D/Bounds.hpp>

using namespace meniscus;
using namespace meniscus::testing;

namespace
{

struct Bodies
{
    std::string entry(const std::vector<Triangles>& bodies) const
    {
        return fmt::format(R"(shape stl; file "{}";)",
                           folder.write("file", asBinary(together(bodies), "")).string());
    }

    /// At scattered points and on a grid through the faces, at two scales. Returns the warnings.
    template <class Exact>
    std::string check(const std::vector<Triangles>& bodies, const Exact& exact,
                      double tolerance = 1e-12) const
    {
        std::vector<Place> points = scattered(-3, 3);
        for (int k = -6; k <= 6; ++k)
            for (int j = -6; j <= 6; ++j)
                for (int i = -6; i <= 6; ++i)
                    points.push_back({i / 2.0, j / 2.0, k / 2.0});
        std::shared_ptr<const Shape3D> shape;
        for (const double unit : {1e-6, 1.0})
        {
            shape = shape3D(entry(bodies) + fmt::format("scale {};", unit), unit);
            int wrong = 0;
            for (const Place& x : points)
                wrong += int(!(std::abs(shape->distance(unit * x) / unit - exact(x)) < tolerance));
            BOOST_TEST(wrong == 0);
        }
        return warningsOf(*shape);
    }

    static double toBlock(const Place& x) { return Bounds{{-2, -1, -1}, {2, 1, 1}}.distance(x); }

    const Triangles block = box(-2, -1, 2, 1);
    const Triangles core = moved(block, {0.5, 0.5, 0.5});
    TemporaryFolder folder;
};

} // namespace

BOOST_FIXTURE_TEST_CASE(aSurfaceGivesExactDistancesHoweverItFaces, Bodies)
{
    BOOST_TEST(check({block}, toBlock) == "");
    check({insideOut(block)}, toBlock);
    check({insideOut(block, 3)}, toBlock);
    check(
        {ball(5)}, [](const Place& x) { return norm(x) - 1; }, 1.1e-3);
    checkMayEnter(*shape3D(entry({ball(3)})), 1, 0.1);
}

BOOST_FIXTURE_TEST_CASE(bodiesThatMeetHaveNoWallBetweenThem, Bodies)
{
    BOOST_TEST(check({box(-2, -1, 0.7F, 1), box(-0.6F, -1, 2, 1)}, toBlock) == "");
    BOOST_TEST(check({box(-2, -1, 0, 1), box(0, -1, 2, 1)}, toBlock) == "");
    check({box(-2, -1, 0, 1), box(0, -1, 2, 0.3F), box(0, 0.3F, 2, 1)}, toBlock);
    check({box(-2, -1, 0, 1), box(1e-6F, -1, 2, 1)}, toBlock, 1e-6);
    check({block, block}, toBlock);

    // From the middle of a lens, the nearest wall is its rim.
    const auto pair = shape3D(
        entry({moved(ball(4), {1, 1, 1}, {-0.6F, 0, 0}), moved(ball(4), {1, 1, 1}, {0.6F, 0, 0})}));
    BOOST_TEST(std::abs(pair->distance({}) + 0.8) < 5e-3);
    BOOST_TEST(!pair->mayEnter({0.4, 0, 0}, 0.5));
}

BOOST_FIXTURE_TEST_CASE(aShellWithinAnotherIsACavityUnlessItFacesAlike, Bodies)
{
    const auto toHollow = [](const Place& x) { return std::max(toBlock(x), -toBlock(2 * x) / 2); };
    BOOST_TEST(check({block, insideOut(core)}, toHollow) == "");
    check({core, insideOut(block)}, toHollow);
    check({insideOut(block, 3), core}, toHollow);
    check({block, insideOut(core), moved(core, {0.5, 0.5, 0.5})},
          [&](const Place& x) { return std::min(toHollow(x), toBlock(4 * x) / 4); });
    BOOST_TEST(mentions(check({block, core}, toBlock), {"'file'", "faces the same way"}));
    BOOST_TEST(
        mentions(check({box(-2, -1, 1, 1), insideOut(box(0, -1, 2, 1))}, toBlock), {"inside out"}));
}

BOOST_FIXTURE_TEST_CASE(aSurfaceMustBeClosedButForRounding, Bodies)
{
    Triangles cracked = block;
    cracked[0][0][0] += 5e-7F;
    check({cracked}, toBlock, 1e-6);
    BOOST_TEST(mentions(refusalOf3D(entry({prism({{0, 0}, {1, 0}, {0, 1}})})),
                        {"text:1", "not a closed surface", "one triangle", "6 edges"}));
    BOOST_TEST(mentions(refusalOf3D(entry({{block[0]}, insideOut({block[0]})})), {"no volume"}));
    BOOST_TEST(mentions(refusalOf3D(entry({block}) + "z 0;"), {"'z' is for 2-D"}));
}
