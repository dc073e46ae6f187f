#pragma once

#include <meniscus/patch/Wavefront.hpp>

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

    /// An operator that is the same in every cell, and needs no arrays.
    struct Uniform
    {
        double sink;
        double face;
        /// For each side: a ghost cell's value over its neighbour's.
        std::array<double, std::size_t{2} * dim> reflections;

        bool operator==(const Uniform&) const = default;
        double diagonal() const { return sink + 2 * dim * face; }
    };

    /// Whether this level's patches halve. Collective.
    bool patchesHalve() const;
    double cellCount() const;

    /// The next level: half the cells along each axis or, once the patches are small or do not
    /// halve, the same cells merged into one patch. After an adaptive mesh, it is the whole of
    /// that mesh's coarsest level. Collective.
    MultigridLevel coarser() const;

    /// Sets the operator from the finer one: sums of coefficients, over the ratio of distances.
    void takeOperator(const MultigridLevel& finer);
    /// With a `stencil`, the operator is that; without, it is in the arrays. A grid that does not
    /// halve evenly has its arrays filled from the stencil.
    void setUniform(const std::optional<Uniform>& stencil);
    void invertDiagonal();
    void invertDiagonalAt(Index cell);
    /// No eigenvalue of the operator over its diagonal is below this. Where all rows are alike, it
    /// is the share of the diagonal that the sink makes up. Collective.
    double dominance();
    /// Returns this rank's sums of `from` times the product, and times `b`.
    std::array<double, 2> multiply(const Spans& rows, const float* from, float* product) const;

    /// Jacobi sweeps. The first of a cycle starts from zero.
    void sweepFromZero(float weight);
    void sweepTwiceFromZero(float first, float second);
    /// The same for an operator in arrays, which leaves its residual ready for `restrictFrom`. A
    /// large level reads its arrays only once for that.
    void sweepTwiceToResidual(float first, float second);
    /// Up to three. If the last is a `trial`, it returns the largest residual before that one,
    /// which counts only after `acceptSweep`. Collective.
    double sweep(std::initializer_list<float> weights, bool trial = false);
    /// Sweeps from zero on `unknowns` alone. `clearIn` must have had the cells round them.
    void sweepIn(const Spans& unknowns, std::span<const float> weights);
    void clearIn(const Spans& part);
    void acceptSweep() { x.swap(spare_); }

    /// Sets `b` from the finer residual, or from the finer `b` if this level only merges.
    void restrictFrom(MultigridLevel& finer);
    /// Adds `x` to the finer one: to each child alike, which keeps a cycle symmetric.
    void correct(MultigridLevel& finer) const;
    /// The same with linear interpolation, between uniform levels.
    void correctSmoothly(MultigridLevel& finer);

    Layout<dim> layout;
    Spans cells;
    int cellWidth;
    Coordinates<dim> finest;
    bool onlyMerges = false;
    /// Its operator is always in the arrays, for a solver that needs the entries.
    bool keepsArrays = false;

    std::optional<Uniform> uniform;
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

    const Spans& padded(const Spans& part) const
    {
        return uniform || paddedCells_.empty() ? part : paddedCells_;
    }
    void exchange(Array<float>& values) const;
    template <class Work>
    auto withOperator(const Work& work) const;
    template <class Product>
    void findResidualIn(const Spans& part, const Product& product);
    void findResidual();
    void restrictUniformResidual(MultigridLevel& finer);
    double distanceAcross(int d, int faceNumber) const;
    std::vector<Run> runsFrom(const MultigridLevel& finer, int faceDirection) const;
    void gather(const MultigridLevel& finer, const Array<float>& from, Array<float>& to,
                int faceDirection) const;

    Wavefront wavefront_;
    /// `cells`, with rows that run on past their patch to fill a vector; empty on a large level. A
    /// sweep of an operator in arrays keeps the zeros there, and ragged rows cost as much again.
    Spans paddedCells_;
    std::vector<char> active_;
    std::vector<Run> cellRuns_;
    std::array<std::vector<Run>, dim> faceRuns_;
    Array<float> spare_;
    Array<float> residual_;
    bool hasResidual_ = false;
};

/// The offsets of the rows of children of a coarse cell.
template <int dim>
std::array<Index, (1U << (dim - 1))> childRows(const Layout<dim>& finer)
{
    if constexpr (dim == 2)
        return {0, finer.stride(1)};
    else
        return {0, finer.stride(1), finer.stride(2), finer.stride(1) + finer.stride(2)};
}

} // namespace meniscus
