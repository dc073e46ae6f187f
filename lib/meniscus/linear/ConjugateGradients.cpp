#include <meniscus/linear/ConjugateGradients.hpp>
#include <meniscus/linear/FlushDenormals.hpp>

namespace meniscus
{
namespace
{

/// So many iterations that do not halve the residual mean that the matrix does not suit the method.
constexpr int mostStalls = 15;

} // namespace

template <int dim, int n>
ConjugateGradients<dim, n>::ConjugateGradients(StencilSystem<dim, n>& system,
                                               CellField<dim, n>& field)
    : system_(system), field_(field), mesh_(field.mesh()),
      image_(denseArray<float>(n * mesh_.ownCellCount()))
{
    for (Array<float>& direction : direction_)
        direction = denseArray<float>(mesh_.layout().storageSize());
}

template <int dim, int n>
void ConjugateGradients<dim, n>::turn(double lastCurvature)
{
    double overlap = 0;
    for (int k = 0; k < n && lastCurvature > 0; ++k)
        overlap +=
            sumOver<float>(mesh_.cells(), [z = system_.multigrid(k).solution(),
                                           q = image_.data() + k * mesh_.ownCellCount()](
                                              Index c, Index packed) { return z[c] * q[packed]; });
    const float kept = lastCurvature > 0 ? float(-mesh_.ranks().sum(overlap) / lastCurvature) : 0;
    for (int k = 0; k < n; ++k)
        forEach<float>(mesh_.cells(), [kept, z = system_.multigrid(k).solution(),
                                       p = direction_[k].data()](Index c)
                       { p[c] = kept == 0 ? z[c] : z[c] + kept * p[c]; });
}

template <int dim, int n>
void ConjugateGradients<dim, n>::multiply()
{
    const Layout<dim>& layout = mesh_.layout();
    std::array<const float*, n> components{};
    for (int k = 0; k < n; ++k)
    {
        // The multigrid's operator has the sides' reflections in its coefficients.
        layout.fillReflected(direction_[k].data(), 1, {});
        components[k] = direction_[k].data();
        system_.multigrid(k).multiply(components[k], image_.data() + k * mesh_.ownCellCount());
    }
    const auto& coupling = system_.matrix().singleCoupling;
    for (int k = 0; k < n && coupling; ++k)
        for (int side = 0; side < 2 * dim; ++side)
            layout.reflect(side, direction_[k].data(), float(field_.reflection(side, k)), 1,
                           {1, 1});
    if (coupling)
        coupling(components, 1 / system_.scale(), image_.data());
}

template <int dim, int n>
double ConjugateGradients<dim, n>::step(double length, double unit, bool weighted)
{
    double largest = 0;
    for (int k = 0; k < n; ++k)
    {
        const auto stepWith = [&](auto weight)
        {
            return largestOver(mesh_.cells(),
                               [weight, stride = float(length), reach = length * unit,
                                x = field_.data(k), r = residualOf(k), p = direction_[k].data(),
                                q = image_.data() + k * mesh_.ownCellCount()](Index c, Index packed)
                               {
                                   x[c] += reach * p[c];
                                   r[c] -= stride * q[packed];
                                   return weight(c) * r[c];
                               });
        };
        largest = std::max(
            largest, weighted ? stepWith([inverse = system_.multigrid(k).inverseDiagonal()](Index c)
                                         { return inverse[c]; })
                              : stepWith([](Index) { return 1.0F; }));
    }
    return mesh_.ranks().max(largest);
}

template <int dim, int n>
auto ConjugateGradients<dim, n>::improve(const double* residual, double size, double target,
                                         bool weighted) -> Outcome
{
    // At unit size the residual suits single precision, whatever the case's units.
    system_.load(residual, 1 / size);
    const double unit = size / system_.scale();
    target /= weighted ? unit : size;

    [[maybe_unused]] const FlushDenormals flush;
    Outcome outcome;
    double best = std::numeric_limits<double>::infinity();
    // The direction's products with its image and with the residual.
    std::array<double, 2> products{};
    for (int stalls = 0; !outcome.hasConverged && stalls < mostStalls; ++outcome.iterations)
    {
        system_.cycle();
        turn(products[0]);
        multiply();
        products = {};
        for (int k = 0; k < n; ++k)
        {
            const auto [curvature, slope] = sumsOver<float>(
                mesh_.cells(),
                [r = residualOf(k), p = direction_[k].data(),
                 q = image_.data() + k * mesh_.ownCellCount()](Index c, Index packed) {
                    return std::array{p[c] * q[packed], p[c] * r[c]};
                });
            products = {products[0] + curvature, products[1] + slope};
        }
        mesh_.ranks().sumEach(products);
        if (!(products[0] > 0 && std::isfinite(products[0] + products[1])))
            break;
        const double left = step(products[1] / products[0], unit, weighted);
        outcome.hasConverged = left <= target;
        stalls = left < best / 2 ? 0 : stalls + 1;
        best = stalls == 0 ? left : best;
    }
    return outcome;
}

template class ConjugateGradients<2, 1>;
template class ConjugateGradients<2, 2>;
template class ConjugateGradients<3, 1>;
template class ConjugateGradients<3, 3>;

} // namespace meniscus
