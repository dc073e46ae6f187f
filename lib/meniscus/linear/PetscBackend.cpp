#include <meniscus/core/Registry.hpp>
#include <meniscus/linear/LinearBackend.hpp>
#include <meniscus/linear/Petsc.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace meniscus
{
namespace
{

/// The identity on two rows a rank: something to try options on.
class TrialSystem final : public LinearSystem
{
public:
    explicit TrialSystem(int rank) : first_(2L * rank) {}

    bool isSymmetric() const override { return true; }
    void multiply(const double* x, double* product) override { std::copy_n(x, 2, product); }
    void precondition(const double* residual, double* z) override { multiply(residual, z); }
    SparseRows assemble() override { return {{0, 1, 2}, {first_, first_ + 1}, {1, 1}}; }

private:
    long first_;
};

class PetscBackend final : public LinearBackend
{
public:
    PetscBackend(const Communicator& ranks, const std::string& options)
        : ranks_(ranks), hasOptions_(!options.empty())
    {
        check(PetscOptionsCreate(&options_.handle));
        const PetscScope scope(options_.handle);
        check(PetscOptionsInsertString(options_.handle, options.c_str()));
    }

    bool allowsPlainCycles() const override { return !hasOptions_; }

    Outcome solve(LinearSystem& system, std::span<const double> rightSide,
                  std::span<double> solution, double reduction) override
    {
        const PetscScope scope(options_.handle);
        system_ = &system;
        if (solver_.handle == nullptr || isSymmetric_ != system.isSymmetric())
            create(PetscInt(rightSide.size()));
        if (needsEntries_)
            updateEntries();

        check(KSPSetTolerances(solver_.handle, reduction, 0, PETSC_DEFAULT, PETSC_DEFAULT));
        check(VecPlaceArray(rightSide_.handle, rightSide.data()));
        check(VecPlaceArray(solution_.handle, solution.data()));
        const PetscErrorCode code = KSPSolve(solver_.handle, rightSide_.handle, solution_.handle);
        if (thrown_)
            std::rethrow_exception(std::exchange(thrown_, nullptr));
        check(code);
        check(VecResetArray(rightSide_.handle));
        check(VecResetArray(solution_.handle));

        PetscInt iterations = 0;
        KSPConvergedReason reason{};
        check(KSPGetIterationNumber(solver_.handle, &iterations));
        check(KSPGetConvergedReason(solver_.handle, &reason));
        return {int(iterations), reason < 0 ? KSPConvergedReasons[reason] : ""};
    }

    /// An option that no part of PETSc has asked for; empty if there is none.
    std::string unusedOption() const
    {
        PetscInt count = 0;
        char** names = nullptr;
        char** values = nullptr;
        check(PetscOptionsLeftGet(options_.handle, &count, &names, &values));
        std::string unused = count > 0 ? names[0] : "";
        check(PetscOptionsLeftRestore(options_.handle, &count, &names, &values));
        return unused;
    }

private:
    using Action = void (LinearSystem::*)(const double*, double*);

    /// An exception must not pass through PETSc's C.
    PetscErrorCode act(Action action, Vec in, Vec out)
    {
        const double* from = nullptr;
        double* to = nullptr;
        PetscCall(VecGetArrayRead(in, &from));
        PetscCall(VecGetArrayWrite(out, &to));
        try
        {
            (system_->*action)(from, to);
        }
        catch (...)
        {
            thrown_ = std::current_exception();
        }
        PetscCall(VecRestoreArrayWrite(out, &to));
        PetscCall(VecRestoreArrayRead(in, &from));
        return thrown_ ? PETSC_ERR_USER : 0;
    }

    static PetscErrorCode multiply(Mat matrix, Vec in, Vec out)
    {
        PetscBackend* self = nullptr;
        PetscCall(MatShellGetContext(matrix, &self));
        return self->act(&LinearSystem::multiply, in, out);
    }

    static PetscErrorCode precondition(PC preconditioner, Vec in, Vec out)
    {
        PetscBackend* self = nullptr;
        PetscCall(PCShellGetContext(preconditioner, &self));
        return self->act(&LinearSystem::precondition, in, out);
    }

    void create(PetscInt size)
    {
        // For one call: a hundred times what multigrid needs, which leaves room for other options.
        constexpr int mostIterations = 2000;
        MPI_Comm ranks = MPI_Comm_f2c(ranks_.handle());
        if (operator_.handle == nullptr)
        {
            check(MatCreateShell(ranks, size, size, PETSC_DETERMINE, PETSC_DETERMINE, this,
                                 &operator_.handle));
            check(MatShellSetOperation(operator_.handle, MATOP_MULT,
                                       reinterpret_cast<void (*)()>(multiply)));
            for (Vec* vector : {&rightSide_.handle, &solution_.handle})
                check(ranks_.size() == 1
                          ? VecCreateSeqWithArray(ranks, 1, size, nullptr, vector)
                          : VecCreateMPIWithArray(ranks, 1, size, PETSC_DECIDE, nullptr, vector));
        }

        isSymmetric_ = system_->isSymmetric();
        KSP& solver = solver_.handle;
        check(KSPDestroy(&solver));
        check(KSPCreate(ranks, &solver));
        check(KSPSetOperators(solver, operator_.handle, operator_.handle));
        check(KSPSetType(solver, isSymmetric_ ? KSPCG : KSPFGMRES));
        check(KSPSetTolerances(solver, PETSC_DEFAULT, 0, PETSC_DEFAULT, mostIterations));
        PC preconditioner = nullptr;
        check(KSPGetPC(solver, &preconditioner));
        check(PCSetType(preconditioner, PCSHELL));
        check(PCShellSetContext(preconditioner, this));
        check(PCShellSetApply(preconditioner, precondition));

        // The preconditioned norm would cost one more cycle a solve.
        if (!isGiven("-ksp_type"))
            check(KSPSetNormType(solver, KSP_NORM_UNPRECONDITIONED));
        needsEntries_ = isGiven("-pc_type");
        entries_ = {};
        if (needsEntries_)
            updateEntries();
        check(KSPSetFromOptions(solver));
    }

    bool isGiven(const char* option) const
    {
        PetscBool given = PETSC_FALSE;
        check(PetscOptionsHasName(options_.handle, nullptr, option, &given));
        return given == PETSC_TRUE;
    }

    /// A matrix that has not changed keeps its factorisation or hierarchy.
    void updateEntries()
    {
        SparseRows rows = system_->assemble();
        if (!ranks_.any(!(rows == entries_)))
            return;
        entries_ = std::move(rows);
        const auto size = PetscInt(entries_.starts.size() - 1);
        Mat& matrix = assembled_.handle;
        if (matrix == nullptr)
        {
            constexpr PetscInt widestRow = 7;
            check(MatCreateAIJ(MPI_Comm_f2c(ranks_.handle()), size, size, PETSC_DETERMINE,
                               PETSC_DETERMINE, widestRow, nullptr, widestRow, nullptr, &matrix));
            check(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
            check(MatSetOption(matrix, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
        }
        else
            check(MatZeroEntries(matrix));
        PetscInt first = 0;
        check(MatGetOwnershipRange(matrix, &first, nullptr));
        for (PetscInt row = 0; row < size; ++row)
            for (long k = entries_.starts[row]; k < entries_.starts[row + 1]; ++k)
                check(MatSetValue(matrix, first + row, PetscInt(entries_.columns[k]),
                                  entries_.values[k], ADD_VALUES));
        check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
        check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
        check(KSPSetOperators(solver_.handle, operator_.handle, matrix));
    }

    Communicator ranks_;
    bool hasOptions_;
    LinearSystem* system_ = nullptr;
    std::exception_ptr thrown_;
    bool isSymmetric_ = true;
    bool needsEntries_ = false;
    SparseRows entries_;
    Owned<PetscOptions, PetscOptionsDestroy> options_;
    Owned<Mat, MatDestroy> operator_;
    Owned<Mat, MatDestroy> assembled_;
    Owned<Vec, VecDestroy> rightSide_;
    Owned<Vec, VecDestroy> solution_;
    Owned<KSP, KSPDestroy> solver_;
};

/// PETSc reads most options only when it first solves, so a wrong one is found by a trial.
void tryOptions(const Communicator& ranks, const Value& options)
{
    try
    {
        if (!options.text().starts_with('-'))
            options.fail("must be PETSc options, such as \"-pc_type hypre\"");
        PetscBackend trial(ranks, options.text());
        TrialSystem system(ranks.rank());
        const std::array<double, 2> ones{1, 1};
        std::array<double, 2> solution{};
        trial.solve(system, ones, solution, 0.1);
        // Options of levels that the tiny trial does not build cannot be judged.
        if (const std::string unused = trial.unusedOption();
            !unused.empty() && !unused.starts_with("mg_"))
            options.fail(fmt::format("holds -{}, which PETSc does not use", unused));
    }
    catch (const RunError& error)
    {
        options.fail(fmt::format("are refused by {}", error.what()));
    }
}

const Registration<LinearBackend> registration{
    "petsc",
    "With options, PETSc's Krylov methods, preconditioned by geometric multigrid unless the "
    "options "
    "name another -pc_type. With none, multigrid solves in single precision, and PETSc only where "
    "that stalls.",
    {backendOptionsKey},
    [](const Communicator& ranks,
       const std::optional<Value>& options) -> std::unique_ptr<LinearBackend>
    {
        const std::string text = options ? options->text() : "";
        if (!text.empty())
            tryOptions(ranks, *options);
        return std::make_unique<PetscBackend>(ranks, text);
    }};

} // namespace
} // namespace meniscus
