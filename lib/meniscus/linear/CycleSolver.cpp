#include <meniscus/linear/CycleSolver.hpp>

namespace meniscus
{
namespace
{

/// Single precision holds no more than this of one residual.
constexpr double deepestReduction = 1e-5;
constexpr double widestRange = 1e8;

} // namespace

template <int dim, int n>
CycleSolver<dim, n>::CycleSolver(const StencilMatrix<dim>& matrix, CellField<dim, n>& field)
    : matrix_(matrix), field_(field), mesh_(field.mesh()), multigrid_(mesh_)
{
    for (int k = 1; k < n; ++k)
        components_[k].residual = denseArray<float>(multigrid_.rightSide().size());
}

template <int dim, int n>
bool CycleSolver<dim, n>::isFloating() const
{
    for (int side = 0; side < 2 * dim; ++side)
        for (int k = 0; k < n; ++k)
            if (!mesh_.grid().periodic[directionOf(side)] && field_.reflection(side, k) < 1)
                return false;
    return matrix_.sink.level() == 0;
}

template <int dim, int n>
auto CycleSolver<dim, n>::findResidual(const double* source, int k) -> Sums
{
    return vectorised(
        [source, x = field_.data(k), change = guess_.change->data(k), reach = guess_.reach,
         spans = std::span(mesh_.cells()),
         to = k == 0 ? multigrid_.rightSide().data() : components_[k].residual.data(),
         sink = matrix_.sink.bind().level, face = matrix_.face.bind().level,
         strides = mesh_.layout().strides(), mean = components_[k].meanResidual, factor = 1 / unit_]
        {
            // Separate partial results let the loop vectorise without reordering.
            constexpr Index lanes = 64;
            struct
            {
                double largestResidual[lanes], largestSource[lanes], residual[lanes], value[lanes];
            } partial{};
            for (const Span span : spans)
                for (Index start = 0; start < span.count; start += lanes)
                {
                    const Index count = std::min(lanes, span.count - start);
                    MENISCUS_INDEPENDENT
                    for (Index i = 0; i < count; ++i)
                    {
                        const Index c = span.first + start + i;
                        const double r = source[c] - uniformProduct(sink, face, strides, x, c) -
                                         reach * uniformProduct(sink, face, strides, change, c) -
                                         mean;
                        to[c] = float(factor * r);
                        partial.largestResidual[i] =
                            std::max(partial.largestResidual[i], std::abs(r));
                        partial.largestSource[i] =
                            std::max(partial.largestSource[i], std::abs(source[c]));
                        partial.residual[i] += r;
                        partial.value[i] += x[c] + reach * change[c];
                    }
                }
            Sums sums;
            for (Index i = 0; i < lanes; ++i)
                sums = {std::max(sums.largestResidual, partial.largestResidual[i]),
                        std::max(sums.largestSource, partial.largestSource[i]),
                        sums.residual + partial.residual[i], sums.value + partial.value[i]};
            return sums;
        });
}

template <int dim, int n>
std::pair<double, double> CycleSolver<dim, n>::measure(const CellValues<dim, n>& source,
                                                       double sideSource)
{
    constexpr double infinity = std::numeric_limits<double>::infinity();
    // Of the residual. If its mean has moved by more, it is measured again.
    constexpr double largestMeanShare = 1e-3;
    for (int attempt = 0; attempt < 6; ++attempt)
    {
        std::array<double, n + 1> largest{};
        std::array<double, std::size_t{2} * n> totals{};
        largest[n] = sideSource * diagonal_;
        for (int k = 0; k < n; ++k)
        {
            const Sums sums = findResidual(source.data(k), k);
            largest[k] = std::isfinite(sums.residual) ? sums.largestResidual : infinity;
            largest[n] = std::max(largest[n], sums.largestSource);
            totals[k] = sums.residual / mesh_.grid().cellCount();
            totals[n + k] = sums.value / mesh_.grid().cellCount();
        }
        mesh_.ranks().maxEach(largest);
        if (isFloating())
            mesh_.ranks().sumEach(totals);
        else
            totals.fill(0);

        // A singular matrix can do nothing about the mean of the residual.
        const double residual = *std::max_element(largest.begin(), largest.begin() + n);
        bool isSound = residual < widestRange * unit_ && residual > unit_ / widestRange;
        for (int k = 0; k < n; ++k)
        {
            components_[k].largestResidual = largest[k];
            components_[k].meanResidual += totals[k];
            components_[k].meanValue = totals[n + k];
            isSound = isSound && std::abs(totals[k]) < largestMeanShare * residual;
        }
        if (isSound || !std::isnormal(residual))
            return {residual, largest[n]};
        unit_ = residual;
    }
    return {infinity, 0};
}

template <int dim, int n>
auto CycleSolver<dim, n>::improve(int k, double target, bool isFirst) ->
    typename Multigrid<dim>::Progress
{
    Component& component = components_[k];
    typename Multigrid<dim>::Progress progress{0, component.largestResidual};
    if (component.largestResidual > target)
    {
        multigrid_.setUp(matrix_, k, field_.reflections(k), diagonal_);
        if (k > 0)
            multigrid_.rightSide().swap(component.residual);
        progress = multigrid_.iterate(
            component.largestResidual / unit_,
            std::max(target, deepestReduction * component.largestResidual) / unit_);
        progress.residual *= unit_;
        if (k > 0)
            multigrid_.rightSide().swap(component.residual);
    }

    const double factor = progress.cycles > 0 ? unit_ / diagonal_ : 0;
    const float* correction = multigrid_.solution();
    double mean = component.meanValue;
    if (isFloating())
        mean += factor / mesh_.grid().cellCount() *
                mesh_.ranks().sum(
                    sumOver<float>(mesh_.cells(), [correction](Index c) { return correction[c]; }));
    forEach(mesh_.cells(),
            [=, x = field_.data(k), change = guess_.change->data(k), reach = guess_.reach,
             kept = isFirst ? 0.0 : 1.0](Index c)
            {
                const double added = reach * change[c] + factor * correction[c] - mean;
                x[c] += added;
                change[c] = kept * change[c] + added;
            });
    return progress;
}

template <int dim, int n>
auto CycleSolver<dim, n>::solve(const CellValues<dim, n>& source, Extrapolation<dim, n> guess,
                                double tolerance, std::optional<double> residualUnit,
                                double sideSource) -> Outcome
{
    diagonal_ = matrix_.sink.bind().level + 2 * dim * matrix_.face.bind().level;
    guess_ = guess;
    for (int k = 0; k < n; ++k)
    {
        components_[k].meanResidual = 0;
        field_.fillHalo(guess.change->data(k), k, 1, true);
    }
    auto [residual, largestSource] = measure(source, sideSource);
    const double allowed =
        std::min(tolerance * residualUnit.value_or(largestSource), leastReduction * residual);
    // What single precision cannot take is left to the back end.
    const bool isFit = diagonal_ > 0 && std::isnormal(residual);
    const double target = isFit ? allowed : std::numeric_limits<double>::infinity();

    std::array<int, n> cycles{};
    for (bool isFirst = true, gains = true; isFirst || (gains && residual > target);
         isFirst = false)
    {
        const double before = std::exchange(residual, 0);
        for (int k = 0; k < n; ++k)
        {
            const auto progress = improve(k, target, isFirst);
            cycles[k] += progress.cycles;
            residual = std::max(residual, progress.residual);
        }
        guess_.reach = 0;
        field_.updateHalo();
        // Short of its depth, the residual in single precision is the true one.
        if (residual > target || target < deepestReduction * before)
            residual = measure(source, sideSource).first;
        gains = residual < before / 2 && std::isnormal(residual);
    }
    return {std::ranges::max(cycles), isFit ? residual <= target : residual == 0};
}

template class CycleSolver<2, 1>;
template class CycleSolver<2, 2>;
template class CycleSolver<3, 1>;
template class CycleSolver<3, 3>;

} // namespace meniscus
