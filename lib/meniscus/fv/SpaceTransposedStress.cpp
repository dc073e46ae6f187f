#include <meniscus/fv/StressRow.hpp>
#include <meniscus/fv/TransposedStress.hpp>
#include <meniscus/patch/Directions.hpp>
#include <meniscus/patch/Selection.hpp>

namespace meniscus
{
namespace
{

/// Faces whose viscosities differ by less, as those round a wisp do, are alike.
constexpr double leastContrast = 1e-7;

/// A face at the interface may be this many times thinner than the thinner fluid.
constexpr double widestDip = 2;

/// At the edge below `c` along both strides: the two components across it, of the rigid motion that
/// fits the four cells round it best.
template <class Real>
std::array<double, 2> atEdge(const double* weights, const Real* u, const Real* v, Index c, Index s,
                             Index t)
{
    const double total = weights[c - s - t] + weights[c - t] + weights[c - s] + weights[c];
    const double perTotal = 1 / (total + std::numeric_limits<double>::min());
    const auto held = [&](const Real* x, Index one, Index other)
    { return perTotal * (weights[one] * x[one] + weights[other] * x[other]); };
    const double west = perTotal * (weights[c - s - t] + weights[c - s]);
    const double east = perTotal * (weights[c - t] + weights[c]);
    const double south = perTotal * (weights[c - s - t] + weights[c - t]);
    const double north = perTotal * (weights[c - s] + weights[c]);
    const double vWest = held(v, c - s - t, c - s);
    const double vEast = held(v, c - t, c);
    const double uSouth = held(u, c - s - t, c - t);
    const double uNorth = held(u, c - s, c);
    const double turn = (west * vEast - east * vWest - south * uNorth + north * uSouth) /
                        (west * east + south * north + StressRow::leastSpread);
    return {uSouth + uNorth + turn * (north - south) / 2, vWest + vEast - turn * (east - west) / 2};
}

} // namespace

bool TransposedStress<3>::prepare(const FaceField<3>& viscosity)
{
    const Mesh<3>& mesh = viscosity.mesh();
    if (std::exchange(viscosity_, &viscosity) == nullptr)
        weights_ = mesh.newArray();
    const auto lent = mesh.borrowArray();
    double* varies = lent->data();
    const auto measure =
        [varies, weights = weights_.data(), mu = bindAll(viscosity.expression()),
         open = perDirection<3>([&](int d) { return sharesOf(mesh, mesh.open(d)); }),
         s = mesh.layout().strides()](Index c)
    {
        const auto sum = [&](const auto& term)
        {
            return sumDirections<3>(
                [&](int d) {
                    return open[d](c) * term(mu[d](c)) + open[d](c + s[d]) * term(mu[d](c + s[d]));
                });
        };
        const double total = sum([](double value) { return value; });
        const double mean = total / sum([](double) { return 1.0; });
        const double spread = sum([mean](double value) { return std::abs(value - mean); });
        weights[c] = total;
        varies[c] = spread > leastContrast * total ? spread : 0;
    };
    forEach(mesh.cells(), measure);
    if (!mesh.ranks().any(largestOver(mesh.cells(), [varies](Index c) { return varies[c]; }) > 0))
        return false;
    mesh.layout().fillMirrored(weights_.data(), 1);
    mesh.layout().fillWithinLevels(varies, 1);

    const double* mu = viscosity.data(0);
    // The thinner fluid may fill no cell, and then only faces at the interface tell of it.
    const auto mostToTakeOff = [varies, mu = bindAll(viscosity.expression())](Index c) {
        return varies[c] > 0 ? widestDip * std::min(mu[0](c), std::min(mu[1](c), mu[2](c)))
                             : mu[0](c);
    };
    least_ = mesh.ranks().min(rangeOver(mesh.cells(), mostToTakeOff).first);

    const auto inReach = [varies, s = mesh.layout().strides()](Index c)
    {
        return varies[c] +
               sumDirections<3>([&](int d) { return varies[c - s[d]] + varies[c + s[d]]; });
    };
    Spans selected;
    selectWhere(
        mesh.cellsClearOfSolids(),
        [=, least = least_](Index c)
        { return inReach(c) + (mu[c] > (1 + leastContrast) * least ? 1 : 0); },
        selected);
    withinPhase_.clear();
    atInterface_.clear();

    for (const Span& span : selected)
        for (Index i = 0; i < span.count; ++i)
            append(inReach(span.first + i) > 0 ? atInterface_ : withinPhase_, span.first + i,
                   span.packed + i);
    return true;
}

template <class Real>
void TransposedStress<3>::addAtInterface(std::span<const Real* const> U, double scale,
                                         Real* y) const
{
    const Mesh<3>& mesh = viscosity_->mesh();
    for (int a = 0; a < 3; ++a)
    {
        const int b = (a + 1) % 3;
        forEach(atInterface_,
                [a, b, scale, u = U[a], v = U[b], s = mesh.stride(a), t = mesh.stride(b),
                 muA = viscosity_->data(a), muB = viscosity_->data(b), weights = weights_.data(),
                 least = least_, rows = RowPlaces(mesh, y),
                 perSpacing = inverseSpacingsOf(mesh)](Index c, Index packed)
                {
                    // As in the plane, a part of the force acts on the divergence. A predicted
                    // velocity has some, and a viscosity below the least would gain energy from it.
                    const auto face = [least](double mu)
                    { return std::pair(mu - least, std::max(least - mu, 0.0)); };
                    const auto [west, westRest] = face(muA[c]);
                    const auto [east, eastRest] = face(muA[c + s]);
                    const auto [south, southRest] = face(muB[c]);
                    const auto [north, northRest] = face(muB[c + t]);
                    const auto [uSW, vSW] = atEdge(weights, u, v, c, s, t);
                    const auto [uSE, vSE] = atEdge(weights, u, v, c + s, s, t);
                    const auto [uNW, vNW] = atEdge(weights, u, v, c + t, s, t);
                    const auto [uNE, vNE] = atEdge(weights, u, v, c + s + t, s, t);
                    const double own = u[c];
                    const double factor = scale / perSpacing(c);
                    rows(a, c, packed) +=
                        factor *
                        ((east + eastRest) * (u[c + s] - own) -
                         (west + westRest) * (own - u[c - s]) + north * (vNE - vNW) -
                         south * (vSE - vSW) + eastRest * (vNE - vSE) - westRest * (vNW - vSW));
                    rows(b, c, packed) +=
                        factor * (east * (uNE - uSE) - west * (uNW - uSW) +
                                  northRest * (uNE - uNW) - southRest * (uSE - uSW));
                });
    }
}

template <class Real>
void TransposedStress<3>::add(std::span<const Real* const> U, double factor, Real* y) const
{
    const Mesh<3>& mesh = viscosity_->mesh();
    const double scale = factor / mesh.metric().cellVolume;
    addAtInterface(U, scale, y);
    // Amid a phase the fit is the plain mean, and the force is the gradient of the divergence.
    for (int a = 0; a < 3; ++a)
        forEach<Real>(
            withinPhase_,
            [a, scale, u = U[a], v = U[(a + 1) % 3], w = U[(a + 2) % 3], s = mesh.stride(a),
             t = mesh.stride((a + 1) % 3), r = mesh.stride((a + 2) % 3), mu = viscosity_->data(0),
             least = least_, rows = RowPlaces(mesh, y),
             perSpacing = inverseSpacingsOf(mesh)](Index c, Index packed)
            {
                const auto mixed = [c, s](const Real* x, Index across) {
                    return (x[c + s + across] - x[c + s - across]) -
                           (x[c - s + across] - x[c - s - across]);
                };
                rows(a, c, packed) +=
                    Real(scale / perSpacing(c) * (mu[c] - least)) *
                    ((u[c + s] - u[c]) + (u[c - s] - u[c]) + (mixed(v, t) + mixed(w, r)) / 4);
            });
}

template void TransposedStress<3>::add(std::span<const double* const>, double, double*) const;
template void TransposedStress<3>::add(std::span<const float* const>, double, float*) const;

} // namespace meniscus
