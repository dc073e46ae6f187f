#include <meniscus/fv/TransposedStress.hpp>

namespace meniscus
{

template <int dim>
bool TransposedStress<dim>::prepare(const FaceField<dim>& viscosity)
{
    const auto [least, most] = range(viscosity);
    viscosity_ = &viscosity;
    least_ = least;
    return least < most;
}

template <int dim>
template <class Real>
void TransposedStress<dim>::add(std::span<const Real* const> U, double factor, Real* y) const
{
    const Mesh<dim>& mesh = viscosity_->mesh();
    std::array<const Real*, dim> u{};
    std::ranges::copy(U, u.begin());
    for (int k = 0; k < dim; ++k)
        forEach(mesh.cells(),
                [u, k, least = least_, mu = bindAll(viscosity_->expression()),
                 strides = mesh.layout().strides(), rows = RowPlaces(mesh, y),
                 perSpacing = inverseSpacingsOf(mesh),
                 scale = factor / mesh.metric().cellVolume](Index c, Index packed)
                {
                    const auto flux = [&](int d, Index f)
                    {
                        const Index s = strides[d];
                        const Index t = strides[k];
                        const Real* v = u[d];
                        const double gradient =
                            d == k ? v[f] - v[f - s]
                                   : (v[f + t] - v[f - t] + v[f - s + t] - v[f - s - t]) / 4;
                        return (mu[d](f) - least) * gradient;
                    };
                    rows(k, c, packed) +=
                        scale / perSpacing(c) *
                        sumDirections<dim>([&](int d)
                                           { return flux(d, c + strides[d]) - flux(d, c); });
                });
}

template class TransposedStress<3>;
template void TransposedStress<3>::add(std::span<const double* const>, double, double*) const;
template void TransposedStress<3>::add(std::span<const float* const>, double, float*) const;

} // namespace meniscus
