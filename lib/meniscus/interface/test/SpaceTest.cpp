// What needs no cut of a cell works in three dimensions.

#include "Meshes.hpp"

#include <meniscus/fv/fvc.hpp>

#include <meniscus/interface/Advection.hpp>
#include <meniscus/interface/BandValues.hpp>
#include <meniscus/interface/CourantRate.hpp>
#include <meniscus/interface/HeightColumns.hpp>

#include <boost/test/unit_test.hpp>

using namespace meniscus;
using namespace meniscus::testing;
using boost::unit_test::label;

namespace
{

using Alpha = BasicVolumeFraction<3>;
using Columns = HeightColumns<3>;

constexpr int cells = 16;

/// A cube of eight patches, with the first phase's share given by the position in cells.
struct Box
{
    template <class Share>
    Box(bool isPeriodic, const Share& share)
        : mesh(gridOf(isPeriodic), Communicator::world()), alpha(mesh, Alpha::Cells::fluidParts),
          band(alpha)
    {
        mesh.forEachCell([&](Index cell) { alpha.field.data()[cell] = share(positionOf(cell)); });
        alpha.field.updateHalo();
        band.find();
    }

    static Grid<3> gridOf(bool isPeriodic)
    {
        Grid<3> grid = unitGrid<3>(cells, cells / 2);
        grid.periodic.fill(isPeriodic);
        return grid;
    }

    Vector<3> positionOf(Index cell) const
    {
        return mesh.wrappedCentre(cell) / mesh.metricAt(cell).spacing;
    }

    Mesh<3> mesh;
    Alpha alpha;
    BasicBand<3> band;
};

/// A ball whose edge is one cell thick.
double ball(const Vector<3>& x)
{
    return std::clamp(5.5 - norm(x - Vector<3>{8.2, 7.7, 8.1}), 0.0, 1.0);
}

/// Hands on a cell's phases as they are mixed in it.
struct Upwind final : FluxScheme<3>
{
    double shareOf(const BasicStrip<3>& /*strip*/, const BasicInterfaceCell<3>& donor,
                   const Alpha& alpha) const override
    {
        return alpha[donor.cell];
    }
};

} // namespace

BOOST_AUTO_TEST_CASE(theBandOfASphereIsItsShell, *label("parallel"))
{
    const Box box(false, ball);
    BasicBandValues<3> values(box.mesh);
    values.set(box.band, [&](const auto& item) { return std::optional(box.alpha[item.cell]); });
    int wrong = 0;
    box.mesh.forEachCell(
        [&](Index cell)
        {
            int expected = 0;
            for (const Coordinates<3>& steps : Cube<3>::block)
                expected += int(box.alpha.holdsInterface(cell + box.mesh.layout().shift(steps)));
            box.band.forEachAround(cell,
                                   [&](const auto& near, const Vector<3>& centre)
                                   {
                                       --expected;
                                       const double share = ball(box.positionOf(cell) + centre);
                                       wrong += int(values[near.cell] != share);
                                   });
            wrong += int(expected != 0);
        });
    BOOST_TEST(wrong == 0);

    const double own = double(std::ranges::count(box.band, true, &BasicInterfaceCell<3>::isOwn));
    BOOST_TEST(std::abs(box.mesh.ranks().sum(own) / (4 * std::numbers::pi * 25) - 1) < 0.1);
}

BOOST_AUTO_TEST_CASE(columnsFindAPlaneAlongEachAxis, *label("parallel"))
{
    for (int d = 0; d < 3; ++d)
    {
        // It stays within one layer of cells, so a cell's share is its height at the centre.
        const Vector<3> slope =
            0.01 * Vector<3>::axis((d + 1) % 3) + 0.03 * Vector<3>::axis((d + 2) % 3);
        const auto height = [&](const Vector<3>& x) { return 7.2 + dot(slope, x); };
        const Box box(false, [&](const Vector<3>& x)
                      { return std::clamp(height(x) - x[d] + 0.5, 0.0, 1.0); });
        const Columns columns(box.alpha, std::vector(Cube<3>::sides, Columns::Wall::blocks));
        const auto upward = BasicUpward<3>::nearest(Vector<3>::axis(d) - slope);
        BOOST_TEST(upward.d == d);
        for (const auto& item : box.band)
        {
            if (!item.isOwn)
                continue;
            const Vector<3> x = box.positionOf(item.cell) + upward.across(0) - upward.across(1);
            const auto column = columns.column(item.cell, upward, {1, -1});
            const auto [least, most] = std::ranges::minmax(x.components);
            BOOST_TEST(column.has_value() == (least > 0 && most < cells));
            if (column)
                BOOST_TEST(std::abs(x[d] + column->height - height(x)) < 1e-12);
        }
    }
}

BOOST_AUTO_TEST_CASE(sweepsCarryASphereAlongAllThreeAxes, *label("parallel"))
{
    Box box(true, ball);
    const Upwind scheme;
    BasicAdvection<3> advection(box.alpha, box.band, scheme, {}, {});
    const Vector<3> velocity{1, -1, 1};
    FaceField<3> phi(box.mesh);
    phi = velocity * fvc::area(box.mesh);
    BOOST_TEST(courantRate(phi) == 3 * cells);

    // Upwinding is exact for sweeps of one whole cell.
    constexpr int steps = 5;
    for (int step = 0; step < steps; ++step)
    {
        for (int d = 0; d < 3; ++d)
        {
            advection.forgetChanges();
            advection.sweep(d, phi, 1 / box.mesh.finest().faceArea);
            box.band.find(advection.changes());
        }
        advection.finishStep();
    }
    double largest = 0;
    box.mesh.forEachCell(
        [&](Index cell)
        {
            Vector<3> start = box.positionOf(cell) - steps * velocity;
            for (double& along : start.components)
                along = std::fmod(along + cells, cells);
            largest = std::max(largest, std::abs(box.alpha[cell] - ball(start)));
        });
    BOOST_TEST(largest < 1e-12);
}
