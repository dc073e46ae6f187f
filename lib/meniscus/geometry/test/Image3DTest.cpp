#include "ImageFiles.hpp"
#include "Shape3DChecks.hpp"

using namespace meniscus;
using namespace meniscus::testing;
using std::numbers::pi;

namespace
{

constexpr int voxels = 40;

struct Stacks
{
    /// Raw voxels whose greys, from 0 to 1, are given at their centres. White is inside.
    template <class Grey>
    std::string entry(const Grey& grey) const
    {
        std::string bytes;
        for (int k = 0; k < voxels; ++k)
            for (int j = voxels - 1; j >= 0; --j)
                for (int i = 0; i < voxels; ++i)
                    bytes += char(
                        std::lround(255 * std::clamp(double(grey(Place{i + 0.5, j + 0.5, k + 0.5})),
                                                     0.0, 1.0)));
        return fmt::format(R"(shape image; file "{0}"; dimensions ({1} {1} {1}); inside white;)",
                           folder.write("raw", bytes).string(), voxels);
    }

    template <class Grey>
    std::shared_ptr<const Shape3D> shapeOf(const Grey& grey, double unit = 1) const
    {
        return shape3D(entry(grey), voxels * unit, voxels);
    }

    std::string tiffEntry(const std::vector<TiffPicture>& pages) const
    {
        return fmt::format(R"(shape image; file "{}";)",
                           folder.write("tiff", tiffOf(pages)).string());
    }

    TemporaryFolder folder;
};

/// The wall between a point inside and one outside.
Place wallBetween(const Shape3D& shape, Place inside, Place outside)
{
    for (int k = 0; k < 30; ++k)
    {
        const Place middle = (inside + outside) / 2;
        (shape.distance(middle) < 0 ? inside : outside) = middle;
    }
    return inside;
}

/// Checks the volume, the normals in degrees, and the slope.
void checkSphere(const Shape3D& shape, const Place& centre, double radius, double mostDegrees)
{
    double count = 0;
    double volume = 0;
    double squares = 0;
    double slope = 0;
    for (const Place& x : scattered(-1, 1, 4000))
        if (norm(x) < 1)
        {
            const Place wall = wallBetween(shape, centre, centre + 1.2 * radius * normalised(x));
            const Place gradient = gradientOf(shape, wall, 1e-4 * radius);
            ++count;
            volume += std::pow(norm(wall - centre) / radius, 3);
            squares += square(std::acos(dot(normalised(gradient), normalised(x))) * 180 / pi);
            slope += norm(gradient);
        }
    BOOST_TEST_MESSAGE(
        fmt::format("radius {:g}: volume {:.4f}, normals {:.2f} degrees, slope {:.3f}", radius,
                    volume / count, std::sqrt(squares / count), slope / count));
    BOOST_TEST(std::abs(volume / count - 1) < 0.005);
    BOOST_TEST(std::sqrt(squares / count) < mostDegrees);
    BOOST_TEST(std::abs(slope / count - 1) < 0.05);
}

} // namespace

BOOST_FIXTURE_TEST_CASE(aVoxelisedSphereIsSmoothAndKeepsItsVolume, Stacks)
{
    const Place centre{20.3, 19.6, 20.15};
    for (const auto& size : {std::pair(8.0, 1.0), {12, 1e-6}, {16, 1}})
    {
        const double radius = size.first;
        const double unit = size.second;
        const auto binary =
            shapeOf([&](const Place& x) { return norm(x - centre) < radius; }, unit);
        checkSphere(*binary, unit * centre, unit * radius, 2.5);
        checkMayEnter(*binary, voxels * unit, unit);
        const auto grey =
            shapeOf([&](const Place& x) { return 0.5 + radius - norm(x - centre); }, unit);
        checkSphere(*grey, unit * centre, unit * radius, 1.5);
    }
}

BOOST_FIXTURE_TEST_CASE(flatFacesStayInPlaceAndGoOnBeyondTheMesh, Stacks)
{
    for (const double height : {13.0, 13.25, 13.6})
    {
        const auto floor = shapeOf([&](const Place& x) { return 0.5 + height - x[1]; });
        for (const double x : {-3.0, 0.0, 17.3, 40.0})
            BOOST_TEST(std::abs(wallBetween(*floor, {x, 0, x}, {x, 40, x})[1] - height) < 0.02);
        BOOST_TEST(floor->distance({0, 0, 0}) < -4);
    }
    const auto block =
        shape3D(entry([](const Place&) { return 1; }) + "min (0 0 0.25); max (1 1 0.5);");
    BOOST_TEST(std::abs(block->distance({0, 1, 0.49}) + 0.01) < 1e-12);
    BOOST_TEST(std::abs(block->distance({0.5, 0.5, 0}) - 0.25) < 1e-12);
    checkMayEnter(*block, 1, 0.05);
}

BOOST_FIXTURE_TEST_CASE(thinPartsAndCornersSurviveSmoothing, Stacks)
{
    for (const double width : {1, 2, 3, 6})
        for (const int thinAxes : {1, 2, 3})
        {
            const auto holds = [&](const Place& x)
            {
                return std::all_of(x.components.begin(), x.components.begin() + thinAxes,
                                   [&](double c) { return c > 20 && c < 20 + width; });
            };
            const auto part = shapeOf(holds);
            int lost = 0;
            for (Place x : scattered(18, 28, 8000))
            {
                for (double& c : x.components)
                    c = std::floor(c) + 0.5;
                lost += int((part->distance(x) < 0) != holds(x));
            }
            BOOST_TEST(lost == 0, lost << " at width " << width << " along " << thinAxes);
            if (thinAxes == 1)
                BOOST_TEST(std::abs(wallBetween(*part, {20.5, 9, 9}, {9, 9, 9})[0] - 20) < 0.12);
        }
}

BOOST_FIXTURE_TEST_CASE(aPorousStackKeepsItsPorosity, Stacks)
{
    const auto holds = [](const Place& x)
    {
        return std::sin(0.71 * x[0]) * std::cos(0.63 * x[1]) +
                   std::sin(0.63 * x[1]) * std::cos(0.55 * x[2]) +
                   std::sin(0.55 * x[2]) * std::cos(0.71 * x[0]) <
               0.8;
    };
    const auto rock = shapeOf(holds);
    const std::vector<Place> points = scattered(0, voxels, 200'000);
    double excess = 0;
    for (const Place& x : points)
        excess += (int(rock->distance(x) < 0) - int(holds(x))) / double(points.size());
    BOOST_TEST_MESSAGE("the solid's share is off by " << excess);
    BOOST_TEST(std::abs(excess) < 0.003);
}

BOOST_FIXTURE_TEST_CASE(equalPagesGiveThePlanesWallsDrawnOut, Stacks)
{
    const TiffPicture disc{
        [](int i, int j, int) { return std::hypot(i - 8.2, j - 6.6) < 6 ? 0 : 255; }, 24, 24};
    const std::string text = tiffEntry({disc, disc, disc});
    const auto plane = Shape::read(Dictionary::parse(text), {1, {{0, 0}, {24, 24}}});
    const auto space = shape3D(text, 24, 24);
    for (const Place& x : scattered(0, 24))
        if (const double exact = plane->distance({x[0], x[1]}); std::abs(exact) < 0.5)
            BOOST_TEST(std::abs(space->distance(x) - exact) < 0.25);
}

BOOST_FIXTURE_TEST_CASE(pagesRunAlongZAndShareOneThreshold, Stacks)
{
    std::vector<TiffPicture> pages(24, {[](int, int, int) { return 90; }});
    std::fill_n(pages.begin(), 6, TiffPicture{[](int, int, int) { return 40; }});
    for (const char* keys : {"", "inside (40);", "inside (90); invert yes;", "threshold 0.255;"})
    {
        const auto slab = shape3D(tiffEntry(pages) + keys);
        BOOST_TEST(std::abs(wallBetween(*slab, {0.5, 0.5, 0}, {0.5, 0.5, 1})[2] - 0.25) < 1e-3);
        BOOST_TEST(warningsOf(*slab) == "");
    }
    BOOST_TEST(mentions(warningsOf(*shape3D(tiffEntry(pages) + "inside (40 7); invert yes;")),
                        {"label 7"}));
    BOOST_TEST(mentions(warningsOf(*shape3D(tiffEntry({pages[0]}))), {"only one page"}));
    BOOST_TEST(mentions(refusalOf3D(tiffEntry(pages) + "page 2;"), {"'page' is for 2-D"}));
    BOOST_TEST(mentions(refusalOf3D(tiffEntry(pages) + "min (0 0 1);"), {"must exceed"}));
    pages[2].width = 9;
    BOOST_TEST(mentions(refusalOf3D(tiffEntry(pages)), {"text:1", "page 3 has 9 x 20"}));
}

BOOST_FIXTURE_TEST_CASE(aHeadersSpacingOfPagesIsChecked, Stacks)
{
    const auto file =
        folder.write("a.mha", "NDims = 3\nDimSize = 2 2 2\nElementSpacing = 1 1 2\nElementType = "
                              "MET_UCHAR\nElementDataFile = LOCAL\naaaazzzz");
    const auto shape = shape3D(fmt::format(R"(shape image; file "{}";)", file.string()));
    BOOST_TEST(mentions(warningsOf(*shape), {"0.5 times as wide as deep"}));
    BOOST_TEST(mentions(ShapeNotes::of(*shape).facts.at(0), {"voxels of 0.5 x 0.5 x 0.5 m"}));
}

BOOST_FIXTURE_TEST_CASE(anImagesGradientIsContinuousBetweenVoxels, Stacks)
{
    const auto ball = shapeOf([](const Place& x) { return norm(x) < 25; });
    double jump = 0;
    for (Place x : scattered(0, voxels))
    {
        x[0] = std::round(x[0]);
        const Place aside = 1e-4 * Place::axis(0);
        jump = std::max(
            jump, norm(gradientOf(*ball, x + aside, 1e-5) - gradientOf(*ball, x - aside, 1e-5)));
    }
    BOOST_TEST(jump < 1e-3);
}
