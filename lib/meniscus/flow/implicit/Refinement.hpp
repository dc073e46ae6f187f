#pragma once

#include <meniscus/flow/implicit/Unknowns.hpp>
#include <meniscus/linear/CoupledSolver.hpp>

namespace meniscus
{

struct Refined
{
    std::vector<double> solution;
    /// Why it must not be used; empty if it may.
    std::string failure;
};

/// Corrects a solution by `solver` until the velocities have settled and the true residual is
/// small, or until neither improves. Collective.
Refined refine(const Communicator& ranks, const Unknowns& unknowns, const CoupledSystem& system,
               CoupledSolver& solver);

} // namespace meniscus
