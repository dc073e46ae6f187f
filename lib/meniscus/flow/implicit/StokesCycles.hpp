#pragma once

#include <meniscus/flow/implicit/Unknowns.hpp>
#include <meniscus/linear/FieldSplit.hpp>
#include <meniscus/linear/Multigrid.hpp>

namespace meniscus
{

/// Rough inverses for a field split, by multigrid cycles. Each component of the velocity is taken
/// as a field in the cells above its faces, to which the interface is a wall. The pressure's Schur
/// complement is viscous over short distances, and obeys Darcy's law over long ones.
class StokesCycles
{
public:
    StokesCycles(const Mesh<2>& mesh, const Unknowns& unknowns);

    /// What it returns refers to this. Collective.
    Fields split(const SparseRows& rows);

private:
    /// A row of momentum, as far as five points can stand for it.
    struct Stencil
    {
        double diagonal = 0;
        /// To the like face on each side.
        std::array<double, 4> links{};
        bool isStiff = false;
    };

    std::array<long, 2> pressuresBeside(long k) const;
    SparseRows gradientIn(const SparseRows& rows) const;
    Stencil stencilOf(const SparseRows& rows, long k) const;
    void setUpVelocity(int d, const SparseRows& rows, std::vector<Index>& stiffCells);
    void setUpPressure();
    void invertVelocity(const double* residual, double* correction);
    void invertPressure(const double* residual, double* correction);
    void spread(const std::vector<double>& values, FaceField<2>& field) const;
    bool isOnUpperSide(long k) const;
    Index cellOf(long k) const;

    const Mesh<2>& mesh_;
    const Unknowns& unknowns_;
    /// This rank's unknowns of each kind, counted from its first.
    std::vector<long> faces_;
    std::vector<long> cells_;
    /// In the same order: the diagonals of the velocity block, and of its Schur complement.
    std::vector<double> faceDiagonals_;
    std::vector<double> cellDiagonals_;
    std::array<Multigrid<2>, 2> velocity_;
    Multigrid<2> pressure_;
};

} // namespace meniscus
