#include "Meshes.hpp"

#include <meniscus/flow/fluids/FaceViscosity.hpp>

#include <boost/test/unit_test.hpp>

using namespace meniscus;

BOOST_AUTO_TEST_CASE(aFleckOfLiquidMakesNoStiffFaceInAGas)
{
    constexpr double share = 0.01;
    constexpr std::array viscosities{1.0, 1e-3};
    const Mesh<3> mesh(testing::unitGrid<3>(8), Communicator::self());
    BasicVolumeFraction<3> alpha(mesh, BasicVolumeFraction<3>::Cells::fluidParts);
    const Index fleck = mesh.layout().ownIndex({4, 4, 4}).value_or(0);
    alpha.field.data()[fleck] = share;
    alpha.field.updateHalo();
    BasicBand<3> band(alpha);
    band.find();
    BOOST_REQUIRE(band.at(fleck) != nullptr);

    // It lies against a face, so its plane takes the gas beyond for liquid.
    for (BasicInterfaceCell<3>& item : band)
        item.line = {Point3D::axis(0), share - 0.5};
    FaceField<3> mu(mesh);
    putPhasesInSeries(alpha, band, viscosities, mu);
    const double mean = std::lerp(viscosities[1], viscosities[0], share);
    for (const Index face : {fleck, fleck + 1})
    {
        BOOST_TEST(mu.at(0, face) >= viscosities[1] / 2);
        BOOST_TEST(mu.at(0, face) < 5 * mean);
    }
}
