#include "Meshes.hpp"

#include <meniscus/fv/fvm.hpp>
#include <meniscus/mesh/Demand.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

using namespace meniscus;
using namespace meniscus::testing;
using boost::unit_test::label;

namespace
{

/// The finest cells in a box about a point, whose edges lie alike on every grid.
template <int dim>
Demand<dim> boxAbout(const Grid<dim>& grid, const Vector<dim>& x, double halfWidth)
{
    Block<dim> block;
    for (int d = 0; d < dim; ++d)
    {
        block.first[d] = int(std::lround((x[d] - halfWidth) / grid.spacing));
        block.size[d] = int(std::lround(2 * halfWidth / grid.spacing));
    }
    Demand<dim> demand(grid);
    demand.keep(0, block);
    demand.nest();
    return demand;
}

template <int dim>
Grid<dim> levelledGrid(int cells, int levels)
{
    Grid<dim> grid = unitGrid<dim>(cells);
    grid.levels = levels;
    return grid;
}

/// Of -div((1 + x) grad T) = s, in the largest norm.
template <int dim>
double manufacturedError(const Grid<dim>& grid, const Demand<dim>& demand,
                         const std::string& solver = "")
{
    const Mesh<dim> mesh(grid, Communicator::world(), {}, nullptr, &demand);
    BOOST_TEST(mesh.cellCount() < 0.6 * grid.cellCount());
    const std::string across = dim == 2 ? "cos(2*y)" : "cos(2*y)*cos(z)";
    const Formula exact{"sin(3*x + 1)*" + across, {}};
    const Clock clock;
    SolvedField<dim> T("T", mesh, clock,
                       Conditions<dim>::everywhere(SideCondition::fixedValue(exact)),
                       Dictionary::parse("tolerance 1e-11;" + solver));
    ScalarField<dim> diffusivity(
        mesh, Conditions<dim>::everywhere(SideCondition::fixedValue({"1 + x", {}})));
    ScalarField<dim> source(mesh);
    ScalarField<dim> expected(mesh);
    diffusivity.setTo({"1 + x", {}});
    source.setTo(
        {fmt::format("({}*(1 + x)*sin(3*x + 1) - 3*cos(3*x + 1))*{}", 11 + dim, across), {}});
    expected.setTo(exact);
    const int iterations = solve(-fvm::laplacian(diffusivity, T) == source);
    BOOST_TEST(iterations < 40);
    BOOST_TEST(largestMagnitude(fvc::laplacian(diffusivity, T) + source) < 1e-4);
    return largestMagnitude(T - expected);
}

/// A flux with no divergence, from a potential on the faces' edges.
template <int dim>
void setSwirl(FaceField<dim>& phi)
{
    const Mesh<dim>& mesh = phi.mesh();
    const auto stream = [](const Vector<dim>& x)
    { return square(std::sin(std::numbers::pi * x[0]) * std::sin(std::numbers::pi * x[1])); };
    for (const int d : {0, 1})
        visitEach(mesh.faces(d),
                  [&](Index face)
                  {
                      const double spacing = mesh.metricAt(face).spacing;
                      const Vector<dim> x = mesh.faceCentroid(face, d);
                      const Vector<dim> half = (0.5 - d) * spacing * Vector<dim>::axis(1 - d);
                      phi.data(d)[face] =
                          (dim == 3 ? spacing : 1) * (stream(x + half) - stream(x - half));
                  });
    phi.finishFlux();
}

template <int dim>
void checkRegridding(const Grid<dim>& grid)
{
    Mesh<dim> mesh(grid, Communicator::world());
    ScalarField<dim> bump(mesh);
    ScalarField<dim> uniform(mesh);
    ScalarField<dim> slope(mesh);
    ScalarField<dim> expected(mesh);
    FaceField<dim> phi(mesh);
    FaceField<dim> faceValue(mesh);
    bump.setTo({"exp(-20*((x - 0.4)^2 + (y - 0.5)^2))", {}});
    uniform = 0.3;
    slope.setTo({"2*y + 1", {}});
    faceValue = 0.7;
    setSwirl(phi);
    const double amount = integral(bump);
    const double* const storage = bump.data();
    for (int turn = 0; turn < 7; ++turn)
    {
        Vector<dim> x;
        for (int d = 0; d < dim; ++d)
            x[d] = std::fmod(turn * std::sqrt(2.0 + d), 1.0);
        mesh.regrid(boxAbout(grid, x, 0.06));
        expected.setTo({"2*y + 1", {}});
        BOOST_TEST(std::abs(integral(bump) / amount - 1) < 1e-13);
        BOOST_TEST(largestMagnitude(uniform - 0.3) == 0);
        BOOST_TEST(largestMagnitude(faceValue - 0.7) < 1e-15);
        BOOST_TEST(largestMagnitude(slope - expected) < 1e-13);
        BOOST_TEST(largestMagnitude(fvc::div(phi) * fvc::volumeShare(mesh)) * mesh.cellVolume() <
                   1e-13 * largestMagnitude(phi));
    }
    BOOST_TEST(bump.data() == storage);
}

} // namespace

BOOST_AUTO_TEST_CASE(aManufacturedSolutionIsOfSecondOrderAcrossLevels, *label("parallel"))
{
    const auto inPlane = [](int cells)
    {
        const Grid<2> grid = levelledGrid<2>(cells, 2);
        Demand<2> demand = boxAbout(grid, {0.375, 0.125}, 0.125);
        demand.keep(1, {{0, 0}, {3 * cells / 8, cells / 4}});
        return manufacturedError(grid, demand);
    };
    const auto inSpace = [](int cells)
    {
        const Grid<3> grid = levelledGrid<3>(cells, 1);
        return manufacturedError(grid, boxAbout(grid, {0.25, 0.75, 0.25}, 0.25));
    };
    BOOST_TEST(std::log2(inPlane(128) / inPlane(256)) > 1.9);
    BOOST_TEST(std::log2(inSpace(64) / inSpace(128)) > 1.9);
}

BOOST_AUTO_TEST_CASE(backEndsAndRaggedCountsWorkAcrossLevels, *label("parallel"))
{
    for (const int cells : {128, 203})
    {
        const Grid<2> grid = levelledGrid<2>(cells, 3);
        const Demand<2> demand = boxAbout(grid, {0.3, 0.3}, 0.05);
        const double own = manufacturedError(grid, demand);
        BOOST_TEST(own < 1e-2);
        for (const char* solver :
             {"options \"-ksp_type gmres\";", "options \"-pc_type gamg\";", "backend trilinos;"})
            BOOST_TEST(std::abs(manufacturedError(grid, demand, solver) - own) < 1e-7, solver);
    }
}

BOOST_AUTO_TEST_CASE(regriddingKeepsIntegralsSlopesAndDivergence, *label("parallel"))
{
    Grid<2> grid = levelledGrid<2>(128, 3);
    checkRegridding(grid);
    checkRegridding(levelledGrid<3>(64, 2));
    grid.isAxisymmetric = true;
    checkRegridding(grid);
    grid = levelledGrid<2>(136, 3);
    grid.periodic = {true, false};
    checkRegridding(grid);
    checkRegridding(levelledGrid<2>(131, 3));
}

BOOST_AUTO_TEST_CASE(transportKeepsAScalarAndAConstantAcrossLevels, *label("parallel"))
{
    for (const bool isPeriodic : {false, true})
    {
        Grid<2> grid = levelledGrid<2>(128, 2);
        grid.periodic.fill(isPeriodic);
        const Demand<2> demand = boxAbout(grid, {0.1, 0.5}, 0.125);
        const Mesh<2> mesh(grid, Communicator::world(), {}, nullptr, &demand);
        const Clock clock{0, 1e-3};
        FaceField<2> phi(mesh);
        setSwirl(phi);
        SolvedField<2> T("T", mesh, clock, {}, Dictionary::parse("tolerance 1e-13;"));
        T = 2;
        BOOST_TEST(largestMagnitude(fvc::div(phi, T)) < 1e-11);
        T.setTo({"exp(-50*((x - 0.3)^2 + (y - 0.5)^2))", {}});
        const double amount = integral(T);
        for (int step = 0; step < 100; ++step)
            solve(fvm::ddt(T) + fvc::div(phi, T) == fvm::laplacian(0.01, T));
        BOOST_TEST(std::abs(integral(T) / amount - 1) < 1e-10);
        BOOST_TEST(std::abs(integral(fvc::div(fvc::area(mesh) * fvc::snGrad(T)))) < 1e-12);
    }
}
