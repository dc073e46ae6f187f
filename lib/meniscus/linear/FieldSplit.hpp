#pragma once

#include <meniscus/linear/CoupledSolver.hpp>

#include <functional>

namespace meniscus
{

/// What a field split needs to know of a system, on this rank.
struct Fields
{
    using Inverse = std::function<void(const double* residual, double* correction)>;
    struct Field
    {
        /// In whole-matrix numbers.
        std::vector<long> unknowns;
        /// A rough inverse, on vectors of those: of the velocity block, or of its Schur complement.
        Inverse invert;
    };
    Field velocity;
    Field pressure;
    /// A row for each unknown, with only the pressure's terms in the momentum.
    SparseRows gradient;

    /// A row for each unknown. Its columns span a small space in which the system is solved
    /// exactly, and this rank owns `exactCount` of them.
    SparseRows exact;
    long exactCount = 0;
};

/// PETSc's GMRES, preconditioned by the pressure, the velocity and the exact space in
/// turn. `split` is called for each new matrix, and `factors` serve the exact space.
std::unique_ptr<CoupledSolver> makeFieldSplit(const Communicator& ranks,
                                              std::function<Fields(const SparseRows&)> split,
                                              std::unique_ptr<Factorisation> factors);

} // namespace meniscus
