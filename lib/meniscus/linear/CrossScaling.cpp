#include <meniscus/linear/CrossScaling.hpp>

namespace meniscus
{

template <int dim>
void CrossScaling<dim>::setUp(const StencilMatrix<dim>& matrix)
{
    // Keeps the block away from singular, as that of a free-slip sliver would be.
    constexpr double largestCorrelation = 0.99;
    blocks_.clear();
    if (matrix.crossLinks.empty())
        return;

    // A cell may have several links of each kind.
    auto diagonals = CellValues<dim, dim>::borrowed(matrix.mesh());
    auto crossings = CellValues<dim>::borrowed(matrix.mesh());
    const std::array diagonal{matrix.diagonal(0), matrix.diagonal(1)};
    for (const auto& link : matrix.crossLinks)
    {
        for (const int k : {0, 1})
            diagonals.data(k)[link.cell] = diagonal[k](link.cell);
        crossings.data()[link.cell] = 0;
    }
    for (const int k : {0, 1})
        for (const auto& link : matrix.links[k])
            diagonals.data(k)[link.cell] += link.coefficient;
    for (const auto& link : matrix.crossLinks)
        crossings.data()[link.cell] += link.coefficient;

    for (const auto& link : matrix.crossLinks)
    {
        const double crossing = std::exchange(crossings.data()[link.cell], 0);
        const double x = std::sqrt(diagonals.data(0)[link.cell]);
        const double y = std::sqrt(diagonals.data(1)[link.cell]);
        if (crossing == 0 || !(x * y > 0))
            continue;
        // The inverse square root of the cell's block, once that is scaled to a unit diagonal.
        const double correlation =
            std::clamp(crossing / (x * y), -largestCorrelation, largestCorrelation);
        const double together = 0.5 / std::sqrt(1 + correlation);
        const double opposed = 0.5 / std::sqrt(1 - correlation);
        blocks_.push_back({link.cell, float(together + opposed),
                           float((together - opposed) * y / x),
                           float((together - opposed) * x / y)});
    }
}

template <int dim>
void CrossScaling<dim>::scaleResidual(float* x, float* y)
{
    for (auto& [cell, diagonal, upper, lower, residual] : blocks_)
    {
        residual = {x[cell], y[cell]};
        x[cell] = diagonal * residual[0] + lower * residual[1];
        y[cell] = upper * residual[0] + diagonal * residual[1];
    }
}

template <int dim>
void CrossScaling<dim>::restoreResidual(float* x, float* y) const
{
    for (const Block& block : blocks_)
    {
        x[block.cell] = block.residual[0];
        y[block.cell] = block.residual[1];
    }
}

template <int dim>
void CrossScaling<dim>::scaleCorrection(float* x, float* y) const
{
    for (const auto& [cell, diagonal, upper, lower, residual] : blocks_)
    {
        const float first = x[cell];
        x[cell] = diagonal * first + upper * y[cell];
        y[cell] = lower * first + diagonal * y[cell];
    }
}

template class CrossScaling<2>;
template class CrossScaling<3>;

} // namespace meniscus
