#pragma once

#include <meniscus/linear/LinearBackend.hpp>

namespace meniscus
{

/// A library's sparse direct solver, for symmetric matrices that need not be definite. What it
/// finds does not depend on the matrices that it has had before. Every call is collective.
class Factorisation
{
public:
    virtual ~Factorisation() = default;

    /// If not, the entries left of the diagonal may be left out.
    virtual bool readsBothTriangles() const = 0;
    /// Tells it, before the first matrix, of a pattern that all will be close to.
    virtual void expect(const SparseRows& /*pattern*/) {}
    /// Each row has its columns in order, once each, and has its diagonal. Returns false if the
    /// matrix is singular, or its factors do not fit in memory.
    virtual bool factorise(const SparseRows& rows) = 0;
    virtual void solve(std::span<const double> rightSide, std::span<double> solution) = 0;
};

enum class Definiteness
{
    likely,
    never
};

/// On several ranks it is MUMPS, which adds terms as they arrive, so its rounding may vary by run.
std::unique_ptr<Factorisation> makePetscFactorisation(const Communicator& ranks,
                                                      Definiteness definiteness);
std::unique_ptr<Factorisation> makeTrilinosFactorisation(const Communicator& ranks);

/// Gathers each matrix for `alone`, which is for Communicator::self().
std::unique_ptr<Factorisation> factoriseOnRoot(const Communicator& ranks,
                                               std::unique_ptr<Factorisation> alone);

} // namespace meniscus
