#pragma once

#include <meniscus/linear/StencilMatrix.hpp>

namespace meniscus
{

/// A slip wall across the grid holds a cell's normal velocity and leaves its tangential one free,
/// which a preconditioner M for each component cannot know. With these 2 x 2 blocks S in the wall's
/// cells, S M S^T is right in each of them, and stays symmetric and positive.
template <int dim>
class CrossScaling
{
public:
    void setUp(const StencilMatrix<dim>& matrix);

    /// These take the first two components. They multiply by S^T, undo that, and multiply by S.
    void scaleResidual(float* x, float* y);
    void restoreResidual(float* x, float* y) const;
    void scaleCorrection(float* x, float* y) const;

private:
    struct Block
    {
        Index cell;
        float diagonal;
        float upper;
        float lower;
        std::array<float, 2> residual{};
    };

    std::vector<Block> blocks_;
};

} // namespace meniscus
