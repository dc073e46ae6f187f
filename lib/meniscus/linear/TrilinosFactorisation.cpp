#include <meniscus/core/Error.hpp>
#include <meniscus/linear/Factorisation.hpp>

#include <Amesos.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <fmt/core.h>

namespace meniscus
{
namespace
{

void require(int code, const char* task)
{
    if (code < 0)
        throw RunError(fmt::format("Trilinos could not {}: code {}", task, code));
}

/// MUMPS if Amesos was built with it. Every build has KLU, which is far slower on a large mesh.
std::unique_ptr<Amesos_BaseSolver> makeAmesosSolver(const Epetra_LinearProblem& problem)
{
    // In per cent of the work space that MUMPS foresees, for pivots that it delays.
    constexpr int spareSpace = 200;
    constexpr int byApproximateMinimumFill = 2;
    Amesos factory;
    std::unique_ptr<Amesos_BaseSolver> solver(
        factory.Create(factory.Query("Amesos_Mumps") ? "Amesos_Mumps" : "Amesos_Klu", problem));
    if (!solver)
        throw RunError("Trilinos's Amesos has neither MUMPS nor KLU");
    Teuchos::ParameterList settings;
    settings.sublist("mumps")
        .set("ICNTL(14)", spareSpace)
        .set("ICNTL(7)", byApproximateMinimumFill);
    require(solver->SetParameters(settings), "set up Amesos");
    return solver;
}

class TrilinosFactorisation final : public Factorisation
{
public:
    explicit TrilinosFactorisation(const Communicator& ranks)
        : ranks_(ranks), comm_(MPI_Comm_f2c(ranks.handle()))
    {
    }

    bool readsBothTriangles() const override { return true; }

    bool factorise(const SparseRows& rows) override
    {
        solver_.reset();
        takeMatrix(rows);
        solver_ = makeAmesosSolver(problem_);
        {
            const Profile::Timer timer = ranks_.time("analysis");
            if (ranks_.any(solver_->SymbolicFactorization() != 0))
                return false;
        }
        const Profile::Timer timer = ranks_.time("factors");
        return !ranks_.any(solver_->NumericFactorization() != 0);
    }

    void solve(std::span<const double> rightSide, std::span<double> solution) override
    {
        std::ranges::copy(rightSide, rightSide_->Values());
        require(solver_->Solve(), "solve with its factors");
        std::copy_n(solution_->Values(), solution.size(), solution.begin());
    }

private:
    void takeMatrix(const SparseRows& rows)
    {
        const int count = int(rows.starts.size() - 1);
        const Epetra_Map map(-1, count, 0, comm_);
        std::vector<int> lengths(count);
        for (int row = 0; row < count; ++row)
            lengths[row] = int(rows.starts[row + 1] - rows.starts[row]);
        const std::vector<int> columns(rows.columns.begin(), rows.columns.end());
        matrix_ = std::make_unique<Epetra_CrsMatrix>(Copy, map, lengths.data(), true);
        for (int row = 0; row < count; ++row)
            require(matrix_->InsertGlobalValues(map.GID(row), lengths[row],
                                                &rows.values[rows.starts[row]],
                                                &columns[rows.starts[row]]),
                    "fill its matrix");
        require(matrix_->FillComplete(), "finish its matrix");
        rightSide_ = std::make_unique<Epetra_Vector>(map);
        solution_ = std::make_unique<Epetra_Vector>(map);
        problem_.SetOperator(matrix_.get());
        problem_.SetRHS(rightSide_.get());
        problem_.SetLHS(solution_.get());
    }

    Communicator ranks_;
    Epetra_MpiComm comm_;
    std::unique_ptr<Epetra_CrsMatrix> matrix_;
    std::unique_ptr<Epetra_Vector> rightSide_;
    std::unique_ptr<Epetra_Vector> solution_;
    Epetra_LinearProblem problem_;
    std::unique_ptr<Amesos_BaseSolver> solver_;
};

} // namespace

std::unique_ptr<Factorisation> makeTrilinosFactorisation(const Communicator& ranks)
{
    return std::make_unique<TrilinosFactorisation>(ranks);
}

} // namespace meniscus
