#include <meniscus/fv/WholeCellStress.hpp>

namespace meniscus
{
namespace
{

/// The velocities at the lower or the upper corners of so many cells in a row.
struct CornerLine
{
    static constexpr Index length = 64;
    /// Whole vectors are faster than a ragged end, and the halo has room for one.
    static constexpr Index padding = 4;

    alignas(64) double u[length + padding];
    alignas(64) double v[length + padding];
};

/// As in StressRow, each is that of the rigid motion which fits the four cells round it best.
template <class Real>
void findCorners(const double* weights, const Real* u, const Real* v, Index s, Index first,
                 Index count, CornerLine& line)
{
    inBlocks(0, (count / CornerLine::padding + 1) * CornerLine::padding,
             [&](Index i, Index /*lane*/)
             {
                 const Index c = first + i;
                 const double total =
                     weights[c - 1 - s] + weights[c - s] + weights[c - 1] + weights[c];
                 const double perTotal = 1 / (total + std::numeric_limits<double>::min());
                 const auto held = [&](const Real* x, Index one, Index other)
                 { return perTotal * (weights[one] * x[one] + weights[other] * x[other]); };
                 const double west = perTotal * (weights[c - 1 - s] + weights[c - 1]);
                 const double east = perTotal * (weights[c - s] + weights[c]);
                 const double south = perTotal * (weights[c - 1 - s] + weights[c - s]);
                 const double north = perTotal * (weights[c - 1] + weights[c]);
                 const double vWest = held(v, c - 1 - s, c - 1);
                 const double vEast = held(v, c - s, c);
                 const double uSouth = held(u, c - 1 - s, c - s);
                 const double uNorth = held(u, c - 1, c);
                 const double turn =
                     (west * vEast - east * vWest - south * uNorth + north * uSouth) /
                     (west * east + south * north + StressRow::leastSpread);
                 line.u[i] = uSouth + uNorth + turn * (north - south) / 2;
                 line.v[i] = vWest + vEast - turn * (east - west) / 2;
             });
}

/// What the two faces of a cell along one axis give: their viscosities beyond the cell's mean, and
/// the viscosities that act on the divergence.
struct FacePair
{
    FacePair(const double* mu, const double* varies, double mean, Index c, Index s)
    {
        const double own = varies[c];
        const double below = mu[c];
        const double above = mu[c + s];
        lowerExcess = own > 0 ? below - mean : 0;
        upperExcess = own > 0 ? above - mean : 0;
        lowerBulk = own + varies[c - s] > 0 ? below : 0;
        upperBulk = own + varies[c + s] > 0 ? above : 0;
    }

    double lowerExcess;
    double upperExcess;
    double lowerBulk;
    double upperBulk;
};

template <bool isRound, class Real>
void addTo(const WholeCellStress& stress, std::span<const Span> cells,
           std::span<const Real* const> U, double scale, RowPlaces<Real> rows)
{
    const auto addPiece = [weights = stress.weights, varies = stress.varies, rings = stress.rings,
                           muX = stress.viscosity.data(0), muY = stress.viscosity.data(1),
                           s = stress.viscosity.mesh().stride(1), u = U[0], v = U[1], scale,
                           rows](const Span& piece)
    {
        CornerLine low;
        CornerLine high;
        findCorners(weights, u, v, s, piece.first, piece.count, low);
        findCorners(weights, u, v, s, piece.first + s, piece.count, high);
        inBlocks(0, piece.count,
                 [&](Index i, Index /*lane*/)
                 {
                     const Index c = piece.first + i;
                     const FacePair x(muX, varies, weights[c] / 4, c, 1);
                     const FacePair y(muY, varies, weights[c] / 4, c, s);
                     const double ring = isRound ? rings[c] : 1;
                     const double inner = isRound ? ring - 1 : 1;
                     const double outer = isRound ? ring + 1 : 1;
                     const double own = u[c];
                     double forceX =
                         ring * (x.upperBulk * (u[c + 1] - own) + x.lowerBulk * (u[c - 1] - own) -
                                 y.lowerExcess * (low.v[i + 1] - low.v[i]) +
                                 y.upperExcess * (high.v[i + 1] - high.v[i]) -
                                 (x.upperExcess - x.upperBulk) * (high.v[i + 1] - low.v[i + 1]) +
                                 (x.lowerExcess - x.lowerBulk) * (high.v[i] - low.v[i]));
                     // Round an axis, the divergence has the term u / r too. On the axis that is
                     // the stretch.
                     if constexpr (isRound)
                     {
                         const double inward = (own + u[c - 1]) / std::max(inner, 1.0);
                         forceX += ring * (x.upperBulk * (own + u[c + 1]) / outer -
                                           x.lowerBulk * (inner > 0 ? inward : 2 * own)) -
                                   2 * own * (x.upperExcess - x.lowerExcess);
                     }
                     const double forceY =
                         ring * (y.upperBulk * (double(v[c + s]) - v[c]) +
                                 y.lowerBulk * (double(v[c - s]) - v[c])) +
                         (y.lowerExcess - y.lowerBulk) * (outer * low.u[i + 1] - inner * low.u[i]) -
                         (y.upperExcess - y.upperBulk) *
                             (outer * high.u[i + 1] - inner * high.u[i]) +
                         x.upperExcess * outer * (high.u[i + 1] - low.u[i + 1]) -
                         x.lowerExcess * inner * (high.u[i] - low.u[i]);
                     rows(0, c, piece.packed + i) += scale * forceX;
                     rows(1, c, piece.packed + i) += scale * forceY;
                 });
    };
    vectorised(
        [addPiece, cells]
        {
            for (const Span span : cells)
                for (Index start = 0; start < span.count; start += CornerLine::length)
                    addPiece({span.first + start, span.packed + start,
                              int(std::min(CornerLine::length, span.count - start))});
        });
}

} // namespace

template <class Real>
void WholeCellStress::add(std::span<const Span> cells, std::span<const Real* const> U, double scale,
                          Real* y) const
{
    const RowPlaces rows(viscosity.mesh(), y);
    rings != nullptr ? addTo<true>(*this, cells, U, scale, rows)
                     : addTo<false>(*this, cells, U, scale, rows);
}

template void WholeCellStress::add(std::span<const Span>, std::span<const double* const>, double,
                                   double*) const;
template void WholeCellStress::add(std::span<const Span>, std::span<const float* const>, double,
                                   float*) const;

} // namespace meniscus
