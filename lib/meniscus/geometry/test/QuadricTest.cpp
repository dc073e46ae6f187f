#include <meniscus/geometry/space/SpaceGeometry.hpp>

#include <boost/test/unit_test.hpp>

#include <numbers>
#include <random>

using namespace meniscus;

namespace
{

constexpr double pi = std::numbers::pi;
const Polyhedron& cube = Polyhedron::unitCube();

/// Directions of all kinds: any, nearly along a face, and exactly along one or two.
std::vector<Point3D> directions()
{
    std::mt19937 dice(1);
    std::normal_distribution<double> any;
    std::vector<Point3D> all;
    for (const Point3D& scale :
         {Point3D{1, 1, 1}, {1, 1e-9, 1}, {1e-7, 1e-3, 1}, {0, 1, 1}, {0, 1, 0}})
        for (int k = 0; k < 40; ++k)
            all.push_back(normalised(
                Point3D{scale[0] * any(dice), scale[1] * any(dice), scale[2] * any(dice)}));
    return all;
}

/// The volume that a surface encloses, cell by cell. `at(x)` gives it near a point.
template <class Surface>
double enclosed(int reach, const Surface& at)
{
    double volume = 0;
    for (int k = 0; k < 8 * reach * reach * reach; ++k)
    {
        Point3D centre;
        for (int d = 0, rest = k; d < 3; ++d, rest /= 2 * reach)
            centre[d] = rest % (2 * reach) - reach;
        Quadric surface = at(centre);
        surface.point += -centre;
        volume += norm(surface.point) < 1                  ? cut(cube, surface).volume
                  : dot(surface.point, surface.normal) > 0 ? 1
                                                           : 0;
    }
    return volume;
}

} // namespace

BOOST_AUTO_TEST_CASE(threeWaysToCutACubeByAPlaneAgree)
{
    for (const Point3D& normal : directions())
        for (const double share : {1e-9, 1e-3, 0.04, 0.2, 0.37, 0.5, 0.8, 0.999})
        {
            const Flat<3> flat = cubeFlatHolding(share, normal);
            BOOST_CHECK_SMALL(boxShareInside(flat) - share, 1e-13);
            BOOST_CHECK_SMALL(cube.clipped(flat).volume() - share, 1e-13);
            const QuadricCut found = cut(cube, {flat.offset * normal, normal});
            BOOST_CHECK_SMALL(found.volume - share, 1e-13);
            if (share < 1e-6)
                continue;
            BOOST_CHECK_SMALL(found.area - dot(areaVectorOf(cube.section(flat)), normal), 1e-9);
            BOOST_CHECK_SMALL(norm(found.middle - centroidOf(cube.section(flat))), 1e-9);
        }
}

BOOST_AUTO_TEST_CASE(aPlaneHoldsItsShareOfACutCell)
{
    const Polyhedron cell = cube.clipped({normalised(Point3D{1, 2, -3}), 0.1})
                                .clipped({normalised(Point3D{-2, 1, 0}), 0.2});
    for (const Point3D& normal : directions())
        for (const double share : {1e-4, 0.3, 0.97})
            BOOST_CHECK_SMALL(cell.clipped(Geometry<3>::flatHolding(cell, share, normal)).volume() -
                                  share * cell.volume(),
                              1e-10);
}

BOOST_AUTO_TEST_CASE(aCapThatMeetsNoEdgeHasItsVolume)
{
    for (const double height : {1e-3, 5e-3, 1e-2})
    {
        const double curvature = 0.1;
        const Quadric surface{{0.03, -0.02, height - 0.5}, {0, 0, 1}, Tensor::isotropic(curvature)};
        const QuadricCut found = cut(cube, surface);
        BOOST_CHECK_SMALL(found.volume - pi * square(height) / curvature, 1e-7);
        BOOST_CHECK_SMALL(norm(found.middle - surface.point), 1e-3);
        const Quadric lowered{surface.point - 0.3 * surface.normal, surface.normal, surface.bend};
        BOOST_CHECK_CLOSE(cutHolding(cube, lowered, found.volume, 1e-6).shift, 0.3, 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(theCellsOfASphereAddUpToItsVolume)
{
    for (const Point3D& centre : {Point3D{}, {0.5, 0.5, 0.5}, {0.13, -0.4, 0.27}})
    {
        const double radius = 16;
        const double volume = enclosed(
            18,
            [&](const Point3D& x)
            {
                const Point3D normal = normalised(x - centre + Point3D{1e-9, 0, 0});
                return Quadric{centre + radius * normal, normal, Tensor::isotropic(1 / radius)};
            });
        BOOST_CHECK_SMALL(volume / (4 * pi / 3 * std::pow(radius, 3)) - 1, 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(aQuadricIsExactForSpheresAndCylinders)
{
    const Point3D axis = normalised(Point3D{1, 2, 2});
    const Point3D x{3, -4, 1};
    for (const Tensor& form : {Tensor::isotropic(1), Tensor::isotropic(1).across(axis)})
    {
        const auto level = [&](const Point3D& at) { return dot(at, form * at) - 25; };
        const Quadric surface = Quadric::near(x, level(x), 2 * (form * x), 2 * form, 1);
        BOOST_CHECK_CLOSE(surface.curvature(), (form.trace() - 1) / 5, 1e-10);
        for (const Point3D& at : directions())
            BOOST_CHECK_SMALL(surface.level(7 * at) - level(7 * at) / 10, 1e-13);
    }
}
