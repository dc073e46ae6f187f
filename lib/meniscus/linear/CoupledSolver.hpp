#pragma once

#include <meniscus/linear/Factorisation.hpp>

namespace meniscus
{

/// This rank's part of a symmetric system in velocities and pressures. Each row has its columns in
/// order, once each, and has its diagonal, which for a pressure is zero.
struct CoupledSystem
{
    SparseRows rows;
    std::vector<double> rightSide;
};

/// Solves such systems roughly: their entries may span twelve orders of magnitude, so it takes
/// several corrections to reach a solution. Every call is collective.
class CoupledSolver
{
public:
    virtual ~CoupledSolver() = default;

    /// Returns false if it cannot deal with this matrix, which must outlive the calls of `solve`.
    virtual bool setUp(const SparseRows& rows) = 0;
    /// Returns the iterations taken, which for a direct solver is one.
    virtual int solve(std::span<const double> rightSide, std::span<double> solution) = 0;
};

/// Factorises the system as it stands.
class WholeSolver final : public CoupledSolver
{
public:
    explicit WholeSolver(std::unique_ptr<Factorisation> factors) : factors_(std::move(factors)) {}

    bool setUp(const SparseRows& rows) override { return factors_->factorise(rows); }
    int solve(std::span<const double> rightSide, std::span<double> solution) override
    {
        factors_->solve(rightSide, solution);
        return 1;
    }

private:
    std::unique_ptr<Factorisation> factors_;
};

} // namespace meniscus
