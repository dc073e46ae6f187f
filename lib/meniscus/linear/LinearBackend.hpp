#pragma once

#include <meniscus/core/Communicator.hpp>
#include <meniscus/core/Value.hpp>

#include <memory>
#include <optional>

namespace meniscus
{

/// This rank's rows of a sparse matrix, with whole-matrix column numbers. Entries in the same
/// place add up.
struct SparseRows
{
    std::vector<long> starts{0};
    std::vector<long> columns;
    std::vector<double> values;

    bool operator==(const SparseRows&) const = default;
};

/// A matrix as back ends see it: it acts on packed vectors of this rank's unknowns.
class LinearSystem
{
public:
    virtual ~LinearSystem() = default;

    virtual bool isSymmetric() const = 0;
    virtual void multiply(const double* x, double* product) = 0;
    /// One multigrid cycle.
    virtual void precondition(const double* residual, double* correction) = 0;
    /// A regular symmetric matrix close to this one, for preconditioners that need its entries.
    virtual SparseRows assemble() = 0;
};

/// A library of Krylov methods.
class LinearBackend
{
public:
    static constexpr std::string_view family = "backend";
    /// Throws InputError if the library does not understand `options`.
    using Factory = std::unique_ptr<LinearBackend> (*)(const Communicator&,
                                                       const std::optional<Value>& options);

    struct Outcome
    {
        int iterations = 0;
        /// Why the library gave up; empty if it did not.
        std::string failure{};
    };

    virtual ~LinearBackend() = default;

    /// Whether Meniscus's own multigrid solvers may stand in for the library, as long as they
    /// converge. They are faster.
    virtual bool allowsPlainCycles() const { return false; }

    /// Starts from zero, and stops when the residual has shrunk by the factor `reduction`.
    virtual Outcome solve(LinearSystem& system, std::span<const double> rightSide,
                          std::span<double> solution, double reduction) = 0;
};

constexpr Key backendOptionsKey{"options", "passed to the back end"};

} // namespace meniscus
