#include "../../../lib/meniscus/foam/test/FoamCase.hpp"
#include "ResumingShell.hpp"

using namespace meniscus::testing;

namespace
{

/// A drop of water is thrown along a floor, against a grain.
struct Space : ResumingShell
{
    Space()
    {
        folder.write("caseDict", R"(
            mesh { size (4e-3 2e-3 2e-3); cells (24 12 12); }
            phases (water air);
            water { rho 998; mu 1e-3; }
            air { rho 1.2; mu 1.8e-5; }
            sigma 0.072;
            g (0 -9.81 0);
            boundaries
            {
                "left|right|back|front" { type wall; }
                bottom { type wall; contactAngle { type hysteresis; advancing 100; receding 60; } }
                top { type pressure; }
            }
            solids
            {
                grain { shape sphere; centre (1.8e-3 1e-4 0.9e-3); radius 5e-4;
                        contactAngle { type hysteresis; advancing 80; receding 50; } }
            }
            initial { drop { shape sphere; centre (1.1e-3 0 1e-3); radius 7e-4; U (0.05 0 0.01); } }
            probes { inDrop (1e-3 3e-4 1e-3); }
            control { endTime 1; writeInterval 1e-3; })");
    }

    std::vector<std::string> columnsOf(const std::string& file) const
    {
        const std::string text = folder.read("results/" + file);
        std::vector<std::string> names;
        boost::split(names, text.substr(0, text.find('\n')), boost::is_any_of(","));
        return names;
    }
};

/// The box is longer, so that coarse cells have room.
const std::string withLevels =
    " --set 'mesh={size (12e-3 2e-3 2e-3); cells (72 12 12); adapt {levels 1; tolerance 0.1;}}'";

} // namespace

BOOST_FIXTURE_TEST_CASE(aResumed3DRunEqualsAnUnbrokenOneBitForBit, Space)
{
    checkResumes("run .");
    checkResumes("run ." + withLevels);
    BOOST_TEST(last("cells", "whole") < 72 * 12 * 12);
}

BOOST_FIXTURE_TEST_CASE(twoRanksAgreeWithOneIn3D, Space)
{
    for (const std::string& mesh : {std::string(), withLevels})
    {
        const std::string run = "run . --overwrite --set control.maxSteps=20 "
                                "--set solvers.p.tolerance=1e-10 --set solvers.U.tolerance=1e-10" +
                                mesh;
        BOOST_TEST((*this)(run + " -o one") == 0, output);
        BOOST_TEST((*this)(run + " -o two", twoRanks) == 0, output);
        BOOST_TEST(mentions(output, {"on 2 ranks"}));
        for (const char* column :
             {"time", "centroidX", "centroidZ", "maxU", "inDrop.p", "grain.Fx", "surfaceEnergy"})
            BOOST_TEST(last(column, "two") == last(column, "one"),
                       boost::test_tools::tolerance(1e-6));
    }
}

BOOST_FIXTURE_TEST_CASE(resultsIn3DHaveAThirdCoordinate, Space)
{
    BOOST_REQUIRE_MESSAGE((*this)("run . -o results --set control.maxSteps=2") == 0, output);
    for (const auto& [file, wanted] : std::map<std::string, std::vector<std::string>>{
             {"history.csv", {"centroidZ", "inDrop.Uz", "grain.Fz"}},
             {"contactLines.csv", {"x", "y", "z", "angle"}},
             {"interface.csv", {"x", "y", "z", "area", "kappa"}}})
    {
        for (const std::string& name : wanted)
            BOOST_TEST(std::ranges::count(columnsOf(file), name) == 1, file << ": " << name);
        BOOST_TEST(std::ranges::count(folder.read("results/" + file), '\n') > 2, file);
    }
    BOOST_TEST(mentions(folder.read("results/interface.pvd"), {".vtp"}));

    BOOST_TEST((*this)("run . -o bare --set control.maxSteps=1 --set 'solids={}'") == 0, output);
    BOOST_TEST(last("volume", "bare") == 2 * std::numbers::pi / 3 * std::pow(7e-4, 3),
               boost::test_tools::tolerance(1e-2));
    BOOST_TEST(last("centroidZ", "bare") == 1e-3, boost::test_tools::tolerance(1e-2));
}

BOOST_FIXTURE_TEST_CASE(whatWorksOnlyIn2DIsRefusedByName, Space)
{
    for (const auto& [setting, name] : {std::pair("schemes.wetting=HHF", "HHF"),
                                        {"solids.grain.wetting=embedded", "embedded"},
                                        {"schemes.interface=THINC", "THINC"},
                                        {"schemes.tension=implicit", "implicit"},
                                        {"initial.drop.shape=circle", "circle"},
                                        {"boundaries.left={type axis;}", "axis"},
                                        {"application=advection", "advection"}})
    {
        BOOST_TEST((*this)(fmt::format("check . --set '{}'", setting)) == 2, setting);
        BOOST_TEST(mentions(output, {name, "2-D"}), output);
    }
    BOOST_TEST((*this)("check . --set schemes.interface=THINK") == 2);
    BOOST_TEST(mentions(output, {"unknown", "THINK", "arc, plic"}), output);
    BOOST_TEST(!mentions(output, {"THINC"}), output);
}

BOOST_FIXTURE_TEST_CASE(anImported3DDropSpreadsToItsAngle, Space)
{
    boxCase().writeTo(folder / "foam");
    BOOST_REQUIRE_MESSAGE((*this)("import foam -o imported") == 0, output);
    BOOST_REQUIRE_MESSAGE((*this)("run imported -o results --set control.endTime=0.04") == 0,
                          output);

    // A cap at 70 degrees with the hemisphere's volume.
    const double depth = 1 - std::cos(70 * meniscus::degree);
    const double radius = 1e-3 * std::cbrt(2 / (depth * depth * (3 - depth)));
    BOOST_TEST(last("centroidY") == radius * depth * (4 - depth) / (4 * (3 - depth)),
               boost::test_tools::tolerance(0.04));
}
