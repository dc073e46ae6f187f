#pragma once

#include <meniscus/mesh/Layout.hpp>

namespace meniscus
{

/// One grid of a multigrid hierarchy: its single-precision operator, its vectors, and the
/// transfers to and from the next finer grid.
template <int dim>
struct MultigridLevel
{
    /// `width` is the size of its cells in those of the finest grid, which has `finestCells`.
    MultigridLevel(Layout<dim> cellLayout, const std::function<bool(Index)>& isActive, int width,
                   const Coordinates<dim>& finestCells);

    /// The next level: half the cells along each axis or, once the patches are small or do not
    /// halve, the same cells merged into one patch. Collective.
    MultigridLevel coarser() const;

    /// Sets the operator from the finer one: sums of coefficients, over the ratio of distances.
    void takeOperator(const MultigridLevel& finer);
    /// Returns the least share of the diagonal that the sink makes up. Collective.
    double invertDiagonal();

    /// Jacobi sweeps. The first of a cycle starts from zero.
    void sweepFromZero(float weight);
    void sweep(float weight);
    void findResidual();
    /// Sets `b` from the finer residual, or from the finer `b` if this level only merges.
    void restrictFrom(const MultigridLevel& finer);
    void correct(MultigridLevel& finer) const;

    Layout<dim> layout;
    Spans cells;
    int cellWidth;
    Coordinates<dim> finest;
    bool onlyMerges = false;

    /// On the sides of the domain, the coefficient to a fixed value.
    std::array<Array<float>, dim> face;
    Array<float> sink;
    Array<float> inverseDiagonal;
    Array<float> b;
    Array<float> x;

private:
    /// Consecutive places on this level, and every second place on the finer one.
    struct Run
    {
        Index first;
        Index finer;
        int count;
        float factor;
    };

    void exchange(Array<float>& values) const;
    double distanceAcross(int d, int faceNumber) const;
    std::vector<Run> runsFrom(const MultigridLevel& finer, int faceDirection) const;
    void gather(const MultigridLevel& finer, const Array<float>& from, Array<float>& to,
                int faceDirection) const;

    std::vector<char> active_;
    std::vector<Run> cellRuns_;
    std::array<std::vector<Run>, dim> faceRuns_;
    Array<float> spare_;
    Array<float> residual_;
};

} // namespace meniscus
