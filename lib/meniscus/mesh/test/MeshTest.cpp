#include "Checks.hpp"
#include "Meshes.hpp"

#include <meniscus/cut/CellCutter.hpp>
#include <meniscus/mesh/Slabs.hpp>
#include <meniscus/mesh/ThinFeatures.hpp>

#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::testing;
using boost::unit_test::label;
using std::numbers::pi;

namespace
{

/// Every halo cell must hold the number of the cell that it stands for.
template <int dim>
void checkHalos(const Grid<dim>& grid)
{
    const Mesh<dim> mesh(grid, Communicator::world());
    const Layout<dim>& layout = mesh.layout();
    const auto numberOf = [&](Index cell)
    {
        double number = 0;
        for (int d = 0; const int i : layout.wrapped(layout.coordinates(cell)))
        {
            const int count = grid.cells[d++];
            number = 1000 * number + (i < 0 ? -1 - i : i >= count ? 2 * count - 1 - i : i);
        }
        return number;
    };
    Array<double> values = mesh.newArray(-1);
    mesh.forEachCell([&](Index cell) { values[cell] = numberOf(cell); });
    layout.fillMirrored(values.data(), layout.halo());
    int wrong = 0;
    layout.forEachWithHalo([&](Index cell) { wrong += int(values[cell] != numberOf(cell)); });
    BOOST_TEST(wrong == 0);
    BOOST_TEST(mesh.ranks().sum(double(mesh.ownCellCount())) == grid.cellCount());
    BOOST_TEST(mesh.ownCellCount() > 0);
}

struct CutSquare
{
    explicit CutSquare(const std::vector<std::string>& texts, int cells = 32)
        : mesh(unitGrid<2>(cells, 8), Communicator::world(), solidsOf(texts, 1.0 / cells))
    {
        warnOfThinFeatures(mesh, Log(nullptr, &warnings));
    }

    double fluidArea() const
    {
        double cells = 0;
        for (const double volume : mesh.regions().volumes)
            cells += volume;
        return cells * mesh.cellVolume();
    }

    /// Each cell's open faces and walls close it, and the walls join up.
    void checkClosed() const
    {
        for (const WallCell& cell : mesh.walls().cells)
        {
            if (mesh.layout().depthInHalo(cell.cell) > 0)
                continue;
            Point gap;
            for (const int d : {0, 1})
                gap[d] = mesh.open(d)[cell.cell + mesh.stride(d)] - mesh.open(d)[cell.cell];
            for (const WallSegment& segment : mesh.walls().segmentsOf(cell))
            {
                BOOST_TEST((segment.next >= 0 && segment.previous >= 0));
                if (segment.wall >= firstSolidWall)
                    gap += -segment.length() * segment.normal;
            }
            BOOST_TEST(norm(gap) < 1e-14);
        }
    }

    Mesh<2> mesh;
    std::ostringstream warnings;
};

} // namespace

BOOST_AUTO_TEST_CASE(halosHoldTheirNeighbours, *label("parallel"))
{
    for (const int patchSize : {0, 8, 11})
    {
        checkHalos<2>({.cells = {37, 26}, .periodic = {true, false}, .patchSize = patchSize});
        checkHalos<2>({.cells = {33, 3}, .periodic = {false, true}, .patchSize = patchSize});
        checkHalos<3>(
            {.cells = {25, 9, 14}, .periodic = {true, false, true}, .patchSize = patchSize});
    }
}

BOOST_AUTO_TEST_CASE(theAreaOfACutCircleConvergesAtSecondOrder, *label("parallel"))
{
    for (const int cells : {32, 128})
    {
        const CutSquare cut({"shape circle; centre (0.51 0.47); radius 0.3;"}, cells);
        cut.checkClosed();
        BOOST_TEST(std::abs(cut.fluidArea() - (1 - pi * 0.09)) < 0.6 / (cells * cells));
        BOOST_TEST(cut.warnings.str() == "");
    }
}

BOOST_AUTO_TEST_CASE(cutCellsBeyondASideAreMirrorImages, *label("parallel"))
{
    const CutSquare cut({"shape circle; centre (0.02 0.01); radius 0.1;"}, 32);
    const Mesh<2>& mesh = cut.mesh;
    int images = 0;
    mesh.layout().forEachWithHalo(
        [&](Index cell)
        {
            const Coordinates<2> at = mesh.layout().coordinates(cell);
            const auto home = mesh.layout().ownIndex(
                {at[0] < 0 ? -1 - at[0] : at[0], at[1] < 0 ? -1 - at[1] : at[1]});
            if (!home || mesh.layout().isInDomain(at) || mesh.fraction()[cell] == 0)
                return;
            images += mesh.fraction()[cell] < 1 ? 1 : 0;
            const Point original = mesh.walls().centroidOf(*home);
            const Point turned{at[0] < 0 ? -original[0] : original[0],
                               at[1] < 0 ? -original[1] : original[1]};
            BOOST_TEST(std::abs(mesh.walls().fluidOf(cell).area() - mesh.fraction()[cell]) < 1e-14);
            BOOST_TEST(norm(mesh.walls().centroidOf(cell) - turned) < 1e-12);
        });
    BOOST_TEST(mesh.ranks().sum(double(images)) > 10);
}

BOOST_AUTO_TEST_CASE(wallsOnGridLinesAndThroughCornersAreExact)
{
    for (const double off : {0.0, 1e-12, -1e-12, 1e-7, -1e-7})
    {
        const double shift = off / 32;
        const std::pair<std::string, double> cases[] = {
            {fmt::format("shape halfPlane; point (0 {}); normal (0 1);", 0.25 + shift), 0.75},
            {fmt::format("shape halfPlane; point (0 {}); normal (-1 1);", shift), 0.5},
            {fmt::format("shape circle; centre (0.5 {}); radius 0.25;", 0.5 + shift), -1},
            {fmt::format("shape circle; centre (0.5 {}); radius 0.25; invert yes;", 0.5 + shift),
             -1}};
        for (const auto& [text, area] : cases)
        {
            const CutSquare cut({text});
            cut.checkClosed();
            BOOST_TEST(cut.mesh.regions().count == 1);
            BOOST_TEST(cut.warnings.str() == "");
            if (area > 0)
                BOOST_TEST(std::abs(cut.fluidArea() - area) < 1e-8);
        }
    }
    for (const char* invert : {"no", "yes"})
    {
        const CutSquare cut(
            {fmt::format("shape box; min (0.25 0.25); max (0.75 0.5); invert {};", invert)});
        cut.checkClosed();
        BOOST_TEST(cut.fluidArea() == (invert[0] == 'n' ? 0.875 : 0.125));
    }
}

BOOST_AUTO_TEST_CASE(overlappingSolidsShutOffPockets, *label("parallel"))
{
    const CutSquare cut(
        {"shape box; min (0.4 -1); max (0.5 2);", "shape box; min (0.45 0.3); max (2 0.41);"});
    cut.checkClosed();
    BOOST_TEST(cut.mesh.regions().count == 3);
    BOOST_TEST(std::abs(cut.fluidArea() - 0.845) < 2e-3);
    BOOST_TEST(cut.warnings.str() == "");
}

BOOST_AUTO_TEST_CASE(thinSolidsAndGapsAreNamed)
{
    BOOST_TEST(mentions(CutSquare({"shape box; min (0.2 0.505); max (0.8 0.515);"}).warnings.str(),
                        {"the solid 'solid0' is too thin", "0.51)", "cells of 0.005 m"}));
    BOOST_TEST(
        mentions(CutSquare({"shape circle; centre (0.515 0.515); radius 0.004;"}).warnings.str(),
                 {"the solid 'solid0' is too thin", "0.008 m"}));
    BOOST_TEST(mentions(CutSquare({"shape circle; centre (0.3 0.5); radius 0.2;",
                                   "shape circle; centre (0.71 0.5); radius 0.2;"})
                            .warnings.str(),
                        {"a gap", "(0.505 0.5)"}));
    BOOST_TEST(mentions(errorOf([] { CutSquare({"shape circle; centre (0 0); radius 9;"}); }),
                        {"no fluid"}));
}

BOOST_AUTO_TEST_CASE(ranksGetEqualSharesOfTheFluid, *label("parallel"))
{
    for (const char* solid : {"shape halfPlane; point (0 0.7); normal (0 1);",
                              "shape halfPlane; point (0.6 0.6); normal (-1 -2);",
                              "shape circle; centre (0.7 0.3); radius 0.25; invert yes;"})
    {
        const Mesh<2> mesh(unitGrid<2>(512), Communicator::world(), solidsOf({solid}, 1.0 / 512));
        const Communicator& ranks = mesh.ranks();
        const auto own = double(mesh.ownCellCount());
        const double most = ranks.max(own);
        BOOST_TEST(most < 1.07 * ranks.sum(own) / ranks.size(), solid);
    }
}

BOOST_AUTO_TEST_CASE(slabsShareTheInterfaceWhereThatPays)
{
    const Grid<2> grid = unitGrid<2>(128);
    const auto widthsWith = [&](const std::string& region)
    {
        const auto regions = solidsOf({region}, grid.spacing);
        const ShapeStack phases = stackOf(regions);
        return slabWidths(Load<2>{grid, ShapeStack(), &phases}, 2);
    };
    const std::vector<double> whole{128};
    const std::vector<double> halves{64, 64};
    BOOST_TEST(
        (widthsWith("shape circle; centre (0.5 0.2); radius 0.17;") == Widths{halves, whole}));
    BOOST_TEST(
        (widthsWith("shape circle; centre (0.2 0.5); radius 0.17;") == Widths{whole, halves}));
    // No cut near the middle passes through this one, and any other leaves a rank idle for longer.
    BOOST_TEST(
        (widthsWith("shape circle; centre (0.15 0.15); radius 0.1;") == Widths{whole, halves}));
    // Ripples cost more than all the cells, so a cut moves to share them.
    const Widths ripples = widthsWith(
        "shape expression; levelSet \"sin(200*x)*sin(200*y) + 9*pos(x - 0.7) + 9*pos(y - 0.7)\";");
    BOOST_TEST(std::min(ripples[0][0], ripples[1][0]) < 56);
}

namespace
{

/// Three sweeps of a stencil between two arrays must give the same, together or one by one.
template <int dim>
void checkWavefront(const Grid<dim>& grid, std::vector<Solid> solids = {})
{
    const Mesh<dim> mesh(grid, Communicator::world(), std::move(solids));
    using Pair = std::array<Array<double>, 2>;
    const auto fillHalos = [&](Pair& arrays, int k)
    { mesh.layout().fillMirrored(arrays[k % 2].data(), 2); };
    const auto pass = [&](Pair& arrays, int k, const Spans& cells)
    {
        const Array<double>& from = arrays[k % 2];
        visitEach(
            cells,
            [&](Index c)
            {
                arrays[1 - k % 2][c] = sumDirections<dim>(
                    [&](int d)
                    { return from[c - 2 * mesh.stride(d)] - 3 * from[c + 2 * mesh.stride(d)]; });
            });
    };
    Pair together{mesh.newArray(), mesh.newArray()};
    mesh.forEachCell([&](Index c) { together[0][c] = double(c * c % 1009); });
    fillHalos(together, 0);
    Pair inTurn = together;

    int calls = 0;
    Wavefront(mesh.layout(), mesh.cells(), 3, 2)
        .run(
            3,
            [&](int k, const Spans& cells)
            {
                ++calls;
                pass(together, k, cells);
            },
            [&](int k) { fillHalos(together, k); });
    for (int k = 0; k < 3; ++k)
    {
        fillHalos(inTurn, k);
        pass(inTurn, k, mesh.cells());
    }
    int wrong = 0;
    mesh.forEachCell([&](Index c) { wrong += int(together[1][c] != inTurn[1][c]); });
    BOOST_TEST(calls > 20);
    BOOST_TEST(wrong == 0);
}

} // namespace

BOOST_AUTO_TEST_CASE(aWavefrontGivesWhatSeparatePassesDo, *label("parallel"))
{
    checkWavefront<2>({.cells = {611, 450}, .periodic = {true, false}, .patchSize = 200});
    checkWavefront(unitGrid<2>(600), solidsOf({"shape circle; centre (0.5 0); radius 0.3;"}, 1));
    checkWavefront(unitGrid<3>(64));
}
