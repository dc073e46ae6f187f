#include "Checks.hpp"

#include <meniscus/foam/Import.hpp>
#include <meniscus/geometry/Shape.hpp>

#include <boost/algorithm/string/replace.hpp>

#include <map>

using namespace meniscus;
using namespace meniscus::testing;

namespace
{

/// A channel of 4 by 2 mm over a step, which lacks its lower left block.
struct FoamCase
{
    std::map<std::string, std::string> files{
        {"system/controlDict", "application interFoam; endTime 2; deltaT 0.01; writeControl "
                               "timeStep; writeInterval 50; libs (mine);"},
        {"system/blockMeshDict", R"(scale 0.001; w 4;
            vertices ((1 0 0) ($w 0 0) (0 1 0) (1 1 0) (4 1 0) (0 2 0) (1 2 0) (4 2 0)
                      (1 0 1) ($w 0 1) (0 1 1) (1 1 1) (4 1 1) (0 2 1) (1 2 1) (4 2 1));
            blocks (hex (0 1 4 3 8 9 12 11) (15 10 1) simpleGrading (4 1 1)
                    hex (2 3 6 5 10 11 14 13) (5 10 1) simpleGrading (1 1 1)
                    hex (3 4 7 6 11 12 15 14) zone (15 10 1) simpleGrading (4 1 1));
            edges ();
            boundary (inlet { type patch; faces ((2 5 13 10)); }
                      outlet { type patch; faces ((1 4 12 9) (4 7 15 12)); }
                      lid { type symmetryPlane; faces ((5 6 14 13) (6 7 15 14)); }
                      floor { type wall; faces ((2 3 11 10) (0 3 11 8) (0 1 9 8)); });)"},
        {"constant/transportProperties", R"(phases (oil air); sigma [1 0 -2 0 0 0 0] 0.03;
            oil { transportModel Newtonian; nu nu [0 2 -1 0 0 0 0] 1e-5; rho 900; } air { nu 1e-5; rho 2; })"},
        {"constant/g", "dimensions [0 1 -2 0 0 0 0]; value (0 -10 0);"},
        {"system/setFieldsDict", R"(defaultFieldValues (volScalarFieldValue alpha.oil 0);
            regions (boxToCell { box (0 0 -1) (0.00055 1 1); fieldValues (volScalarFieldValue alpha.oil 1); });)"},
        {"0.orig/U",
         R"(internalField uniform (0 0 0); boundaryField { #includeEtc "caseDicts/setConstraintTypes"
            inlet { type flowRateInletVelocity; volumetricFlowRate constant 2e-7; }
            outlet { type zeroGradient; } wall { type noSlip; } })"},
        {"0.orig/p_rgh",
         R"(boundaryField { outlet { type fixedValue; value uniform 5; } ".*" { type fixedFluxPressure; } })"},
        {"0.orig/alpha.oil.orig",
         R"(internalField uniform 0; boundaryField { inlet { type fixedValue; value uniform 1; }
            outlet { type zeroGradient; } floor { type constantAlphaContactAngle; theta0 40; } })"}};

    FoamCase& edit(const std::string& name, const std::string& from, const std::string& to)
    {
        BOOST_REQUIRE(from.empty() || files[name].find(from) != std::string::npos);
        files[name] = from.empty() ? to : boost::replace_first_copy(files[name], from, to);
        return *this;
    }

    foam::Imported import() const
    {
        const TemporaryFolder folder;
        for (const auto& [name, text] : files)
        {
            create_directories((folder / name).parent_path());
            folder.write(name, "FoamFile { version 2.0; }\n" + text);
        }
        return foam::importCase(folder / "");
    }

    std::string refusal() const
    {
        return errorOf([this] { import(); });
    }
};

bool isSolid(const Dictionary& imported, const Point& millimetres)
{
    const Dictionary solids = imported.section("solids");
    return std::ranges::any_of(
        solids.sectionNames(), [&](const std::string& name)
        { return Shape::read(solids.section(name), {1e-4})->contains(1e-3 * millimetres); });
}

} // namespace

BOOST_FIXTURE_TEST_CASE(aStepBecomesASolidAndConditionsBecomeSides, FoamCase,
                        *boost::unit_test::tolerance(1e-12))
{
    const foam::Imported result = import();
    BOOST_TEST(mentions(result.dictionary,
                        {"size (0.004 0.002); cells (40 20);", "oil     { rho 900; nu 1e-05; }",
                         "left    { type velocity; U (0.2 0); phase oil; }",
                         "top     { type symmetry; }", "bottom  { type wall; contactAngle 40; }",
                         "max (0.0006 0.004); phase oil;", "endTime 2; writeInterval 0.5;"}));
    BOOST_TEST(mentions(result.ignored.at(0), {"libs"}));
    const Dictionary imported = Dictionary::parse(result.dictionary);
    BOOST_TEST(imported.section("boundaries").section("right")[{"p"}].formula()(Point{0, 0.002}) ==
               4.96);
    BOOST_TEST(imported.section("solids").section("solid1")[{"contactAngle"}].number() == 40);
    for (const Point& x : {Point{0.9, 0.9}, Point{-0.1, -0.1}, Point{0.01, 0.5}})
        BOOST_TEST(isSolid(imported, x));
    for (const Point& x : {Point{1.1, 0.9}, Point{0.9, 1.1}, Point{3.9, 0.1}})
        BOOST_TEST(!isSolid(imported, x));
}

BOOST_FIXTURE_TEST_CASE(aWallBesideAnOpeningBecomesASolid, FoamCase)
{
    edit("system/blockMeshDict", "(1 4 12 9) ", "")
        .edit("system/blockMeshDict", "(0 1 9 8)", "(0 1 9 8) (1 4 12 9)");
    const std::string text = import().dictionary;
    BOOST_TEST(mentions(text, {"cells (42 20)", "right   { type pressure;"}));
    BOOST_TEST(isSolid(Dictionary::parse(text), {4.1, 0.9}));
    BOOST_TEST(!isSolid(Dictionary::parse(text), {4.1, 1.1}));
    BOOST_TEST(!isSolid(Dictionary::parse(text), {3.9, 0.5}));
}

BOOST_FIXTURE_TEST_CASE(anArcBendsItsWall, FoamCase)
{
    const Dictionary imported =
        Dictionary::parse(edit("system/blockMeshDict", "edges ()", "edges (arc 0 1 (2.5 0.5 0))")
                              .import()
                              .dictionary);
    // Its centre is at (2.5, -2), and its radius is 2.5.
    BOOST_TEST(isSolid(imported, {3.2, 0.39}));
    BOOST_TEST(!isSolid(imported, {3.2, 0.41}));
}

BOOST_AUTO_TEST_CASE(whatCannotBeRepresentedIsRefusedByName)
{
    const std::array<std::string, 4> faults[] = {
        {"system/blockMeshDict", "(5 10 1)", "(5 10 3)", "3-D"},
        {"system/blockMeshDict", "symmetryPlane", "cyclicAMI", "cyclicAMI"},
        {"system/blockMeshDict", "(0 1 4 3", "(0 1 4 30", "vertex 30"},
        {"system/blockMeshDict", "w 4;", "w #calc \"4\";", "#calc is code"},
        {"system/blockMeshDict", "w 4;", "w #codeStream { code #{ os << 4; #}; };",
         "#codeStream is code"},
        {"constant/turbulenceProperties", "", "simulationType RAS;", "turbulence (RAS)"},
        {"constant/dynamicMeshDict", "", "dynamicFvMesh dynamicMotionSolverFvMesh;",
         "a moving mesh"},
        {"constant/transportProperties", "Newtonian", "BirdCarreau", "BirdCarreau"},
        {"constant/transportProperties", "(oil air)", "(\"a;b\" air)", "a;b"},
        {"0.orig/U", "noSlip;", "codedFixedValue; code #{ run(); #};", "codedFixedValue"},
        {"system/setFieldsDict", "boxToCell", "surfaceToCell", "surfaceToCell"}};
    for (const auto& [name, from, to, cause] : faults)
        BOOST_TEST(mentions(FoamCase().edit(name, from, to).refusal(), {cause}));
}
