#include "FoamCase.hpp"

using namespace meniscus;
using namespace meniscus::testing;

namespace
{

struct Step : FoamCase
{
    Step() : FoamCase(stepCase()) {}
};

bool isSolid(const Dictionary& imported, const Point& millimetres)
{
    const Dictionary solids = imported.section("solids");
    return std::ranges::any_of(
        solids.sectionNames(), [&](const std::string& name)
        { return Shape::read(solids.section(name), {1e-4})->contains(1e-3 * millimetres); });
}

} // namespace

BOOST_FIXTURE_TEST_CASE(aStepBecomesASolidAndConditionsBecomeSides, Step,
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

BOOST_FIXTURE_TEST_CASE(aWallBesideAnOpeningBecomesASolid, Step)
{
    edit("system/blockMeshDict", "(1 4 12 9) ", "")
        .edit("system/blockMeshDict", "(0 1 9 8)", "(0 1 9 8) (1 4 12 9)");
    const std::string text = import().dictionary;
    BOOST_TEST(mentions(text, {"cells (42 20)", "right   { type pressure;"}));
    BOOST_TEST(isSolid(Dictionary::parse(text), {4.1, 0.9}));
    BOOST_TEST(!isSolid(Dictionary::parse(text), {4.1, 1.1}));
    BOOST_TEST(!isSolid(Dictionary::parse(text), {3.9, 0.5}));
}

BOOST_FIXTURE_TEST_CASE(anArcBendsItsWall, Step)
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
        {"system/blockMeshDict", "(5 10 1)", "(5 10 3)", "a 3-D mesh with the empty patch"},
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
        BOOST_TEST(mentions(stepCase().edit(name, from, to).refusal(), {cause}));
}

BOOST_AUTO_TEST_CASE(everyWayToWriteACurveGivesTheSameWall)
{
    for (const std::string edge : {"arc 0 1 origin (2.5 -2 0)", "arc 1 0 73.7398 (0 0 1)",
                                   "polyLine 0 1 ((3 0.45 0) (3.4 0.35 0))",
                                   "spline 0 1 ((1.8 0.4 0) (2.5 0.5 0) (3.2 0.4 0))"})
    {
        const Dictionary imported =
            Dictionary::parse(stepCase()
                                  .edit("system/blockMeshDict", "edges ()", "edges (" + edge + ")")
                                  .dictionary());
        BOOST_TEST((isSolid(imported, {3.2, 0.39}) && !isSolid(imported, {3.2, 0.41})), edge);
    }
}

BOOST_AUTO_TEST_CASE(everyWayToPlaceTheBlocksIsFollowed)
{
    const std::pair<std::string, std::string> ways[] = {
        {"convertToMeters 0.01;", "origin (0 0); size (0.04 0.02);"},
        {"convertToMeters 7; scale 0.01;", "origin (0 0); size (0.04 0.02);"},
        {"scale 0;", "origin (0 0); size (4 2);"},
        {"scale (1 3 1);", "origin (0 0); size (4 6);"},
        {"prescale (2 1 1); transform { origin (1 0 0); rotation none; } scale 0.5;",
         "origin (0.5 0); size (4 1);"},
        {"transform { rotation { type axisAngle; axis (0 0 1); angle 90; } }",
         "origin (-2 0); size (2 4);"},
        {"transform { origin (0 0 0); e1 (0 -1 0); e3 (0 0 1); }", "origin (0 -4); size (2 4);"}};
    for (const auto& [way, mesh] : ways)
        BOOST_TEST(mentions(dropCase()
                                .edit("system/setFieldsDict", "0.001", "100")
                                .edit("system/blockMeshDict", "scale 0.001;", way)
                                .dictionary(),
                            {mesh}));
}

BOOST_AUTO_TEST_CASE(aBoxIsThatOfItsCellsInABlockOfSeveralGradings)
{
    // The first half has 8 cells of 0.25 mm, and the second 24.
    BOOST_TEST(mentions(
        tankCase("lid")
            .edit("system/blockMeshDict", "Grading (1 1 1)", "Grading (((1 1 1) (1 3 1)) 1 1)")
            .edit("system/setFieldsDict", "(1 0.001 1)", "(0.0009 0.001 1)")
            .dictionary(),
        {"max (0.001 0.001)"}));
}

BOOST_AUTO_TEST_CASE(blocksJoinByTheNumbersOfTheirVertices)
{
    FoamCase apart = twoBlockCase();
    apart.edit("system/blockMeshDict", "(1 8 9 2 5 10 11 6)", "(12 8 9 13 14 10 11 15)")
        .edit("system/blockMeshDict", "rest {",
              "one { type wall; faces ((0 1)); } two { type wall; faces ((1 0)); } rest {");
    BOOST_TEST(mentions(apart.refusal(), {"a baffle", "'two' at (0.002 0.001)"}));
    apart.edit("system/blockMeshDict", "boundary", "mergePatchPairs ((two one)); boundary");
    BOOST_TEST(apart.dictionary() == twoBlockCase().dictionary());
}

BOOST_AUTO_TEST_CASE(eachPatchOfASideOrOfASolidKeepsItsAngle)
{
    const Formula onSide = Dictionary::parse(twoBlockCase().dictionary())
                               .section("boundaries")
                               .section("bottom")[{"contactAngle"}]
                               .formula();
    BOOST_TEST(onSide(Point{0.00199, 0}) == 70);
    BOOST_TEST(onSide(Point{0.00201, 0}) == 90);

    FoamCase step = stepCase();
    step.edit("system/blockMeshDict", "(0 3 11 8) (0 1 9 8)); }",
              "(0 1 9 8)); } riser { type wall; faces ((0 3 11 8)); }")
        .edit("0.orig/alpha.oil.orig", "floor {",
              "riser { type contactAngle; theta0 130; } floor {");
    const Formula onSolid = Dictionary::parse(step.dictionary())
                                .section("solids")
                                .section("solid1")[{"contactAngle"}]
                                .formula();
    BOOST_TEST(onSolid(Point{0.0009, 0.001}) == 40);
    BOOST_TEST(onSolid(Point{0.001, 0.0009}) == 130);
    BOOST_TEST(mentions(step.edit("0.orig/U", "wall {", "riser { type slip; } wall {").refusal(),
                        {"'floor'", "'riser'", "one solid"}));
}

BOOST_AUTO_TEST_CASE(wallsOfOneSideThatSlipDifferentlyAreTwoSolids)
{
    const Dictionary imported = Dictionary::parse(
        twoBlockCase().edit("0/U", "noSlip; }", "noSlip; } shelf { type slip; }").dictionary());
    const Dictionary solids = imported.section("solids");
    BOOST_TEST(solids.sectionNames().size() == 2);
    for (const std::string& name : solids.sectionNames())
    {
        const Dictionary solid = solids.section(name);
        const bool isShelf = solid.find({"slip"}).has_value();
        BOOST_TEST(Shape::read(solid, {})->contains({0.0021, -1e-5}) == isShelf);
        BOOST_TEST(Shape::read(solid, {})->contains({0.0019, -1e-5}) == !isShelf);
    }
}

BOOST_AUTO_TEST_CASE(aWedgeMayLieAlongAnyAxisOrBeExtruded)
{
    const std::string upright = wedgeCase().dictionary();
    BOOST_TEST(mentions(upright, {"size (0.002 0.002); cells (24 24);", "left    { type axis; }"}));
    const std::string vertices = "(2 0 -0.04) (2 2 -0.04) (0 2 0) (2 0 0.04) (2 2 0.04)";
    for (const char* turned : {"(0 2 -0.04) (2 2 -0.04) (2 0 0) (0 2 0.04) (2 2 0.04)",
                               "(-2 0.04 0) (-2 0.04 2) (0 0 2) (-2 -0.04 0) (-2 -0.04 2)"})
        BOOST_TEST(wedgeCase().edit("system/blockMeshDict", vertices, turned).dictionary() ==
                   upright);

    FoamCase slab = wedgeCase();
    slab.edit("system/blockMeshDict", "", R"(scale 0.001;
            vertices ((0 0 -1) (2 0 -1) (2 2 -1) (0 2 -1) (0 0 0) (2 0 0) (2 2 0) (0 2 0));
            blocks (hex (0 1 2 3 4 5 6 7) (24 24 1) simpleGrading (1 1 1));
            boundary (floor { type wall; faces ((0 2)); } rest { type wall; faces ((0 1) (0 3)); }
                      front { type patch; faces ((0 5)); });)")
        .edit("system/extrudeMeshDict", "",
              "constructFrom patch; sourcePatches (front); exposedPatchName back; extrudeModel "
              "wedge; "
              "sectorCoeffs { axisPt (0 0 0); axis (0 -1 0); angle 1; }");
    BOOST_TEST(slab.dictionary() == upright);

    BOOST_TEST(
        mentions(wedgeCase().edit("0/U", "(0 0 0)", "(0 0 1)").refusal(), {"round the axis"}));
    BOOST_TEST(
        mentions(wedgeCase().edit("constant/g", "(0 0 0)", "(1 0 0)").refusal(), {"gravity"}));
}

BOOST_AUTO_TEST_CASE(aWedgesFlowRateIsThatOfItsSector)
{
    // The floor is a triangle of 2 by 0.08 mm.
    BOOST_TEST(mentions(
        wedgeCase()
            .edit("0/U", "noSlip; }",
                  "noSlip; } floor { type flowRateInletVelocity; volumetricFlowRate 4e-8; }")
            .edit("0/alpha.oil", "constantAlphaContactAngle", "fixedValue")
            .dictionary(),
        {"bottom  { type velocity; U (0 0.5); phase air; }"}));
}

BOOST_AUTO_TEST_CASE(aNameComesBeforeTheLastGroupAndThatBeforeAPattern)
{
    // interFoam v1912 gives the same.
    const std::pair<std::string, int> orders[] = {{"first @1 second @2 wall @3 \".*\" @4", 3},
                                                  {"wall @3 second @2 first @1 \".*\" @4", 1},
                                                  {"floor @7 first @1 \".*\" @4", 7},
                                                  {"\".*\" @4 \"wall|second\" @6", 4},
                                                  {"\"f.*\" @5 \".*\" @4", 4}};
    for (auto [entries, angle] : orders)
    {
        for (int k = 1; k < 8; ++k)
            boost::replace_all(entries, "@" + std::to_string(k),
                               "{ type contactAngle; theta0 " + std::to_string(10 * k) + "; }");
        BOOST_TEST(mentions(
            dropCase()
                .edit("system/blockMeshDict", "floor {", "floor { inGroups (first second);")
                .edit("0/alpha.oil", "", "boundaryField { " + entries + " }")
                .dictionary(),
            {"bottom  { type wall; contactAngle " + std::to_string(10 * angle)}));
    }
}

BOOST_AUTO_TEST_CASE(anOpeningCarriesTheWeightOfWhatStandsAtIt)
{
    BOOST_TEST(
        mentions(tankCase("lid").dictionary(), {"top     { type pressure; p 2.96; phase air; }"}));
    FoamCase level = tankCase("lid").edit("constant/hRef", "", "value 0.001;");
    BOOST_TEST(mentions(level.dictionary(), {"p 2.98;"}));
    BOOST_TEST(mentions(level.edit("constant/g", "-10", "10").dictionary(), {"p 3.02;"}));

    FoamCase side = tankCase("east").edit(
        "0/alpha.oil", "floor {", "east { type inletOutlet; inletValue uniform 0; } floor {");
    BOOST_TEST(mentions(side.refusal(), {"p_rgh at the opening 'east'", "both phases"}));
    BOOST_TEST(mentions(side.edit("system/setFieldsDict", "0.001", "1").dictionary(),
                        {R"(p "3 - 9000*y"; phase air;)"}));
    BOOST_TEST(mentions(
        tankCase("east").edit("0/p_rgh", "totalPressure", "prghTotalPressure").dictionary(),
        {"p 3;"}));
}

BOOST_AUTO_TEST_CASE(anOpeningRoundACornerIsNotLevelInAnyOrderOfVertices)
{
    for (const std::string block : {"(0 1 2 3 4 5 6 7) (32 16 1)", "(3 0 1 2 7 4 5 6) (16 32 1)",
                                    "(2 3 0 1 6 7 4 5) (32 16 1)", "(1 2 3 0 5 6 7 4) (16 32 1)"})
        for (const std::string faces : {"(0 1 5 4) (0 4 7 3)", "(0 4 7 3) (0 1 5 4)"})
        {
            FoamCase tank = tankCase("west");
            tank.edit("system/blockMeshDict", "(0 1 2 3 4 5 6 7) (32 16 1)", block)
                .edit("system/blockMeshDict", "floor { type wall; faces ((0 1 5 4)); }", "")
                .edit("system/blockMeshDict", "(0 4 7 3)", faces)
                .edit("system/setFieldsDict", "0.001", "1");
            BOOST_TEST(mentions(tank.dictionary(), {R"(left    { type pressure; p "3 - 9000*y";)",
                                                    R"(bottom  { type pressure; p "3 - 9000*y";)"}),
                       block << faces << tank.dictionary());
        }
}

BOOST_AUTO_TEST_CASE(gravityDrivesNothingAlongACyclicDirection)
{
    FoamCase ring = dropCase();
    ring.edit("system/blockMeshDict", "west { type wall;",
              "west { type cyclic; neighbourPatch east;")
        .edit("system/blockMeshDict", "east { type wall;",
              "east { type cyclic; neighbourPatch west;")
        .edit("constant/g", "(0 0 0)", "(5 -1 0)");
    BOOST_TEST(mentions(ring.refusal(), {"gravity along a cyclic direction"}));
    ring.edit("constant/transportProperties", "rho 2;", "rho 900;");
    BOOST_TEST(mentions(ring.dictionary(), {"g       (0 -1);", "left    { type periodic; }"}));
    BOOST_TEST(mentions(
        FoamCase(ring)
            .edit("0/p_rgh", "Pressure; }", "Pressure; } west { type fixedJump; jump uniform 5; }")
            .refusal(),
        {"fixedJump"}));
    BOOST_TEST(mentions(
        ring.edit("system/blockMeshDict", "neighbourPatch east", "neighbourPatch lid").refusal(),
        {"neighbourPatch 'lid'"}));
}

BOOST_AUTO_TEST_CASE(aDynamicAngleKeepsItsLaw)
{
    BOOST_TEST(mentions(dynamicCase("theta0 70; uTheta 1; thetaA 100; thetaR 50;").dictionary(),
                        {"{ type interFoam; theta0 70; thetaA 100; thetaR 50; uTheta 1; }"}));
    for (const char* keys :
         {"theta0 60; uTheta 1; thetaA 0; thetaR 0;", "theta0 60; uTheta 0; thetaA 9; thetaR 0;"})
        BOOST_TEST(mentions(dynamicCase(keys).dictionary(), {"contactAngle 60;"}));
    BOOST_TEST(mentions(
        foamRunCase()
            .edit("0/alpha.oil.orig", "theta0 70;",
                  "contactAngle { type dynamic; theta0 70; uTheta 1; thetaAdv 100; thetaRec 60; }")
            .dictionary(),
        {"advancing { type interFoam; theta0 70; thetaA 70; thetaR 100;",
         "receding { type interFoam; theta0 70; thetaA 60; thetaR 70;"}));
}

BOOST_AUTO_TEST_CASE(aBoxStaysAsGivenInAMeshThatIsRefined)
{
    FoamCase tank = tankCase("lid").edit("system/setFieldsDict", "0.001", "0.00103");
    BOOST_TEST(mentions(tank.dictionary(), {" 0.001); phase oil"}));
    BOOST_TEST(mentions(tank.edit("system/refineMeshDict", "", "").dictionary(),
                        {" 0.00103); phase oil"}));
}

BOOST_AUTO_TEST_CASE(anOpeningThatMovesOutKeepsItsPressureWhereItWas)
{
    for (const std::string pressure : {"fixedValue; value", "prghPressure; p"})
    {
        FoamCase tank = tankCase("shelf").edit("0/p_rgh", "totalPressure; p0", pressure);
        tank.files["system/blockMeshDict"] = twoBlockCase().files["system/blockMeshDict"];
        BOOST_TEST(mentions(tank.dictionary(), {"origin (0 -0.00025)",
                                                R"(bottom  { type pressure; p "3 - 9000*y";)"}));
    }
}
