#pragma once

#include <meniscus/flow/implicit/FaceStencil.hpp>
#include <meniscus/flow/implicit/StaggeredViscosity.hpp>
#include <meniscus/flow/projection/ProjectionFields.hpp>

namespace meniscus
{

/// One row of a sparse system. Entries in the same column add up.
struct Row
{
    std::vector<std::pair<long, double>> entries;
    double rightSide = 0;
};

/// The rows of a backward step of the Navier-Stokes equations, with velocities on faces, and with
/// no force of the interface:
///
///     rho (u - u0) / dt + rho (u0 . grad) u0 - div(mu (grad u + grad u^T)) + grad p = rho g,
///     div u = 0.
///
/// The matrix is symmetric. A pressure's unknown is a velocity too: p times the cell's size, over
/// `unit`.
class StokesRows
{
public:
    struct Inputs
    {
        /// These two have the sides' values for the step, and else are as the last step left them.
        const ProjectionFields<2>& fields;
        const SolvedField<2, 2>& U;
        const FaceField<2>& givenFlux;
        const CellValues<2, 2>& convection;
        StaggeredViscosity viscosity;
        /// A typical viscosity, which rows are divided by.
        double unit;
    };

    StokesRows(const Domain& domain, const Unknowns& unknowns);

    /// Adds the terms of this rank's k-th unknown.
    void addTo(Row& row, long k, const Inputs& inputs) const;

private:
    void addContinuity(Row& row, Index cell, const Inputs& inputs) const;
    void addMomentum(Row& row, long k, const Inputs& inputs) const;
    void addPressure(Row& row, Index face, int d, const Inputs& inputs) const;
    double addStress(Row& row, long k, const Inputs& inputs) const;
    double velocityAlong(int side, long k, const SolvedField<2, 2>& U) const;

    const Domain& domain_;
    const Mesh<2>& mesh_;
    const Unknowns& unknowns_;
    std::vector<FaceStencil> stencils_;
    /// For each unknown on a face, its place in `stencils_`.
    std::vector<int> stencilOf_;
};

} // namespace meniscus
