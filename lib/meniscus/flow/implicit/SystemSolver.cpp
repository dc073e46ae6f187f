#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/implicit/Refinement.hpp>
#include <meniscus/flow/implicit/StokesCycles.hpp>
#include <meniscus/flow/implicit/StreamSolver.hpp>
#include <meniscus/flow/implicit/SystemSolver.hpp>
#include <meniscus/mesh/MemoryLimit.hpp>

#include <fmt/format.h>

namespace meniscus
{
namespace
{

constexpr Key libraryKey{"backend",
                         "the library that solves: petsc or trilinos; by default that of p"};
constexpr Key methodKey{
    "method", "direct, fieldSplit, or auto: direct where its factors fit in memory", "", "auto"};
constexpr Key distributeKey{"distribute",
                            "whether the factors are shared among the ranks, by MUMPS, whose last "
                            "digits vary by run: yes, no, or auto, where one rank cannot hold them",
                            "", "auto"};

const SectionKeys coupledKeys{"solvers.coupled",
                              "How the system of a step with implicit surface tension is solved.",
                              {libraryKey, methodKey, distributeKey}};

std::string wordAmong(const Value& value, std::initializer_list<std::string_view> words)
{
    if (std::ranges::find(words, value.text()) == words.end())
        value.fail(
            fmt::format("is '{}', but must be one of: {}", value.text(), fmt::join(words, ", ")));
    return value.text();
}

/// On the rank that needs most. The figures are bytes for each cell, from the peaks of runs with no
/// solids, whose factors are the largest.
double bytesForDirect(double cells, int ranks, bool isDistributed, bool usesTrilinos)
{
    constexpr double forProgram = 200e6;
    constexpr double forRun = 1200;
    constexpr double forGraph = 700;
    constexpr double forFactorsEachDoubling = 80;
    // Amesos keeps both triangles.
    const double factors = (usesTrilinos ? 2 : 1) * forFactorsEachDoubling * std::log2(cells);
    return forProgram + cells * (forGraph + forRun / ranks + factors / (isDistributed ? ranks : 1));
}

/// Those of the fluid, if all were the finest.
double finestCellsOf(const Mesh<2>& mesh)
{
    double cells = 0;
    for (const Span& span : mesh.cells())
        cells += std::ldexp(span.count, 2 * mesh.layout().coarsenessOf(span.first));
    return mesh.ranks().sum(cells);
}

} // namespace

SystemSolver::SystemSolver(const Simulation& run, const Domain& domain)
    : mesh_(domain.mesh()), cells_(finestCellsOf(mesh_)),
      refinement_(cells_ / mesh_.ranks().sum(double(mesh_.ownCellCount())))
{
    const Dictionary settings = run.solverSettings("coupled");
    const std::string method = wordAmong(settings[methodKey], {"auto", "direct", "fieldSplit"});
    const std::optional<Value> ofPressure = run.solverSettings("p").find(libraryKey);
    const bool inherits = ofPressure && ofPressure->text() == "trilinos" && method != "fieldSplit";
    const Value library = settings.get(libraryKey, inherits ? "trilinos" : "petsc");
    usesTrilinos_ = wordAmong(library, {"petsc", "trilinos"}) == "trilinos";
    if (usesTrilinos_ && method == "fieldSplit")
        library.fail("is 'trilinos', but only 'petsc' has the method 'fieldSplit'");
    const std::string distribute = wordAmong(settings[distributeKey], {"auto", "yes", "no"});

    const Communicator& ranks = mesh_.ranks();
    const double memory = ranks.min(memoryForEachRank(ranks));
    const auto fits = [&](bool isDistributed)
    { return bytesForDirect(cells_, ranks.size(), isDistributed, usesTrilinos_) <= memory; };
    isDirect_ = method == "auto" ? fits(distribute != "no") : method == "direct";
    isDistributed_ = ranks.size() > 1 &&
                     (distribute == "auto" ? isDirect_ && !fits(false) : distribute == "yes");
    usesTrilinos_ = usesTrilinos_ && isDirect_;
}

std::string SystemSolver::method() const
{
    if (!isDirect_)
        return "a field split with multigrid";
    return usesTrilinos_ ? "Amesos" : isDistributed_ ? "MUMPS" : "CHOLMOD";
}

double SystemSolver::cost() const
{
    // Measured from 1000 to 200 000 cells, with solids and without; each is right within a factor
    // of 1.6. Factors outgrow the mesh, and cycles do not.
    constexpr double ofFieldSplit = 32;
    constexpr double ofThousandCells = 5.5;
    constexpr double growth = 0.17;
    constexpr double trilinosOverPetsc = 2;
    if (!isDirect_)
        return refinement_ * ofFieldSplit;
    return refinement_ * (usesTrilinos_ ? trilinosOverPetsc : 1) * ofThousandCells *
           std::pow(std::max(cells_ / 1000, 1.0), growth);
}

std::unique_ptr<Factorisation> SystemSolver::makeFactorisation(Definiteness definiteness) const
{
    const Communicator& ranks = mesh_.ranks();
    const auto makeFor = [&](const Communicator& users)
    {
        return usesTrilinos_ ? makeTrilinosFactorisation(users)
                             : makePetscFactorisation(users, definiteness);
    };
    if (isDistributed_ || ranks.size() == 1)
        return makeFor(ranks);
    const Communicator self = Communicator::self();
    return factoriseOnRoot(
        ranks, makeFor(ranks.profile() != nullptr ? self.profiledBy(*ranks.profile()) : self));
}

std::unique_ptr<CoupledSolver> SystemSolver::makeSolver(const Unknowns& unknowns) const
{
    if (isDirect_)
        return std::make_unique<StreamSolver>(mesh_, unknowns,
                                              makeFactorisation(Definiteness::likely));
    return makeFieldSplit(
        mesh_.ranks(),
        std::bind_front(&StokesCycles::split, std::make_shared<StokesCycles>(mesh_, unknowns)),
        makeFactorisation(Definiteness::never));
}

std::vector<double> SystemSolver::solve(const Unknowns& unknowns, const CoupledSystem& system)
{
    const Communicator& ranks = mesh_.ranks();
    if (!solver_)
        solver_ = makeSolver(unknowns);
    Refined result = refine(ranks, unknowns, system, *solver_);
    if (isDirect_ && !result.failure.empty())
    {
        countFallBack(ranks.profile(), "the stream function gave way to the whole system");
        WholeSolver whole(makeFactorisation(Definiteness::never));
        result = refine(ranks, unknowns, system, whole);
    }
    if (!result.failure.empty())
        throw Diverged(fmt::format("the solver of the implicit step ({}) failed: {}{}", method(),
                                   result.failure,
                                   isDirect_ ? "" : "; try solvers.coupled.method direct"));
    return std::move(result.solution);
}

} // namespace meniscus
