#include <meniscus/linear/Factorisation.hpp>
#include <meniscus/linear/KeptOrdering.hpp>
#include <meniscus/linear/Petsc.hpp>

#include <dlfcn.h>

#include <algorithm>

namespace meniscus
{
namespace
{

/// MUMPS gets three times the work space that it foresees, for pivots that it delays. It orders by
/// approximate minimum fill, and does not pair rows first, which takes longer than it saves.
/// CHOLMOD must not print that a matrix is indefinite, and saves a sixth by larger supernodes.
constexpr const char* settings = "-mat_mumps_icntl_14 200 -mat_mumps_icntl_7 2 "
                                 "-mat_mumps_icntl_6 0 -mat_mumps_icntl_12 1 -mat_cholmod_print 0 "
                                 "-mat_cholmod_nrelax 8,32,64 -mat_cholmod_zrelax 0.6,0.3,0.1";

/// CHOLMOD starts four OpenMP threads whatever the cores, which doubles its time. This stops that,
/// in whichever runtime it has brought along.
class NoThreads
{
public:
    NoThreads()
    {
        if (get_ != nullptr && set_ != nullptr)
        {
            levels_ = get_();
            set_(0);
        }
    }
    ~NoThreads()
    {
        if (levels_)
            set_(*levels_);
    }
    NoThreads(const NoThreads&) = delete;
    NoThreads& operator=(const NoThreads&) = delete;

private:
    int (*get_)() = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "omp_get_max_active_levels"));
    void (*set_)(int) = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT,
                                                              "omp_set_max_active_levels"));
    std::optional<int> levels_;
};

class PetscFactorisation final : public Factorisation
{
public:
    PetscFactorisation(const Communicator& ranks, Definiteness definiteness)
        : ranks_(ranks), triesCholesky_(definiteness == Definiteness::likely && ranks.size() == 1)
    {
        check(PetscOptionsCreate(&options_.handle));
        const PetscScope scope(options_.handle);
        check(PetscOptionsInsertString(options_.handle, settings));
    }

    bool readsBothTriangles() const override { return false; }

    /// The kept ordering is CHOLMOD's only one. Left to itself, it would dissect a large matrix
    /// anew each time.
    void expect(const SparseRows& pattern) override
    {
        if (!triesCholesky_)
            return;
        const Profile::Timer timer = ranks_.time("ordering");
        ordering_.emplace(pattern);
        const PetscScope scope(options_.handle);
        check(PetscOptionsSetValue(options_.handle, "-mat_cholmod_nmethods", "1"));
    }

    bool factorise(const SparseRows& rows) override
    {
        const PetscScope scope(options_.handle);
        const NoThreads noThreads;
        takeMatrix(rows);
        return (triesCholesky_ && factoriseBy(MATSOLVERCHOLMOD, rows)) ||
               factoriseBy(MATSOLVERMUMPS, rows);
    }

    void solve(std::span<const double> rightSide, std::span<double> solution) override
    {
        const PetscScope scope(options_.handle);
        check(VecPlaceArray(rightSide_.handle, rightSide.data()));
        check(VecPlaceArray(solution_.handle, solution.data()));
        check(MatSolve(factors_.handle, rightSide_.handle, solution_.handle));
        check(VecResetArray(rightSide_.handle));
        check(VecResetArray(solution_.handle));
    }

private:
    void takeMatrix(const SparseRows& rows)
    {
        const bool isAlike =
            std::ranges::equal(rows.starts, starts_) && std::ranges::equal(rows.columns, columns_);
        if (ranks_.any(!isAlike))
            analysedBy_ = {};
        check(MatDestroy(&matrix_.handle));
        starts_.assign(rows.starts.begin(), rows.starts.end());
        columns_.assign(rows.columns.begin(), rows.columns.end());
        values_ = rows.values;
        const auto size = PetscInt(starts_.size() - 1);
        MPI_Comm ranks = MPI_Comm_f2c(ranks_.handle());
        check(ranks_.size() == 1
                  ? MatCreateSeqAIJWithArrays(ranks, size, size, starts_.data(), columns_.data(),
                                              values_.data(), &matrix_.handle)
                  : MatCreateMPIAIJWithArrays(ranks, size, size, PETSC_DETERMINE, PETSC_DETERMINE,
                                              starts_.data(), columns_.data(), values_.data(),
                                              &matrix_.handle));
        check(MatSetOption(matrix_.handle, MAT_SYMMETRIC, PETSC_TRUE));
        check(VecDestroy(&solution_.handle));
        check(VecDestroy(&rightSide_.handle));
        check(MatCreateVecs(matrix_.handle, &solution_.handle, &rightSide_.handle));
    }

    bool factoriseBy(std::string_view package, const SparseRows& rows)
    {
        MatFactorInfo info;
        check(MatFactorInfoInitialize(&info));
        if (package != analysedBy_)
        {
            const Profile::Timer timer = ranks_.time("analysis");
            check(MatDestroy(&factors_.handle));
            check(MatGetFactor(matrix_.handle, package.data(), MAT_FACTOR_CHOLESKY,
                               &factors_.handle));
            Owned<IS, ISDestroy> order;
            if (ordering_ && package == MATSOLVERCHOLMOD)
            {
                const std::vector<int> found = ordering_->orderFor(rows);
                const std::vector<PetscInt> numbers(found.begin(), found.end());
                check(ISCreateGeneral(PETSC_COMM_SELF, PetscInt(numbers.size()), numbers.data(),
                                      PETSC_COPY_VALUES, &order.handle));
            }
            check(MatCholeskyFactorSymbolic(factors_.handle, matrix_.handle, order.handle, &info));
        }
        const Profile::Timer timer = ranks_.time("factors");
        const PetscErrorCode code =
            MatCholeskyFactorNumeric(factors_.handle, matrix_.handle, &info);
        MatFactorError error = MAT_FACTOR_NOERROR;
        check(MatFactorGetError(factors_.handle, &error));
        const bool hasFailed = ranks_.any(code != 0 || error != MAT_FACTOR_NOERROR);
        analysedBy_ = hasFailed ? std::string_view() : package;
        return !hasFailed;
    }

    Communicator ranks_;
    bool triesCholesky_;
    std::optional<KeptOrdering> ordering_;
    /// The package whose analysis of the present pattern `factors_` holds, if any.
    std::string_view analysedBy_;
    std::vector<PetscInt> starts_;
    std::vector<PetscInt> columns_;
    std::vector<double> values_;
    Owned<PetscOptions, PetscOptionsDestroy> options_;
    Owned<Mat, MatDestroy> matrix_;
    Owned<Mat, MatDestroy> factors_;
    Owned<Vec, VecDestroy> rightSide_;
    Owned<Vec, VecDestroy> solution_;
};

} // namespace

std::unique_ptr<Factorisation> makePetscFactorisation(const Communicator& ranks,
                                                      Definiteness definiteness)
{
    return std::make_unique<PetscFactorisation>(ranks, definiteness);
}

} // namespace meniscus
