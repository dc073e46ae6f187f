#include "Meshes.hpp"

#include <meniscus/fv/WholeCellStress.hpp>
#include <meniscus/fv/fvm.hpp>

#include <boost/mpl/list.hpp>
#include <boost/test/unit_test.hpp>

using namespace meniscus;
using namespace meniscus::testing;
using boost::unit_test::label;

namespace
{

using Dimensions = boost::mpl::list<std::integral_constant<int, 2>, std::integral_constant<int, 3>>;

Formula formula(const std::string& text)
{
    return {text, {"test"}};
}

template <int dim>
ScalarField<dim> fieldOf(const Mesh<dim>& mesh, const std::string& text)
{
    ScalarField<dim> field(mesh,
                           Conditions<dim>::everywhere(SideCondition::fixedValue(formula(text))));
    field.setTo(formula(text));
    return field;
}

template <int dim>
Grid<dim> periodicGrid(int cells)
{
    Grid<dim> grid = unitGrid<dim>(cells, 12);
    grid.periodic.fill(true);
    return grid;
}

/// `errors(cells)` gives several; each must fall as the square of the cell size.
template <class Errors>
void checkSecondOrder(int cells, const Errors& errors)
{
    const std::vector<double> coarse = errors(cells);
    const std::vector<double> fine = errors(2 * cells);
    for (std::size_t i = 0; i < coarse.size(); ++i)
        BOOST_TEST(std::log2(coarse[i] / fine[i]) > 1.85,
                   "error " << i << " goes from " << coarse[i] << " to " << fine[i]);
}

Dictionary tight()
{
    return Dictionary::parse("tolerance 1e-12;");
}

} // namespace

// In 2-D, z is zero, so one formula serves both.
BOOST_AUTO_TEST_CASE_TEMPLATE(explicitOperatorsAreSecondOrder, Dim, Dimensions)
{
    constexpr int dim = Dim::value;
    checkSecondOrder(
        20,
        [=](int cells)
        {
            const Mesh<dim> mesh(periodicGrid<dim>(cells), Communicator::self());
            const auto s = fieldOf(mesh, "sin(2*pi*(x + y + z))");
            const auto c = fieldOf(mesh, "cos(2*pi*(x + y + z))");
            const double k = 2 * std::numbers::pi;
            Vector<dim> ones;
            ones.components.fill(1);
            FaceField<dim> onFaces(mesh);
            for (int d = 0; d < dim; ++d)
                for (const Span& span : mesh.faces(d))
                    for (Index f = span.first; f < span.first + span.count; ++f)
                        onFaces.data(d)[f] = std::cos(k * dot(ones, mesh.faceCentroid(f, d)));
            return std::vector{
                largestMagnitude(fvc::interpolate(c) - onFaces),
                largestMagnitude(fvc::snGrad(s) - k * onFaces),
                largestMagnitude(fvc::flux(ones * c) / mesh.faceArea() - onFaces),
                largestMagnitude(fvc::grad(s) - k * ones * c),
                largestMagnitude(fvc::div(ones * s) - dim * k * c),
                largestMagnitude(fvc::laplacian(2 + c, s) + dim * k * k * (2 + 2 * c) * s)};
        });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(aHelmholtzEquationIsSecondOrderWithMixedSides, Dim, Dimensions)
{
    constexpr int dim = Dim::value;
    checkSecondOrder(13,
                     [=](int cells)
                     {
                         const Mesh<dim> mesh(unitGrid<dim>(cells, 8), Communicator::self());
                         const std::string exact = "exp(x + y + z)";
                         auto conditions =
                             Conditions<dim>::everywhere(SideCondition::fixedValue(formula(exact)));
                         conditions.sides[1][0] = SideCondition::fixedGradient(formula(exact));
                         const Clock clock;
                         SolvedField<dim> T("T", mesh, clock, conditions, tight());
                         const auto e = fieldOf(mesh, exact);
                         const auto diffusivity = fieldOf(mesh, "1 + x");
                         solve(fvm::Sp(3, T) - fvm::laplacian(diffusivity, T) ==
                               (2 - dim * diffusivity) * e);
                         return std::vector{largestMagnitude(T - e)};
                     });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(transportIsSecondOrder, Dim, Dimensions)
{
    constexpr int dim = Dim::value;
    checkSecondOrder(
        16,
        [=](int cells)
        {
            const Mesh<dim> mesh(periodicGrid<dim>(cells), Communicator::self());
            Vector<dim> velocity;
            velocity[0] = 1;
            velocity[dim - 1] = -0.5;
            FaceField<dim> phi(mesh);
            phi = velocity * fvc::area(mesh);

            // Convection alone at a fixed Courant number; with diffusion, steps shrink as the
            // square.
            std::vector<double> errors;
            for (const double diffusivity : {0.0, 0.01})
            {
                const int steps = diffusivity > 0 ? cells * cells / 16 : cells;
                const Clock clock{0, 0.25 / steps};
                SolvedField<dim> T("T", mesh, clock, {}, tight());
                T.setTo(formula("sin(2*pi*(x + y + z))"));
                for (int step = 0; step < steps; ++step)
                    solve(fvm::ddt(T) + fvc::div(phi, T) - fvm::laplacian(diffusivity, T) == 0);
                const double decay = std::exp(-diffusivity * dim * square(std::numbers::pi));
                errors.push_back(
                    largestMagnitude(T - decay * fieldOf(mesh, "sin(2*pi*(x + y + z - 0.125))")));
            }
            return errors;
        });
}

BOOST_AUTO_TEST_CASE(theFullStressIsSecondOrderAndSparesARigidRotation)
{
    const auto error = [](int cells, const std::string& viscosity,
                          const std::array<std::string, 2>& exact,
                          const std::array<std::string, 2>& force)
    {
        const Mesh<2> mesh(unitGrid<2>(cells, 8), Communicator::self());
        Conditions<2, 2> conditions;
        VectorField<2> expected(mesh);
        VectorField<2> source(mesh);
        for (const int k : {0, 1})
        {
            for (auto& side : conditions.sides)
                side[k] = SideCondition::fixedValue(formula(exact[k]));
            expected.setTo(formula(exact[k]), k);
            source.setTo(formula(force[k]), k);
        }
        const Clock clock;
        SolvedField<2, 2> U("U", mesh, clock, conditions, tight());
        FaceField<2> mu(mesh);
        mu = fvc::interpolate(fieldOf(mesh, viscosity));
        solve(fvm::divStress(mu, U) == source);
        return std::sqrt(integral((U - expected) * (U - expected), 0) +
                         integral((U - expected) * (U - expected), 1));
    };
    checkSecondOrder(16,
                     [&](int cells)
                     {
                         return std::vector{error(cells, "1 + x + y", {"y^2", "x^2"},
                                                  {"2 + 4*x + 4*y", "2 + 4*x + 4*y"})};
                     });
    BOOST_TEST(error(32, "1 + 99*pos(0.09 - (x - 0.5)^2 - (y - 0.5)^2)", {"-y", "x"}, {"0", "0"}) <
               1e-8);
}

BOOST_AUTO_TEST_CASE(aStencilMayBeAssignedToItsOwnField)
{
    const Mesh<2> mesh(periodicGrid<2>(24), Communicator::self());
    auto a = fieldOf(mesh, "sin(2*pi*x)*cos(4*pi*y)");
    ScalarField<2> expected(mesh);
    expected = fvc::laplacian(1, a);
    a = fvc::laplacian(1, a);
    BOOST_TEST(largestMagnitude(a - expected) == 0);
}

BOOST_AUTO_TEST_CASE(diffusionToASolidIsSecondOrder, *label("parallel"))
{
    checkSecondOrder(
        48,
        [=](int cells)
        {
            const Mesh<2> mesh(unitGrid<2>(cells, 16), Communicator::world(),
                               solidsOf({"shape circle; centre (0.52 0.47); radius 0.21;"}, 1));
            const std::string exact = "exp(x)*cos(y) + log((x - 0.52)^2 + (y - 0.47)^2)";
            auto conditions = Conditions<2>::everywhere(SideCondition::fixedValue(formula(exact)));
            conditions.solids = {SolidCondition::fixedValue(formula(exact))};
            const Clock clock;
            SolvedField<2> T("T", mesh, clock, conditions, tight());
            solve(fvm::laplacian(T) == 0);
            BOOST_TEST(largestMagnitude(fvc::laplacian(1, T) * fvc::fluidShare(mesh)) < 1e-6);
            const auto e = fieldOf(mesh, exact);
            return std::vector{std::sqrt(integral((T - e) * (T - e)))};
        });
}

BOOST_AUTO_TEST_CASE(transportPastTinyCutCellsIsStableAndConservative, *label("parallel"))
{
    // The wall passes a millionth of a cell beyond the corners of cells.
    Grid<2> grid = unitGrid<2>(64, 8);
    const Mesh<2> mesh(grid, Communicator::world(),
                       solidsOf({"shape halfPlane; point (0 -1.5e-8); normal (-1 1);"}, 1));
    FaceField<2> phi(mesh);
    phi = Point{1, 1} * fvc::area(mesh);
    const Clock clock{0, 0.25 / 64};
    SolvedField<2> T("T", mesh, clock, {}, tight());
    T.setTo(formula("exp(-300*((x - 0.3)^2 + (y - 0.3)^2))"));
    const double before = integral(T);
    for (int step = 0; step < 30; ++step)
        solve(fvm::ddt(T) + fvc::div(phi, T) == 0);
    BOOST_TEST(std::abs(integral(T) / before - 1) < 1e-7);
    BOOST_TEST(largestMagnitude(T) < 1);
    BOOST_TEST(std::abs(integral(T * fieldOf(mesh, "x + y")) / before - 0.6 - 60 * clock.deltaT) <
               5e-3);
}

BOOST_AUTO_TEST_CASE(wholeCellsHaveTheStressThatTheirRowsWouldGive)
{
    for (const bool isRound : {false, true})
    {
        const Mesh<2> mesh({.spacing = 0.01, .cells = {75, 9}, .isAxisymmetric = isRound},
                           Communicator::self());
        FaceField<2> mu(mesh);
        mu = fvc::interpolate(fieldOf(mesh, "exp(3*sin(900*x*y + 70*x))"));
        const auto weights = fieldOf(mesh, "exp(4*cos(130*x + 170*y))");
        const auto varies = fieldOf(mesh, "pos(sin(110*x - 90*y))");
        const std::array fields{fieldOf(mesh, "sin(50*x + 80*y)"), fieldOf(mesh, "cos(700*x*y)")};
        const std::array U{fields[0].data(), fields[1].data()};
        std::vector<float> rings(mesh.layout().storageSize());
        mesh.forEachCell([&](Index c) { rings[c] = float(mesh.weight(c)); });

        std::vector<double> forces(2 * mesh.ownCellCount());
        WholeCellStress{mu, weights.data(), varies.data(), isRound ? rings.data() : nullptr}
            .add<double>(mesh.cells(), U, 1, forces.data());
        double largest = 0;
        double error = 0;
        mesh.forEachCell(
            [&](Index c)
            {
                const StressRow row(mu, weights.data(), varies.data(), c, mesh.packedNumber(c));
                Point expected;
                for (int near = 0; near < 9; ++near)
                    for (const int k : {0, 1})
                        expected += U[k][c + near % 3 - 1 + (near / 3 - 1) * mesh.stride(1)] *
                                    row.forces[near][k];
                largest = std::max(largest, norm(expected));
                error = std::max(error,
                                 norm(expected - Point{forces[row.packed],
                                                       forces[mesh.ownCellCount() + row.packed]}));
            });
        BOOST_TEST(error < 1e-12 * largest);
    }
}
