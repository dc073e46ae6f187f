#include "Checks.hpp"
#include "Meshes.hpp"

#include <meniscus/fv/fvm.hpp>
#include <meniscus/linear/Focus.hpp>
#include <meniscus/mesh/Neighbours.hpp>
#include <meniscus/patch/Selection.hpp>

#include <fmt/format.h>

using namespace meniscus;
using namespace meniscus::testing;
using boost::unit_test::label;

namespace
{

/// A pressure equation with closed sides, round a drop whose density is `ratio` times the rest.
struct PressureProblem
{
    PressureProblem(const Grid<2>& grid, double ratio, const std::string& settings = "",
                    const std::vector<std::string>& solids = {})
        : mesh(grid, Communicator::world(), solidsOf(solids, grid.spacing)),
          p("p", mesh, clock, {}, Dictionary::parse(settings)), source(mesh), specificVolume(mesh)
    {
        ScalarField<2> rho(mesh);
        rho.setTo({fmt::format("1 + {}*pos(0.06 - (x - 0.4)^2 - (y - 0.55)^2)", ratio - 1), {}});
        specificVolume = 1 / fvc::interpolate(rho);
        source.setTo({"cos(7*x + 1)*sin(5*y) + cos(61*x*y)", {}});
        iterations = solve(fvm::laplacian(specificVolume, p) == source, 100.0);
    }

    Clock clock;
    Mesh<2> mesh;
    SolvedField<2> p;
    ScalarField<2> source;
    FaceField<2> specificVolume;
    int iterations = 0;
};

struct Default
{
    static std::string setting() { return ""; }
};

struct Petsc
{
    static std::string setting() { return R"(backend petsc; options "-ksp_max_it 500";)"; }
};

struct Trilinos
{
    static std::string setting() { return "backend trilinos;"; }
};

using Backends = std::tuple<Default, Petsc, Trilinos>;

void checkLevel(const std::vector<int>& counts)
{
    const auto [least, largest] = std::ranges::minmax(counts);
    BOOST_TEST_INFO_SCOPE(fmt::format("iterations: {}", fmt::join(counts, " ")));
    BOOST_TEST(largest <= 16);
    // For eight digits, over 256 times as many cells.
    BOOST_TEST(largest <= least + 5);
}

} // namespace

BOOST_AUTO_TEST_CASE_TEMPLATE(iterationsStayLevelUnderRefinement, Backend, Backends)
{
    const std::vector<std::string> pack{"shape circle; centre (0.7 0.3); radius 0.17;",
                                        "shape circle; centre (0.2 0.8); radius 0.1;",
                                        "shape halfPlane; point (0 0.2); normal (1 2);"};
    for (const auto& [ratio, solids] : {std::pair(1.0, 0), {1e3, 0}, {1e-3, 0}, {1.0, 3}, {1e3, 3}})
    {
        std::vector<int> counts;
        for (const int cells : {64, 129, 250, 1024})
            counts.push_back(PressureProblem(unitGrid<2>(cells), ratio, Backend::setting(),
                                             {pack.begin(), pack.begin() + solids})
                                 .iterations);
        checkLevel(counts);
    }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(diffusionToWallsTakesLevelIterations, Backend, Backends)
{
    std::vector<int> counts;
    for (const int cells : {64, 129, 512})
    {
        const Mesh<2> mesh(unitGrid<2>(cells), Communicator::self(),
                           solidsOf({"shape circle; centre (0.5 0.4); radius 0.2;"}, 1));
        auto conditions = Conditions<2>::everywhere(SideCondition::fixedValue(0));
        conditions.solids = {SolidCondition::fixedValue(0)};
        const Clock clock;
        SolvedField<2> T("T", mesh, clock, conditions,
                         Dictionary::parse(Backend::setting() + "tolerance 1e-6;"));
        counts.push_back(solve(-fvm::laplacian(T) == 1));
    }
    checkLevel(counts);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(aSlipWallAcrossTheGridAtMostDoublesTheIterations, Backend, Backends)
{
    const auto iterationsWith = [](const std::string& normal)
    {
        const Mesh<2> mesh(
            unitGrid<2>(64), Communicator::self(),
            solidsOf({fmt::format("shape halfPlane; point (0.31 0.3); normal {};", normal)}, 1));
        Conditions<2, 2> conditions;
        conditions.solids = {{.isImpermeable = true}};
        const Clock clock{.deltaT = 0.5 * square(mesh.spacing())};
        SolvedField<2, 2> U("U", mesh, clock, conditions,
                            Dictionary::parse(Backend::setting() + "tolerance 1e-8;"));
        return solve(fvm::ddt(U) - fvm::laplacian(U) == Point{1, 0.3});
    };
    const int aligned = iterationsWith("(0 1)");
    for (const char* normal : {"(1 1)", "(1 2)", "(-3 1)"})
        BOOST_TEST(iterationsWith(normal) <= 2 * aligned);
}

BOOST_TEST_DECORATOR(*label("parallel"))
BOOST_AUTO_TEST_CASE_TEMPLATE(patchesChangeNeitherIterationsNorAnswer, Backend, Backends)
{
    Grid<2> grid{.spacing = 0.01, .cells = {101, 75}, .periodic = {true, false}};
    const PressureProblem whole(grid, 1e3, Backend::setting());
    for (const int patchSize : {8, 13, 32})
    {
        grid.patchSize = patchSize;
        const PressureProblem split(grid, 1e3, Backend::setting());
        BOOST_TEST(split.iterations == whole.iterations);
        BOOST_TEST(std::abs(largestMagnitude(split.p) / largestMagnitude(whole.p) - 1) < 1e-8);
    }
}

BOOST_AUTO_TEST_CASE(otherSolversGiveTheSameAnswerWithClosedPockets, *label("parallel"))
{
    const std::vector<std::string> wall{"shape box; min (0.7 -1); max (0.8 2);"};
    const PressureProblem reference(unitGrid<2>(48, 16), 1e3, "tolerance 1e-11;", wall);
    BOOST_TEST(reference.mesh.regions().count == 2);
    BOOST_TEST(std::abs(integral(reference.p)) < 1e-12 * largestMagnitude(reference.p));
    for (const std::string_view options :
         {"-pc_type hypre", "-pc_type gamg", "-ksp_type preonly -pc_type cholesky",
          "-ksp_type bcgs", "", "preconditioner=ML", "solver=gmres",
          "solver = bicgstab, preconditioner=ML, smoother: sweeps=3"})
    {
        const PressureProblem other(unitGrid<2>(48, 16), 1e3,
                                    fmt::format("tolerance 1e-11; backend {}; options \"{}\";",
                                                options.starts_with('-') ? "petsc" : "trilinos",
                                                options),
                                    wall);
        BOOST_TEST(std::abs(largestMagnitude(other.p) / largestMagnitude(reference.p) - 1) < 1e-8,
                   options << largestMagnitude(other.p) / largestMagnitude(reference.p) - 1);
        BOOST_TEST((other.iterations == 1) == options.ends_with("cholesky"), options);
    }
}

BOOST_AUTO_TEST_CASE(wrongOptionsAndFailuresAreReported)
{
    const auto attempt = [](const std::string& settings)
    { return [settings] { PressureProblem(unitGrid<2>(64), 1, settings); }; };
    BOOST_TEST(
        mentions(errorOf(attempt("options \"-pc_type nonesuch\";")), {"text:1", "nonesuch"}));
    BOOST_TEST(mentions(errorOf(attempt("options \"-pc_typo hypre\";")), {"text:1", "-pc_typo"}));
    BOOST_TEST(mentions(errorOf(attempt("backend eigen;")), {"petsc"}));
    BOOST_TEST(mentions(errorOf<Diverged>(attempt("options \"-pc_type none -ksp_max_it 1\";")),
                        {"p did not converge", "DIVERGED_ITS"}));

    const auto inTrilinos = [&](std::string_view options)
    { return attempt(fmt::format("backend trilinos; options \"{}\";", options)); };
    for (const auto& [options, cause] :
         {std::pair("-pc_type hypre", "solver=gmres"),
          {"solver=lu", "bicgstab"},
          {"preconditioner=ML, smoother: type=none such", "Chebyshev"},
          {"preconditioner=ML, sweeps=2", "smoother: sweeps"},
          {"preconditioner=ML, max levels=0", "from 1"},
          {"iterations=many", "a number"},
          {"max levels=2", "preconditioner=ML"}})
        BOOST_TEST(mentions(errorOf(inTrilinos(options)), {"text:1", cause}));
    BOOST_TEST(mentions(errorOf<Diverged>(inTrilinos("preconditioner=none, iterations=1")),
                        {"p did not converge", "AZ_maxits"}));
}

BOOST_AUTO_TEST_CASE(coefficientsOfAnySizeAndRangeAreSolvedAlike, *label("parallel"))
{
    const Mesh<2> mesh(unitGrid<2>(64), Communicator::world());
    const Clock clock;
    // A few cells whose sink is far beyond single precision's range of the others' hold T at zero.
    const auto peakWith = [&](double size, double hold, const std::string& backend)
    {
        ScalarField<2> sink(mesh);
        sink.setTo({fmt::format("1 + {}*pos(0.003 - (x - 0.2)^2 - (y - 0.3)^2)", hold), {}});
        SolvedField<2> T("T", mesh, clock, {}, Dictionary::parse(backend + "tolerance 1e-11;"));
        solve(fvm::Sp(size * sink, T) - fvm::laplacian(size, T) == size);
        return largestMagnitude(T);
    };
    const double expected = peakWith(1, 1e14, Petsc::setting());
    for (const auto& [size, hold] : {std::pair(1.0, 1e14), {1e-60, 1e14}, {1e60, 1e14}, {1, 1e30}})
        BOOST_TEST(std::abs(peakWith(size, hold, "") / expected - 1) < 1e-6, size << ' ' << hold);
}

BOOST_AUTO_TEST_CASE(aSolveAsideLeavesTheNextOneItsGuess)
{
    const Mesh<2> mesh(unitGrid<2>(16), Communicator::self());
    const Clock clock{.deltaT = 1};
    SolvedField<2> T("T", mesh, clock);
    solve(fvm::ddt(T) == 2);
    T.solveAside([&] { solve(fvm::ddt(T) == 5); });
    BOOST_TEST(largestMagnitude(T - 7) < 1e-6);
    BOOST_TEST(largestMagnitude(T.change() - 2) < 1e-6);
}

BOOST_AUTO_TEST_CASE(aResidualAlongARingIsMendedThereAcrossAllSeams, *label("parallel"))
{
    Grid<2> grid = unitGrid<2>(384, 96);
    grid.periodic[0] = true;
    const Mesh<2> mesh(grid, Communicator::world());
    const Clock clock;
    // It crosses the periodic side, and runs along seams.
    const std::string ring = "pos(0.003 - abs(sqrt(min(x, 1 - x)^2 + (y - 0.5)^2) - 0.25))";
    ScalarField<2> source(mesh);
    source.setTo({ring + "*cos(300*x*y)", {}});
    ScalarField<2> diffusivity(mesh);
    diffusivity.setTo({fmt::format("{}*(0.2 + 2*{})", square(grid.spacing), ring), {}});

    SolvedField<2> quick("T", mesh, clock, {}, Dictionary::parse("tolerance 2e-4;"));
    SolvedField<2> exact("T", mesh, clock, {}, Dictionary::parse(Petsc::setting()));
    solve(fvm::Sp(1, quick) - fvm::laplacian(diffusivity, quick) == source);
    solve(fvm::Sp(1, exact) - fvm::laplacian(diffusivity, exact) == source);
    BOOST_CHECK_SMALL(largestMagnitude(quick - exact) / largestMagnitude(exact), 5e-4);
}

BOOST_AUTO_TEST_CASE(aFocusHoldsItsHotCellsAndTheRowsThatTheyReach, *label("parallel"))
{
    const Mesh<2> mesh(unitGrid<2>(256, 128), Communicator::world());
    Spans hot;
    mesh.forEachCell(
        [&](Index cell)
        {
            if (std::abs(norm(mesh.centre(cell) - Point{0.4, 0.45}) - 0.3) < 0.002)
                append(hot, cell);
        });
    Focus<2> focus(mesh, mesh.cells());
    focus.takeAround(hot);
    BOOST_TEST(focus.isSmall());

    Array<double> isUnknown = mesh.newArray();
    Array<double> isRow = mesh.newArray();
    visitEach(focus.unknowns(), [&](Index cell) { isUnknown[cell] = 1; });
    visitEach(focus.rows(), [&](Index cell) { isRow[cell] = 1; });
    mesh.layout().fillMirrored(isUnknown.data(), 1);
    int missing = 0;
    visitEach(hot, [&](Index cell) { missing += isUnknown[cell] == 0 ? 1 : 0; });
    mesh.forEachCell(
        [&](Index cell)
        {
            for (const Index other : blockAround(mesh, cell))
                missing += isUnknown[other] > isRow[cell] ? 1 : 0;
        });
    BOOST_TEST(missing == 0);

    focus.takeAround(mesh.cells());
    BOOST_TEST(!focus.isSmall());
}
