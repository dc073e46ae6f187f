#pragma once

#include <meniscus/flow/implicit/Unknowns.hpp>
#include <meniscus/linear/CoupledSolver.hpp>

namespace meniscus
{

/// Solves the systems of implicit steps, as `solvers.coupled` says. Building one costs next to
/// nothing. A solution depends on its system alone, so a checkpoint needs nothing from here.
class SystemSolver
{
public:
    /// Throws InputError. Collective.
    SystemSolver(const Simulation& run, const Domain& domain);

    /// For the log.
    std::string method() const;
    /// About how many explicit steps take as long as an implicit one. It rests on counts alone.
    double cost() const;

    /// `unknowns` are the same in every call. Throws Diverged. Collective.
    std::vector<double> solve(const Unknowns& unknowns, const CoupledSystem& system);

    /// Call when the mesh has changed.
    void forgetMesh() { solver_.reset(); }

private:
    std::unique_ptr<Factorisation> makeFactorisation(Definiteness definiteness) const;
    std::unique_ptr<CoupledSolver> makeSolver(const Unknowns& unknowns) const;

    const Mesh<2>& mesh_;
    /// Those that hold fluid, on all ranks.
    double cells_;
    /// Those over the cells that explicit steps need, on an adaptive mesh.
    double refinement_;
    bool usesTrilinos_ = false;
    bool isDirect_ = true;
    /// Whether all ranks share the factors, or the root has them.
    bool isDistributed_ = false;
    std::unique_ptr<CoupledSolver> solver_;
};

} // namespace meniscus
