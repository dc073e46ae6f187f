#include <meniscus/linear/ConjugateGradients.hpp>
#include <meniscus/linear/FlushDenormals.hpp>
#include <meniscus/patch/Selection.hpp>

#include <cassert>

namespace meniscus
{
namespace
{

/// So many iterations that do not halve the residual mean that the matrix does not suit the method.
constexpr int mostStalls = 15;

} // namespace

template <int dim, int n>
void ConjugateGradients<dim, n>::turn(const Spans& unknowns, double lastCurvature)
{
    double overlap = 0;
    for (int k = 0; k < n && lastCurvature > 0; ++k)
        overlap += sumOver<float>(unknowns, [z = system_.multigrid(k).solution(),
                                             q = imageOf(k)](Index c) { return z[c] * q[c]; });
    const float kept = lastCurvature > 0 ? float(-mesh_.ranks().sum(overlap) / lastCurvature) : 0;
    for (int k = 0; k < n; ++k)
        forEach<float>(unknowns,
                       [kept, z = system_.multigrid(k).solution(), p = directionOf(k),
                        inverse = system_.multigrid(k).inverseDiagonal()](Index c)
                       {
                           const float turned = z[c] + kept * p[c];
                           // A cycle leaves values of no meaning in the solids.
                           p[c] = inverse[c] != 0 ? turned : 0;
                       });
}

template <int dim, int n>
std::array<double, 2> ConjugateGradients<dim, n>::multiply(const Spans& rows)
{
    const Layout<dim>& layout = mesh_.layout();
    std::array<const float*, n> components{};
    std::array<double, 2> products{};
    for (int k = 0; k < n; ++k)
    {
        // The multigrid's operator has the sides' reflections in its coefficients.
        layout.fillReflected(directionOf(k), 1, {});
        components[k] = directionOf(k);
        const auto [curvature, slope] =
            system_.multigrid(k).multiply(rows, components[k], imageOf(k));
        products = {products[0] + curvature, products[1] + slope};
    }
    if (const auto& coupling = system_.matrix().singleCoupling)
    {
        for (int k = 0; k < n; ++k)
            for (int side = 0; side < 2 * dim; ++side)
                layout.reflect(side, directionOf(k), float(field_.reflection(side, k)), 1, {1, 1});
        coupling(components, 1 / system_.scale(), imageOf(0));
        products[0] = 0;
        for (int k = 0; k < n; ++k)
            products[0] += sumOver<float>(rows, [p = directionOf(k), q = imageOf(k)](Index c)
                                          { return p[c] * q[c]; });
    }
    mesh_.ranks().sumEach(products);
    return products;
}

template <int dim, int n>
std::array<double, 2> ConjugateGradients<dim, n>::step(const Spans& rows, double length,
                                                       double unit, float target, bool weighted)
{
    std::array<double, 2> totals{};
    for (int k = 0; k < n; ++k)
    {
        const auto stepWith = [&](auto weight)
        {
            return sumsOver<float>(
                rows,
                [weight, target, stride = float(length), reach = length * unit, x = field_.data(k),
                 r = residualOf(k), p = directionOf(k), q = imageOf(k)](Index c)
                {
                    x[c] += reach * p[c];
                    const float left = weight(c) * (r[c] -= stride * q[c]);
                    return std::array{left * left, std::abs(left) > target ? 1.0F : 0.0F};
                });
        };
        const auto [squares, above] =
            weighted ? stepWith([inverse = system_.multigrid(k).inverseDiagonal()](Index c)
                                { return inverse[c]; })
                     : stepWith([](Index) { return 1.0F; });
        totals = {totals[0] + squares, totals[1] + above};
    }
    mesh_.ranks().sumEach(totals);
    return totals;
}

template <int dim, int n>
double ConjugateGradients<dim, n>::squaresOfResidual()
{
    double sum = 0;
    for (int k = 0; k < n; ++k)
        sum += sumOver<float>(cells(), [r = residualOf(k)](Index c) { return r[c] * r[c]; });
    return mesh_.ranks().sum(sum);
}

template <int dim, int n>
void ConjugateGradients<dim, n>::clearDirection()
{
    for (int k = 0; k < n; ++k)
        std::ranges::fill(system_.workspace().direction[k], 0);
}

template <int dim, int n>
const Focus<dim>* ConjugateGradients<dim, n>::focusAbove(float level)
{
    // On fewer cells, an interface is too large a part of them.
    constexpr double fewestCells = 12000;
    if (mesh_.hasLevels() || mesh_.grid().cellCount() < fewestCells)
        return nullptr;
    std::optional<Focus<dim>>& kept = system_.workspace().focus;
    Focus<dim>& focus = kept ? *kept : kept.emplace(mesh_, cells());
    Spans hot;
    Spans selected;
    for (int k = 0; k < n; ++k)
    {
        selectWhere(
            cells(),
            [level, r = residualOf(k), inverse = system_.multigrid(k).inverseDiagonal()](Index c)
            { return std::abs(r[c]) * inverse[c] > level ? 1.0 : 0.0; },
            selected);
        hot.insert(hot.end(), selected.begin(), selected.end());
    }
    focus.takeAround(united(hot));
    return focus.isSmall() ? &focus : nullptr;
}

/// The same iteration, with all other cells held, for as long as it gains well.
template <int dim, int n>
void ConjugateGradients<dim, n>::improveIn(const Focus<dim>& focus, double unit, float level)
{
    // Of the residual's squares, in one iteration.
    constexpr double leastGain = 4;
    clearDirection();
    for (int k = 0; k < n; ++k)
        system_.multigrid(k).clearIn(focus.rows());
    std::array<double, 2> products{};
    for (double last = std::numeric_limits<double>::infinity();;)
    {
        for (int k = 0; k < n; ++k)
            system_.multigrid(k).sweepIn(focus.unknowns());
        turn(focus.unknowns(), products[0]);
        products = multiply(focus.rows());
        if (!(products[0] > 0 && std::isfinite(products[0] + products[1])))
            return clearDirection();
        const auto [squares, above] =
            step(focus.rows(), products[1] / products[0], unit, level, true);
        if (above == 0 || !(leastGain * squares < std::exchange(last, squares)))
            return;
    }
}

template <int dim, int n>
auto ConjugateGradients<dim, n>::improve(double size, double largest, double reduction,
                                         bool weighted) -> Outcome
{
    assert(!system_.matrix().isUniform() && "the multigrid must hold the operator in arrays");
    const double unit = size / system_.scale();
    const auto target = float(reduction * largest / (weighted ? unit : size));

    [[maybe_unused]] const FlushDenormals flush;
    const double firstSquares =
        weighted ? std::numeric_limits<double>::infinity() : squaresOfResidual();
    // Times the target: what one iteration on all cells brings down to that.
    constexpr float easyExcess = 6;
    // A pressure's correction reaches too far for this.
    if (const Focus<dim>* focus = weighted ? focusAbove(easyExcess * target) : nullptr)
        improveIn(*focus, unit, easyExcess * target);

    Outcome outcome;
    double best = std::numeric_limits<double>::infinity();
    std::array<double, 2> products{};
    for (int stalls = 0; !outcome.hasConverged && stalls < mostStalls; ++outcome.iterations)
    {
        system_.cycle();
        turn(cells(), products[0]);
        products = multiply(cells());
        if (!(products[0] > 0 && std::isfinite(products[0] + products[1])))
        {
            // What is not finite would outlast this solve.
            clearDirection();
            break;
        }
        const auto [squares, above] =
            step(cells(), products[1] / products[0], unit, target, weighted);
        outcome.reduction = std::sqrt(squares / firstSquares);
        outcome.hasConverged = above == 0 && outcome.reduction <= reduction;
        stalls = squares < best / 4 ? 0 : stalls + 1;
        best = stalls == 0 ? squares : best;
    }
    return outcome;
}

template class ConjugateGradients<2, 1>;
template class ConjugateGradients<2, 2>;
template class ConjugateGradients<3, 1>;
template class ConjugateGradients<3, 3>;

} // namespace meniscus
