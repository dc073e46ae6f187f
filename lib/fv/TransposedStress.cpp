#include <meniscus/fv/TransposedStress.hpp>

namespace meniscus
{
namespace
{

/// Component `k` in a cell with no solid near, times the square of the cell size.
template <int dim, int k, bool isRound>
auto bulkKernel(const FaceField<dim>& viscosity, double least, std::span<const double* const> U)
{
    std::array<const double*, dim> u{};
    std::ranges::copy(U, u.begin());
    const Mesh<dim>& mesh = viscosity.mesh();
    return [u, least, mu = bindAll(viscosity.expression()), strides = mesh.layout().strides(),
            areas = std::array{mesh.areaShare(0), mesh.areaShare(1)},
            inverseWeights = mesh.inverseWeights()](Index c)
    {
        const auto flux = [&](int d, Index f)
        {
            const Index s = strides[d];
            const Index t = strides[k];
            const double* v = u[d];
            const double gradient =
                d == k ? v[f] - v[f - s] : (v[f + t] - v[f - t] + v[f - s + t] - v[f - s - t]) / 4;
            return (mu[d](f) - least) * gradient * (isRound ? areas[d % 2][f] : 1);
        };
        // The radius is half the weight.
        const double hoop = isRound && k == 0 ? (mu[0](c) + mu[0](c + 1) - 2 * least) * 2 *
                                                    inverseWeights[c] * u[0][c]
                                              : 0;
        return sumDirections<dim>([&](int d) { return flux(d, c + strides[d]) - flux(d, c); }) -
               hoop;
    };
}

/// The same as grad(mu) . grad(U)^T, which needs no flux at the wall and vanishes within a phase.
template <int dim>
double besideSolid(const FaceField<dim>& viscosity, std::span<const double* const> U, Index c,
                   int k)
{
    const Mesh<dim>& mesh = viscosity.mesh();
    const Index t = mesh.stride(k);
    const double lower = mesh.open(k)[c];
    const double upper = mesh.open(k)[c + t];
    if (lower + upper == 0)
        return 0;
    return mesh.volumeShare()[c] * mesh.inverseFraction()[c] *
           sumDirections<dim>(
               [&](int d)
               {
                   const Index next = c + mesh.stride(d);
                   const double* v = U[d];
                   const double slope =
                       (lower * (v[c] - v[c - t]) + upper * (v[c + t] - v[c])) / (lower + upper);
                   return std::min({mesh.open(d)[c], mesh.open(d)[next], mesh.fraction()[c]}) *
                          (viscosity.data(d)[next] - viscosity.data(d)[c]) * slope;
               });
}

template <int dim, int k, bool isRound>
void addComponent(const FaceField<dim>& viscosity, double least, std::span<const double* const> U,
                  double factor, double* y)
{
    const Mesh<dim>& mesh = viscosity.mesh();
    double* rows = y + k * mesh.ownCellCount();
    forEach(mesh.cellsClearOfSolids(),
            [rows, factor, term = bulkKernel<dim, k, isRound>(viscosity, least, U)](
                Index c, Index packed) { rows[packed] += factor * term(c); });
    for (const Span& near : mesh.cellsNearSolids())
        for (Index i = 0; i < near.count; ++i)
            rows[near.packed + i] += factor * besideSolid(viscosity, U, near.first + i, k);
    if constexpr (k + 1 < dim)
        addComponent<dim, k + 1, isRound>(viscosity, least, U, factor, y);
}

} // namespace

template <int dim>
void addTransposedStress(const FaceField<dim>& viscosity, double least,
                         std::span<const double* const> U, double factor, double* y)
{
    factor /= square(viscosity.mesh().spacing());
    if (dim == 2 && viscosity.mesh().isAxisymmetric())
        addComponent<dim, 0, dim == 2>(viscosity, least, U, factor, y);
    else
        addComponent<dim, 0, false>(viscosity, least, U, factor, y);
}

template void addTransposedStress(const FaceField<2>&, double, std::span<const double* const>,
                                  double, double*);
template void addTransposedStress(const FaceField<3>&, double, std::span<const double* const>,
                                  double, double*);

} // namespace meniscus
