#include <meniscus/linear/FieldSplit.hpp>
#include <meniscus/linear/Petsc.hpp>

namespace meniscus
{
namespace
{

/// Of the residual, in one call. Rounding in the stiffest rows may allow no more.
constexpr double reduction = 1e-4;
/// Each takes a vector of memory.
constexpr int iterationsToRestart = 20;
/// For one call: thirty times what it usually takes.
constexpr int mostIterations = 600;

PetscErrorCode applyInverse(PC preconditioner, Vec in, Vec out)
{
    Fields::Inverse* inverse = nullptr;
    const double* from = nullptr;
    double* to = nullptr;
    PetscCall(PCShellGetContext(preconditioner, &inverse));
    PetscCall(VecGetArrayRead(in, &from));
    PetscCall(VecGetArrayWrite(out, &to));
    try
    {
        (*inverse)(from, to);
    }
    catch (const std::exception& error)
    {
        // An exception must not pass through PETSc's C.
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER, "%s", error.what());
    }
    PetscCall(VecRestoreArrayWrite(out, &to));
    PetscCall(VecRestoreArrayRead(in, &from));
    return 0;
}

void precondition(KSP solver, Fields::Inverse& inverse)
{
    PC shell = nullptr;
    check(KSPSetType(solver, KSPPREONLY));
    check(KSPGetPC(solver, &shell));
    check(PCSetType(shell, PCSHELL));
    check(PCShellSetContext(shell, &inverse));
    check(PCShellSetApply(shell, applyInverse));
}

SparseRows rowsOf(Mat matrix)
{
    SparseRows rows;
    PetscInt first = 0;
    PetscInt end = 0;
    check(MatGetOwnershipRange(matrix, &first, &end));
    for (PetscInt row = first; row < end; ++row)
    {
        PetscInt count = 0;
        const PetscInt* columns = nullptr;
        const double* values = nullptr;
        check(MatGetRow(matrix, row, &count, &columns, &values));
        rows.columns.insert(rows.columns.end(), columns, columns + count);
        rows.values.insert(rows.values.end(), values, values + count);
        rows.starts.push_back(std::ssize(rows.columns));
        check(MatRestoreRow(matrix, row, &count, &columns, &values));
    }
    return rows;
}

class PetscFieldSplit final : public CoupledSolver
{
public:
    PetscFieldSplit(const Communicator& ranks, std::function<Fields(const SparseRows&)> split,
                    std::unique_ptr<Factorisation> factors)
        : ranks_(ranks), comm_(MPI_Comm_f2c(ranks.handle())), split_(std::move(split)),
          factors_(std::move(factors))
    {
        check(PetscOptionsCreate(&options_.handle));
    }

    bool setUp(const SparseRows& rows) override
    {
        const Profile::Timer timer = ranks_.time("splitting the fields");
        fields_ = split_(rows);
        const PetscScope scope(options_.handle);
        check(KSPDestroy(&solver_.handle));
        copyRows(rows, std::ssize(rows.starts) - 1, matrix_.handle);
        if (solution_.handle == nullptr)
            for (Vec* vector :
                 {&rightSide_.handle, &solution_.handle, &residual_.handle, &correction_.handle})
                check(MatCreateVecs(matrix_.handle, vector, nullptr));

        check(KSPCreate(comm_, &solver_.handle));
        check(KSPSetOperators(solver_.handle, matrix_.handle, matrix_.handle));
        check(KSPSetType(solver_.handle, KSPGMRES));
        check(KSPSetPCSide(solver_.handle, PC_RIGHT));
        check(KSPGMRESSetRestart(solver_.handle, iterationsToRestart));
        check(KSPSetTolerances(solver_.handle, reduction, 0, PETSC_DEFAULT, mostIterations));
        PC stages = nullptr;
        check(KSPGetPC(solver_.handle, &stages));
        check(PCSetType(stages, PCCOMPOSITE));
        check(PCCompositeSetType(stages, PC_COMPOSITE_MULTIPLICATIVE));
        addFields(stages);
        exact_ = nullptr;
        return !ranks_.any(fields_.exactCount > 0) || addExactSpace(stages);
    }

    /// The exact space goes first. That takes up the great forces, and leaves a residual which
    /// says how much there is still to do.
    int solve(std::span<const double> rightSide, std::span<double> solution) override
    {
        const PetscScope scope(options_.handle);
        std::ranges::fill(solution, 0);
        check(VecPlaceArray(rightSide_.handle, rightSide.data()));
        check(VecPlaceArray(solution_.handle, solution.data()));
        if (exact_ != nullptr)
            check(PCApply(exact_, rightSide_.handle, solution_.handle));
        check(MatResidual(matrix_.handle, rightSide_.handle, solution_.handle, residual_.handle));
        check(KSPSolve(solver_.handle, residual_.handle, correction_.handle));
        check(VecAXPY(solution_.handle, 1, correction_.handle));
        check(VecResetArray(rightSide_.handle));
        check(VecResetArray(solution_.handle));
        PetscInt iterations = 0;
        check(KSPGetIterationNumber(solver_.handle, &iterations));
        return int(iterations);
    }

private:
    void copyRows(const SparseRows& rows, long ownColumns, Mat& matrix) const
    {
        const std::vector<PetscInt> starts(rows.starts.begin(), rows.starts.end());
        const std::vector<PetscInt> columns(rows.columns.begin(), rows.columns.end());
        check(MatDestroy(&matrix));
        check(MatCreate(comm_, &matrix));
        check(MatSetSizes(matrix, PetscInt(starts.size() - 1), PetscInt(ownColumns),
                          PETSC_DETERMINE, PETSC_DETERMINE));
        check(MatSetType(matrix, MATAIJ));
        const auto fill =
            ranks_.size() == 1 ? MatSeqAIJSetPreallocationCSR : MatMPIAIJSetPreallocationCSR;
        check(fill(matrix, starts.data(), columns.data(), rows.values.data()));
    }

    static PC addStage(PC stages, PCType type, Mat matrix)
    {
        PetscInt count = 0;
        PC stage = nullptr;
        check(PCCompositeGetNumberPC(stages, &count));
        check(PCCompositeAddPCType(stages, type));
        check(PCCompositeGetPC(stages, count, &stage));
        check(PCSetOperators(stage, matrix, matrix));
        return stage;
    }

    /// With the pressure first, this is the upper triangle of the block factors. PETSc copies the
    /// blocks, so it gets only the one that it multiplies by.
    void addFields(PC stages)
    {
        Owned<Mat, MatDestroy> gradient;
        copyRows(fields_.gradient, std::ssize(fields_.gradient.starts) - 1, gradient.handle);
        fields_.gradient = {};
        PC split = addStage(stages, PCFIELDSPLIT, gradient.handle);
        check(PCFieldSplitSetType(split, PC_COMPOSITE_MULTIPLICATIVE));
        const std::array fields{&fields_.pressure, &fields_.velocity};
        for (const Fields::Field* field : fields)
        {
            const std::vector<PetscInt> numbers(field->unknowns.begin(), field->unknowns.end());
            Owned<IS, ISDestroy> set;
            check(ISCreateGeneral(comm_, PetscInt(numbers.size()), numbers.data(),
                                  PETSC_COPY_VALUES, &set.handle));
            check(PCFieldSplitSetIS(split, nullptr, set.handle));
        }
        KSP* list = nullptr;
        check(PCFieldSplitGetSubKSP(split, nullptr, &list));
        const std::array solvers{list[0], list[1]};
        check(PetscFree(list));
        for (const int k : {0, 1})
            precondition(solvers[k], fields[k]->invert);
    }

    bool addExactSpace(PC stages)
    {
        Owned<Mat, MatDestroy> basis;
        Owned<Mat, MatDestroy> block;
        copyRows(fields_.exact, fields_.exactCount, basis.handle);
        fields_.exact = {};
        check(MatPtAP(matrix_.handle, basis.handle, MAT_INITIAL_MATRIX, PETSC_DEFAULT,
                      &block.handle));
        exact_ = addStage(stages, PCGALERKIN, matrix_.handle);
        check(PCGalerkinSetInterpolation(exact_, basis.handle));

        KSP direct = nullptr;
        check(PCGalerkinGetKSP(exact_, &direct));
        check(KSPSetOperators(direct, block.handle, block.handle));
        precondition(direct, invertExactly_);
        return factors_->factorise(rowsOf(block.handle));
    }

    Communicator ranks_;
    MPI_Comm comm_;
    std::function<Fields(const SparseRows&)> split_;
    Fields fields_;
    std::unique_ptr<Factorisation> factors_;
    Fields::Inverse invertExactly_ = [this](const double* residual, double* correction)
    {
        const std::size_t count = fields_.exactCount;
        factors_->solve({residual, count}, {correction, count});
    };
    Owned<PetscOptions, PetscOptionsDestroy> options_;
    Owned<Mat, MatDestroy> matrix_;
    Owned<Vec, VecDestroy> rightSide_;
    Owned<Vec, VecDestroy> solution_;
    Owned<Vec, VecDestroy> residual_;
    Owned<Vec, VecDestroy> correction_;
    Owned<KSP, KSPDestroy> solver_;
    /// A stage of `solver_`; null if the exact space is empty.
    PC exact_ = nullptr;
};

} // namespace

std::unique_ptr<CoupledSolver> makeFieldSplit(const Communicator& ranks,
                                              std::function<Fields(const SparseRows&)> split,
                                              std::unique_ptr<Factorisation> factors)
{
    return std::make_unique<PetscFieldSplit>(ranks, std::move(split), std::move(factors));
}

} // namespace meniscus
