#include <meniscus/linear/ConjugateGradients.hpp>
#include <meniscus/linear/FlushDenormals.hpp>

#include <cassert>

namespace meniscus
{
namespace
{

/// So many iterations that do not halve the residual mean that the matrix does not suit the method.
constexpr int mostStalls = 15;

} // namespace

template <int dim, int n>
void ConjugateGradients<dim, n>::turn(double lastCurvature)
{
    double overlap = 0;
    for (int k = 0; k < n && lastCurvature > 0; ++k)
        overlap += sumOver<float>(cells(), [z = system_.multigrid(k).solution(),
                                            q = imageOf(k)](Index c) { return z[c] * q[c]; });
    const float kept = lastCurvature > 0 ? float(-mesh_.ranks().sum(overlap) / lastCurvature) : 0;
    for (int k = 0; k < n; ++k)
        forEach<float>(cells(),
                       [kept, z = system_.multigrid(k).solution(), p = directionOf(k),
                        inverse = system_.multigrid(k).inverseDiagonal()](Index c)
                       {
                           const float turned = z[c] + kept * p[c];
                           // A cycle leaves values of no meaning in the solids.
                           p[c] = inverse[c] != 0 ? turned : 0;
                       });
}

template <int dim, int n>
std::array<double, 2> ConjugateGradients<dim, n>::multiply()
{
    const Layout<dim>& layout = mesh_.layout();
    std::array<const float*, n> components{};
    std::array<double, 2> products{};
    for (int k = 0; k < n; ++k)
    {
        // The multigrid's operator has the sides' reflections in its coefficients.
        layout.fillReflected(directionOf(k), 1, {});
        components[k] = directionOf(k);
        const auto [curvature, slope] = system_.multigrid(k).multiply(components[k], imageOf(k));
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
            products[0] += sumOver<float>(cells(), [p = directionOf(k), q = imageOf(k)](Index c)
                                          { return p[c] * q[c]; });
    }
    mesh_.ranks().sumEach(products);
    return products;
}

template <int dim, int n>
std::array<double, 2> ConjugateGradients<dim, n>::step(double length, double unit, float target,
                                                       bool weighted)
{
    std::array<double, 2> totals{};
    for (int k = 0; k < n; ++k)
    {
        const auto stepWith = [&](auto weight)
        {
            return sumsOver<float>(
                cells(),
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
auto ConjugateGradients<dim, n>::improve(double size, double largest, double reduction,
                                         bool weighted) -> Outcome
{
    assert(!system_.matrix().isUniform() && "the multigrid must hold the operator in arrays");
    const double unit = size / system_.scale();
    const auto target = float(reduction * largest / (weighted ? unit : size));

    [[maybe_unused]] const FlushDenormals flush;
    const double firstSquares =
        weighted ? std::numeric_limits<double>::infinity() : squaresOfResidual();
    Outcome outcome;
    double best = std::numeric_limits<double>::infinity();
    std::array<double, 2> products{};
    for (int stalls = 0; !outcome.hasConverged && stalls < mostStalls; ++outcome.iterations)
    {
        system_.cycle();
        turn(products[0]);
        products = multiply();
        if (!(products[0] > 0 && std::isfinite(products[0] + products[1])))
        {
            // What is not finite would outlast this solve.
            for (Array<float>& direction : system_.workspace().direction)
                std::ranges::fill(direction, 0);
            break;
        }
        const auto [squares, above] = step(products[1] / products[0], unit, target, weighted);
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
