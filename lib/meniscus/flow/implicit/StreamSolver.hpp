#pragma once

#include <meniscus/flow/implicit/FaceGraph.hpp>
#include <meniscus/linear/CoupledSolver.hpp>

namespace meniscus
{

/// The null-space method. With Z the loops of the FaceGraph and A the velocity block, it factorises
/// Z^T A Z, which has a third of the unknowns, no pressure, and is as a rule positive definite.
class StreamSolver final : public CoupledSolver
{
public:
    StreamSolver(const Mesh<2>& mesh, const Unknowns& unknowns,
                 std::unique_ptr<Factorisation> factors);

    bool setUp(const SparseRows& rows) override;
    int solve(std::span<const double> rightSide, std::span<double> solution) override;

private:
    class RowSum;
    void addOwnFaces(const SparseRows& rows, long loop, RowSum& sum) const;
    SparseRows reduce(const SparseRows& rows) const;
    std::vector<double> forcesLeft(std::span<const double> rightSide,
                                   const std::vector<double>& velocities) const;

    Communicator ranks_;
    const Unknowns& unknowns_;
    FaceGraph graph_;
    /// This rank has the rows of the loops from the first up to the last.
    long firstLoop_;
    long endLoop_;
    /// Z^T, for all loops, but only this rank's unknowns, which count from zero.
    SparseRows facesOf_;
    std::unique_ptr<Factorisation> factors_;
    const SparseRows* rows_ = nullptr;
};

} // namespace meniscus
