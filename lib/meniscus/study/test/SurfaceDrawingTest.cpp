#include <meniscus/study/Golomb.hpp>
#include <meniscus/study/SurfaceDrawing.hpp>

#include <boost/test/unit_test.hpp>

using namespace meniscus;

BOOST_AUTO_TEST_CASE(aLargeSurfaceIsMergedToTheSizeAskedFor)
{
    constexpr int cells = 200;
    const Grid<3> grid{.cells = {cells, cells, 4}};
    const auto at = [](int i, int j) { return Point3D{double(i), double(j), 1.5}; };
    std::vector<Facet3D> facets;
    for (int j = 0; j < cells; ++j)
        for (int i = 0; i < cells; ++i)
            facets.push_back(
                {{i, j, 1}, {at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)}, 4});
    const auto bytesFor = [&](std::size_t most)
    { return lettersOf(SurfaceDrawing::of(grid, facets, most).words).size(); };
    BOOST_TEST(bytesFor(facets.size()) > 5 * facets.size());
    BOOST_TEST(bytesFor(facets.size()) < 15 * facets.size());
    BOOST_TEST(bytesFor(1000) > 5 * 500U);
    BOOST_TEST(bytesFor(1000) < 15 * 1000U);
}
