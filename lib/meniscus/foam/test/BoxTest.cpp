#include "FoamCase.hpp"

#include <meniscus/foam/Box.hpp>

#include <fmt/format.h>

using namespace meniscus;
using namespace meniscus::testing;

namespace
{

const std::string meshFile = "system/blockMeshDict";
const std::string dropRegion = "sphereToCell { centre (0.002 0 0.0015); radius 0.001;";

FoamCase regionCase(const std::string& keys)
{
    return boxCase().edit("system/setFieldsDict", dropRegion, keys);
}

FoamCase shapeCase(const std::string& keys)
{
    return boxCase()
        .remove("system/setFieldsDict")
        .edit("system/setAlphaFieldDict", "", "field alpha.oil; " + keys);
}

/// Oil up to 1 mm along z, against gravity, with one patch at a p_rgh of 3.
FoamCase basinCase(const std::string& open)
{
    FoamCase basin = tankCase(open);
    basin.files[meshFile] = boxCase().files[meshFile];
    return basin.edit("constant/g", "(0 -10 0)", "(0 0 -10)")
        .edit("system/setFieldsDict", "(1 0.001 1)", "(1 1 0.001)");
}

FoamCase ringCase()
{
    return boxCase()
        .edit(meshFile, "north { type wall;", "north { type cyclic; neighbourPatch south;")
        .edit(meshFile, "south { type wall;", "south { type cyclic; neighbourPatch north;");
}

/// Cubic blocks of 1 mm, three along each axis, but for the `missing` ones, such as "110". Their
/// patch is `rest`, but for the faces in `boundary`, where the blocks count along x first.
FoamCase latticeCase(const std::string& missing, const std::string& boundary = "")
{
    std::string vertices;
    for (int v = 0; v < 64; ++v)
        vertices += fmt::format("({} {} {}) ", v % 4, v / 4 % 4, v / 16);
    std::string blocks;
    for (int b = 0; b < 27; ++b)
        if (missing.find(fmt::format("{}{}{}", b % 3, b / 3 % 3, b / 9)) == std::string::npos)
        {
            std::array corners{0, 1, 5, 4, 16, 17, 21, 20};
            for (int& corner : corners)
                corner += b % 3 + 4 * (b / 3 % 3) + 16 * (b / 9);
            blocks += fmt::format("hex ({}) (4 4 4) ", fmt::join(corners, " "));
        }
    return boxCase().edit(meshFile, "",
                          fmt::format("scale 0.001; vertices ({}); blocks ({}); boundary ({}); "
                                      "defaultPatch {{ name rest; type wall; }}",
                                      vertices, blocks, boundary));
}

/// Whether a point is well within one solid, and not on a seam between two.
bool isSolid(const std::string& dictionary, const Vector<3>& millimetres)
{
    const Dictionary solids = Dictionary::parse(dictionary).section("solids");
    const Vector<3> margin{1e-6, 1e-6, 1e-6};
    return std::ranges::any_of(solids.sectionNames(),
                               [&](const std::string& name)
                               {
                                   const Dictionary solid = solids.section(name);
                                   return foam::Box{solid[{"min"}].vector<3>() + margin,
                                                    solid[{"max"}].vector<3>() - margin}
                                       .holds(1e-3 * millimetres);
                               });
}

/// Of the first region's level set within the box, in cubic millimetres.
double volumeOf(const FoamCase& foamCase)
{
    const Formula level = Dictionary::parse(foamCase.dictionary())
                              .section("initial")
                              .section("region1")[{"levelSet"}]
                              .formula();
    constexpr double step = 0.025;
    double volume = 0;
    for (int i = 0; i < 160; ++i)
        for (int j = 0; j < 80; ++j)
            for (int k = 0; k < 120; ++k)
                if (level(1e-3 * step * Vector<3>{i + 0.5, j + 0.3, k + 0.5}) < 0)
                    volume += step * step * step;
    return volume;
}

std::string changesOf(const FoamCase& foamCase)
{
    return joined(foamCase.import().changed, "\n");
}

} // namespace

BOOST_AUTO_TEST_CASE(eachPatchOfABoxBecomesItsSide)
{
    FoamCase box = boxCase();
    box.edit("constant/g", "(0 0 0)", "(1 -2 3)")
        .edit("0/U", "uniform (0 0 0)", "uniform (4 5 6)")
        .edit("0/U", "noSlip; }",
              "noSlip; } lid { type fixedValue; value uniform (1 0 2); } north { type slip; }")
        .edit("system/setFieldsDict", "alpha.oil 1", "alpha.oil 1 volVectorFieldValue U (7 8 9)")
        .edit(meshFile, "west { type wall;", "west { type symmetryPlane;");
    BOOST_TEST(
        mentions(box.dictionary(),
                 {"origin (0 0 0); size (0.004 0.002 0.003); cells (16 8 12);", "g       (1 -2 3);",
                  "left    { type symmetry; }", "right   { type wall; }",
                  "bottom  { type wall; contactAngle 70; }", "top     { type wall; U (1 0 2); }",
                  "back    { type wall; slip free; }", "front   { type wall; }", "    U (4 5 6);",
                  "shape sphere; centre (0.002 0 0.0015); radius 0.001; phase oil; U (7 8 9);"}));
}

BOOST_AUTO_TEST_CASE(aBlockMayStartAtAnyCornerAndRunAlongAnyAxes)
{
    // From x = 0, cells are 0.5 mm long, and from x = 2 mm, a sixth of a millimetre.
    FoamCase upright = regionCase("boxToCell { box (0 0 0) (0.0009 0.0011 0.0014);");
    FoamCase turned = upright;
    upright.edit(meshFile, "Grading (1 1 1)", "Grading (((1 1 1) (1 3 1)) 1 1)");
    turned.edit(meshFile, "(0 1 2 3 4 5 6 7) (16 8 12) simpleGrading (1 1 1)",
                "(1 5 6 2 0 4 7 3) (12 8 16) simpleGrading (1 1 ((1 3 1) (1 1 1)))");
    BOOST_TEST(
        mentions(upright.dictionary(), {"min (-0.004 -0.002 -0.003); max (0.001 0.001 0.0015);"}));
    BOOST_TEST(turned.dictionary() == upright.dictionary());
    BOOST_TEST(mentions(turned.ignored(), {"the grading of blocks", "cubes of one size"}));
}

BOOST_AUTO_TEST_CASE(oblongCellsBecomeCubesAsFineAsTheFinestWithinALimit)
{
    BOOST_TEST(mentions(boxCase().edit(meshFile, "(16 8 12)", "(16 8 24)").dictionary(),
                        {"cells (32 16 24)"}));
    BOOST_TEST(mentions(boxCase().edit(meshFile, "(16 8 12)", "(16 8 24)").ignored(), {"finest"}));
    BOOST_TEST(latticeCase("111").ignored().find("finest") == std::string::npos);
    // Sixteen times as many would have a side of 0.025 mm.
    BOOST_TEST(mentions(boxCase().edit(meshFile, "(16 8 12)", "(16 8 750)").dictionary(),
                        {"cells (160 80 120)"}));
}

BOOST_AUTO_TEST_CASE(whereCubesDoNotFitAWallKeepsItsPlaceAsASolid)
{
    const auto deepened = [](FoamCase foamCase)
    { return foamCase.edit(meshFile, "scale 0.001", "scale (0.001 0.001 0.00101)"); };
    const std::string walled = deepened(boxCase()).dictionary();
    BOOST_TEST(mentions(walled, {"size (0.004 0.002 0.00325); cells (16 8 13);"}));
    BOOST_TEST((isSolid(walled, {0, 0, 3.04}) && !isSolid(walled, {2, 1, 3.02})));

    const std::string basin = deepened(basinCase("south")).dictionary();
    BOOST_TEST(mentions(basin, {"origin (0 0 -0.00022);", "front   { type pressure; p 2.9394;"}));
    BOOST_TEST((isSolid(basin, {2, 1, -0.01}) && !isSolid(basin, {2, 1, 0.01})));

    BOOST_TEST(mentions(deepened(ringCase()).dictionary(), {" 0.00303); cells (16 8 12);"}));
    BOOST_TEST(mentions(changesOf(deepened(ringCase())
                                      .edit(meshFile, "west { type wall", "west { type symmetry")
                                      .edit(meshFile, "east { type wall", "east { type symmetry")),
                        {"the front side moves out by"}));
}

BOOST_AUTO_TEST_CASE(aDuctOverAStepHasASolidAnInletAndAnOutlet)
{
    const std::string duct = ductCase().dictionary();
    BOOST_TEST(
        mentions(duct, {"cells (20 10 5)", "left    { type velocity; U (0.2 0 0); phase oil; }",
                        R"(right   { type pressure; p "5 - 20*y"; phase air; })",
                        "solid1 { shape box; min (-0.004 -0.002 -0.001); "
                        "max (0.001 0.001 0.002); contactAngle 40; }"}));
}

BOOST_AUTO_TEST_CASE(solidsFillTheGapsWithoutSeams)
{
    const std::string missing = "000 100 110 111 211 212 022";
    const std::string dictionary = latticeCase(missing).dictionary();
    const auto isGap = [&](int i, int j, int k)
    { return missing.find(fmt::format("{}{}{}", i, j, k)) != std::string::npos; };
    for (int b = 0; b < 27; ++b)
    {
        const auto [i, j, k] = std::array{b % 3, b / 3 % 3, b / 9};
        const Vector<3> centre{i + 0.5, j + 0.5, k + 0.5};
        BOOST_TEST(isSolid(dictionary, centre) == isGap(i, j, k), b);
        for (int d = 0; d < 3; ++d)
            if (isGap(i, j, k) && isGap(i + int(d == 0), j + int(d == 1), k + int(d == 2)))
                BOOST_TEST(isSolid(dictionary, centre + 0.5 * Vector<3>::axis(d)), b);
    }
}

BOOST_AUTO_TEST_CASE(wallsOfOneSideOrOneSolidKeepTheirAnglesIn3D)
{
    const Formula onSide =
        Dictionary::parse(latticeCase("", "floor { type wall; faces ((1 2)); }").dictionary())
            .section("boundaries")
            .section("bottom")[{"contactAngle"}]
            .formula();
    BOOST_TEST(onSide(Vector<3>{0.00101, 0, 0.00099}) == 70);
    BOOST_TEST(onSide(Vector<3>{0.00099, 0, 0.00099}) == 90);
    BOOST_TEST(onSide(Vector<3>{0.00101, 0, 0.00101}) == 90);

    // The face below the hole in the middle.
    FoamCase hole = latticeCase("111", "floor { type wall; faces ((10 3)); }");
    const Formula onSolid = Dictionary::parse(hole.dictionary())
                                .section("solids")
                                .section("solid1")[{"contactAngle"}]
                                .formula();
    BOOST_TEST(onSolid(Vector<3>{0.0015, 0.001, 0.0015}) == 70);
    BOOST_TEST(onSolid(Vector<3>{0.0015, 0.002, 0.0015}) == 90);
    BOOST_TEST(mentions(hole.edit("0/U", "noSlip; }", "noSlip; } floor { type slip; }").refusal(),
                        {"blockMeshDict:2", "'floor'", "'rest'", "one solid"}));
}

BOOST_AUTO_TEST_CASE(anOpeningIn3DCarriesTheWeightOfWhatStandsAtIt)
{
    BOOST_TEST(mentions(basinCase("south").edit("constant/hRef", "", "value 0.001;").dictionary(),
                        {"front   { type pressure; p 2.96; phase air; }"}));
    FoamCase side = basinCase("east").edit(
        "0/alpha.oil", "floor {", "east { type inletOutlet; inletValue uniform 0; } floor {");
    BOOST_TEST(mentions(side.refusal(), {"p_rgh at the opening 'east'", "both phases"}));
    BOOST_TEST(mentions(side.edit("system/setFieldsDict", "0.001", "1").dictionary(),
                        {R"(p "3 - 9000*z"; phase air;)"}));
}

BOOST_AUTO_TEST_CASE(aCyclicPairIn3DMustFaceEachOther)
{
    BOOST_TEST(mentions(ringCase().dictionary(),
                        {"back    { type periodic; }", "front   { type periodic; }"}));
    BOOST_TEST(mentions(ringCase().edit("constant/g", "(0 0 0)", "(0 0 1)").refusal(),
                        {"gravity along a cyclic direction"}));
    BOOST_TEST(mentions(
        boxCase()
            .edit(meshFile, "north { type wall;", "north { type cyclic; neighbourPatch east;")
            .edit(meshFile, "east { type wall;", "east { type cyclic; neighbourPatch north;")
            .refusal(),
        {"neighbourPatch 'north'"}));
    BOOST_TEST(
        mentions(boxCase().edit(meshFile, "north { type wall", "north { type cyclic").refusal(),
                 {"'north'", "straight across"}));
}

BOOST_AUTO_TEST_CASE(blocksIn3DJoinByTheirVerticesOrByMerging)
{
    FoamCase apart = boxCase().edit(meshFile, "", R"(scale 0.001;
        vertices ((0 0 0) (2 0 0) (2 2 0) (0 2 0) (0 0 3) (2 0 3) (2 2 3) (0 2 3)
                  (2 0 0) (4 0 0) (4 1 0) (2 1 0) (2 0 3) (4 0 3) (4 1 3) (2 1 3));
        blocks (hex (0 1 2 3 4 5 6 7) (8 8 12) hex (8 9 10 11 12 13 14 15) (8 4 12));
        defaultPatch { name rest; type wall; }
        boundary (one { type wall; faces ((0 1)); } two { type wall; faces ((1 0)); });)");
    BOOST_TEST(mentions(apart.refusal(), {"a baffle", "'two' at (0.002 0.0005 0.0015)"}));
    apart.edit(meshFile, "boundary", "mergePatchPairs ((two one)); boundary");
    BOOST_TEST(
        mentions(apart.dictionary(), {"min (0.002 0.001 -0.003); max (0.008 0.004 0.006);"}));
    BOOST_TEST(mentions(apart
                            .edit(meshFile,
                                  "(2 0 0) (4 0 0) (4 1 0) (2 1 0) (2 0 3) (4 0 3) (4 1 3) (2 1 3)",
                                  "(1 0 0) (4 0 0) (4 1 0) (1 1 0) (1 0 3) (4 0 3) (4 1 3) (1 1 3)")
                            .refusal(),
                        {"blocks that overlap"}));
}

BOOST_AUTO_TEST_CASE(regionsIn3DHaveTheirVolumes, *boost::unit_test::tolerance(1e-2))
{
    const double pi = std::numbers::pi;
    BOOST_TEST(volumeOf(regionCase(dropRegion + " innerRadius 0.0005;")) == 2 * pi / 3 * 0.875);
    BOOST_TEST(volumeOf(regionCase("cylinderAnnulusToCell { p1 (0.001 0.001 0.001); "
                                   "p2 (0.0022 0.001 0.0019); outerRadius 0.0008; "
                                   "innerRadius 0.0004;")) == pi * 0.48 * 1.5);
    BOOST_TEST(volumeOf(regionCase("rotatedBoxToCell { origin (0.001 0.0002 0.001); "
                                   "i (0.002 0.0003 0); j (0.0004 0.001 0); "
                                   "k (0.0001 0.0002 0.001);")) == 1.88);
    // Half a wave along the box's depth.
    BOOST_TEST(volumeOf(shapeCase("type sin; origin (0 0.001 0); direction (0 0 2); up (0 1 0); "
                                  "period 0.006; amplitude 0.0005;")) == 12 * (1 + 1 / pi));
}

BOOST_AUTO_TEST_CASE(aCylinderAlongAnAxisEndsWithItsCells)
{
    const FoamCase column = regionCase(
        "cylinderToCell { p1 (0.002 0.0011 0.001); p2 (0.002 0.00001 0.001); radius 0.0008;");
    BOOST_TEST(mentions(column.dictionary(), {"shape cylinder; point1 (0.002 -0.002 0.001); "
                                              "point2 (0.002 0.001 0.001); radius 0.0008;"}));
    // 32 cells of each layer are 2 square millimetres, and its section is 2.01. For a radius of
    // 0.7 mm they are 1.5 and 1.54.
    BOOST_TEST(
        mentions(changesOf(FoamCase(column).edit("system/setFieldsDict", "0.0008", "0.0007")),
                 {"% more oil than the whole cells"}));
    BOOST_TEST(changesOf(column).find("whole cells") == std::string::npos);
}

BOOST_AUTO_TEST_CASE(theShapesOfSetAlphaFieldKeepAllThreeDirections)
{
    BOOST_TEST(mentions(shapeCase("type plane; origin (0 0.001 0); normal (0 3 4);").dictionary(),
                        {"shape halfSpace; point (0 0.001 0); normal (0 0.6 0.8);"}));
    BOOST_TEST(
        mentions(shapeCase("type cylinder; origin (0.002 0 9); direction (0 0 5); radius 0.001;")
                     .dictionary(),
                 {"point1 (0.002 0 -0.00927", "point2 (0.002 0 0.01227"}));
    const std::string sphere = "type sphere; origin (0 0 0); radius 1;";
    BOOST_TEST(
        mentions(shapeCase(sphere).dictionary(), {"shape sphere; centre (0 0 0); radius 1;"}));
    BOOST_TEST(mentions(shapeCase(sphere + " invert yes;").refusal(), {"no oil at the start"}));
}

BOOST_AUTO_TEST_CASE(whatABoxCannotHoldIsRefusedWithItsPlace)
{
    const std::array<std::string, 4> faults[] = {
        {"(4 2 3)", "(4 2.1 3)", "blockMeshDict:4", "(0 1 2 3 4 5 6 7), which is no box"},
        {"scale 0.001;", "transform { rotation { type axisAngle; axis (0 0 1); angle 30; } }",
         "blockMeshDict:4", "no box along the axes"},
        {"boundary", "edges (arc 0 1 (2 -1 0)); boundary", "blockMeshDict:5", "vertex 0 to 1"},
        {"faces ((4 5 6 7))", "faces ()", "blockMeshDict:4",
         "'defaultFaces', which has the face (4 5 6 7)"},
        {"south { type wall", "south { type cyclicAMI", "blockMeshDict:8", "cyclicAMI"}};
    for (const auto& [from, to, place, cause] : faults)
        BOOST_TEST(mentions(boxCase().edit(meshFile, from, to).refusal(), {place, cause}));

    const auto nozzleCase = [](const std::string& missing, const std::string& face)
    {
        return latticeCase(missing, "jet { type patch; faces (" + face + "); }")
            .edit("0/U", "noSlip; }", "noSlip; } jet { type fixedValue; value uniform (0 1 0); }")
            .edit("0/alpha.oil", "floor {", "jet { type fixedValue; value uniform 1; } floor {");
    };
    BOOST_TEST(mentions(nozzleCase("", "(10 2)").refusal(),
                        {"blockMeshDict:2", "'rest' and 'jet'", "the bottom side"}));
    BOOST_TEST(mentions(nozzleCase("111", "(10 3)").refusal(), {"'jet', which is no wall"}));
    BOOST_TEST(mentions(
        boxCase().edit("constant/polyMesh/points", "", "2((0 0 0) (0.004 0.002 0.006))").refusal(),
        {"(0.004 0.002 0.006)", "out of date"}));
}
