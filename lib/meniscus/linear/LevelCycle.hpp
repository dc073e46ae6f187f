#pragma once

#include <meniscus/linear/MultigridLevel.hpp>
#include <meniscus/patch/Levels.hpp>

namespace meniscus
{

/// The upper part of a V-cycle, through the levels of an adaptive mesh. Each level is smoothed
/// wherever it has nodes: on its leaves, and under the finer ones. The coarsest covers the domain,
/// and goes to a `base` that every rank holds, from which the usual halvings go on.
///
/// `top` lies as the mesh's arrays do. It has the operator, the right side and the solution on the
/// leaves, and room for the rest.
template <int dim>
class LevelCycle
{
public:
    explicit LevelCycle(MultigridLevel<dim>& top);

    /// The weights of a pair of Jacobi sweeps.
    struct Weights
    {
        float cautious;
        float bold;
    };

    /// All three are collective.
    void takeOperator(MultigridLevel<dim>& base);
    void descend(MultigridLevel<dim>& base, const Weights& weights);
    void ascend(const MultigridLevel<dim>& base, const Weights& weights);

private:
    void sweep(const Nesting<dim>& level, const float* b, const float* from, float* to,
               float weight) const;
    void gather(const float* from, MultigridLevel<dim>& base, Array<float>& to, int d) const;
    const float* rightSideOn(int coarseness) const
    {
        return coarseness == 0 ? top_.b.data() : source_.data();
    }

    MultigridLevel<dim>& top_;
    const Layout<dim>& layout_;
    const Levels<dim>& levels_;
    /// The leaves of all levels but the finest.
    std::span<const Span> coarseLeaves_;
    /// The right side on those levels, to which the finer ones add.
    Array<float> source_;
    Array<float> spare_;
    Array<float> residual_;
};

} // namespace meniscus
