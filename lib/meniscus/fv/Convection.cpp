#include <meniscus/fv/Convection.hpp>
#include <meniscus/fv/CutTransport.hpp>
#include <meniscus/patch/Levels.hpp>

namespace meniscus
{
namespace
{

/// Convects one component. Its passes take a cell's Index if that is clear of solids, and else
/// its entry in CutTransport.
template <int dim, bool isWeighted>
class Transport
{
    using Cut = CutTransport<dim>;

public:
    Transport(const FaceField<dim>& phi, const double* x, const double* rate, double deltaT,
              double* predicted, double* divergence)
        : mesh_(&phi.mesh()), strides_(mesh_->layout().strides()), x_(x),
          rate_(rate != nullptr ? rate : x), predicted_(predicted), divergence_(divergence),
          gain_(rate != nullptr ? deltaT / 2 : 0), perVolume_(1 / mesh_->metric().cellVolume),
          travel_(deltaT / 2 * perVolume_), inverseWeights_(mesh_->inverseWeights())
    {
        for (int d = 0; d < dim; ++d)
            flux_[d] = phi.data(d);
    }

    /// Finds the component half a step later.
    template <class Place>
    void predict(const Place& place) const
    {
        const Index c = cellOf(place);
        const auto carried = [&](int d)
        { return (flux_[d][c] + flux_[d][c + stride(d)]) * halfSlope(x_, place, d, 0); };
        predicted_[c] =
            x_[c] + gain_ * rate_[c] - travel_ * inverseWeight(c) * sumDirections<dim>(carried);
    }

    /// Finds the divergence from the values that upwind cells have at the faces.
    /// `felt(c, other, load, flux)` is how much of a face's load counts in cell `c`.
    template <class Place, class Felt>
    void diverge(const Place& place, const Felt& felt) const
    {
        const Index c = cellOf(place);
        const double* x = predicted_;
        const auto netOutflow = [&](int d)
        {
            const Index s = stride(d);
            const double own = halfSlope(x, place, d, 0);
            const double lower = flux_[d][c];
            const double upper = flux_[d][c + s];
            const double fromBelow = x[c - s] + halfSlope(x, place, d, -1);
            const double fromAbove = x[c + s] - halfSlope(x, place, d, 1);
            return felt(c, c + s, upper * (upper > 0 ? x[c] + own : fromAbove), upper) -
                   felt(c, c - s, lower * (lower > 0 ? fromBelow : x[c] - own), lower);
        };
        divergence_[c] =
            perVolume_ *
            (std::is_same_v<Place, Index> ? inverseWeight(c) : mesh_->inverseVolumeShare()[c]) *
            sumDirections<dim>(netOutflow);
    }

    /// Gives a cell what crosses its face against finer ones, as those find it. Collective.
    void correctEdges() const
    {
        const double* x = predicted_;
        const auto load = [&](const EdgeFace& at)
        {
            const double flux = flux_[at.d][at.face];
            return flux * (flux > 0 ? x[at.face - stride(at.d)] + halfSlope(x, at.face, at.d, -1)
                                    : x[at.face] - halfSlope(x, at.face, at.d, 0));
        };
        mesh_->layout().levels().sumAtEdges(load,
                                            [&](const EdgeFace& at, double sum) {
                                                divergence_[at.cell] += at.outward * perVolume_ *
                                                                        inverseWeight(at.cell) *
                                                                        (sum - load(at));
                                            });
    }

    /// Gives what crosses a side of the domain the side's own value.
    void correctSides() const
    {
        const double* x = predicted_;
        for (int side = 0; side < 2 * dim; ++side)
            for (const auto& [cell, f] : mesh_->boundaryFaces(side))
                if (const int d = directionOf(side); flux_[d][f] != 0)
                {
                    const Index below = f - stride(d);
                    const Index donor = flux_[d][f] > 0 ? below : f;
                    const double rise =
                        typename Cut::HalfSlope(*mesh_, donor, d).of(x, donor, stride(d));
                    const double upwind = x[donor] + (donor == below ? rise : -rise);
                    divergence_[cell] += outwardSign(side) * perVolume_ *
                                         mesh_->inverseVolumeShare()[cell] * flux_[d][f] *
                                         ((x[f] + x[below]) / 2 - upwind);
                }
    }

private:
    Index stride(int d) const { return d == 0 ? 1 : strides_[d]; }
    double inverseWeight(Index c) const { return isWeighted ? inverseWeights_[c] : 1; }

    static Index cellOf(Index cell) { return cell; }
    static Index cellOf(const typename Cut::Cell& near) { return near.cell; }

    /// In the cell that lies `offset` further along `d`.
    double halfSlope(const double* x, Index cell, int d, int offset) const
    {
        return (x[cell + (offset + 1) * stride(d)] - x[cell + (offset - 1) * stride(d)]) / 4;
    }
    double halfSlope(const double* x, const typename Cut::Cell& near, int d, int offset) const
    {
        return near.slopes[d][offset + 1].of(x, near.cell + offset * stride(d), stride(d));
    }

    const Mesh<dim>* mesh_;
    std::array<Index, dim> strides_;
    std::array<const double*, dim> flux_{};
    const double* x_;
    const double* rate_;
    double* predicted_;
    double* divergence_;
    double gain_;
    double perVolume_;
    double travel_;
    const double* inverseWeights_;
};

/// Takes back the part of each face's effect on a cell that the much lighter fluid beyond the face
/// has not the mass for. A jet of gas would else drive the liquid that it meets.
auto weighedBy(const double* rho, const double* x)
{
    return [=](Index c, Index other, double load, double flux) {
        return load -
               std::max(0.0, 1 - largestContrast / rho[c] * rho[other]) * (load - flux * x[c]);
    };
}

template <bool isWeighted, int dim, int n>
CellValues<dim, n> convect(const FaceField<dim>& phi, const SolvedField<dim, n>& field,
                           const CellValues<dim, n>* rate, const CellValues<dim>* density)
{
    const Mesh<dim>& mesh = field.mesh();
    const Profile::Timer timer = mesh.ranks().time("convection");
    auto result = CellValues<dim, n>::borrowed(mesh);
    auto predicted = CellValues<dim, n>::borrowed(mesh);
    const CutTransport<dim>& nearSolids = field.cutTransport();
    const auto forEachComponent = [&](const auto& work)
    {
        for (int k = 0; k < n; ++k)
        {
            const Transport<dim, isWeighted> transport(
                phi, field.data(k), rate != nullptr ? rate->data(k) : nullptr, field.clock().deltaT,
                predicted.data(k), result.data(k));
            if (density != nullptr)
                work(transport, weighedBy(density->data(), field.data(k)));
            else
                work(transport, [](Index, Index, double load, double) { return load; });
        }
    };
    forEachComponent(
        [&](const Transport<dim, isWeighted>& transport, auto /*felt*/)
        {
            vectorised(
                [transport, &nearSolids]
                {
                    for (const auto& near : nearSolids.cells())
                        transport.predict(near);
                });
        });
    mesh.wavefront().run(
        2,
        [&](int pass, const Spans& cells)
        {
            forEachComponent(
                [&](const Transport<dim, isWeighted>& transport, auto felt)
                {
                    if (pass == 0)
                        forEach(cells, [transport](Index c) { transport.predict(c); });
                    else
                        forEach(cells, [transport, felt](Index c) { transport.diverge(c, felt); });
                });
        },
        [&](int /*pass*/)
        {
            for (int k = 0; k < n; ++k)
                field.fillHalo(predicted.data(k), k, 2, false);
        });
    forEachComponent(
        [&](const Transport<dim, isWeighted>& transport, auto felt)
        {
            vectorised(
                [transport, felt, &nearSolids]
                {
                    for (const auto& near : nearSolids.cells())
                        transport.diverge(near, felt);
                });
            transport.correctSides();
            if (mesh.hasLevels())
                transport.correctEdges();
        });
    for (int k = 0; k < n && mesh.hasSolids(); ++k)
        nearSolids.relieveSmallCells(result.data(k));
    return result;
}

} // namespace

template <int dim, int n>
CellValues<dim, n> convection(const FaceField<dim>& phi, const SolvedField<dim, n>& field,
                              const CellValues<dim, n>* rate, const CellValues<dim>* density)
{
    return field.mesh().inverseWeights() != nullptr ? convect<true>(phi, field, rate, density)
                                                    : convect<false>(phi, field, rate, density);
}

template CellValues<2, 1> convection(const FaceField<2>&, const SolvedField<2, 1>&,
                                     const CellValues<2, 1>*, const CellValues<2>*);
template CellValues<2, 2> convection(const FaceField<2>&, const SolvedField<2, 2>&,
                                     const CellValues<2, 2>*, const CellValues<2>*);
template CellValues<3, 1> convection(const FaceField<3>&, const SolvedField<3, 1>&,
                                     const CellValues<3, 1>*, const CellValues<3>*);
template CellValues<3, 3> convection(const FaceField<3>&, const SolvedField<3, 3>&,
                                     const CellValues<3, 3>*, const CellValues<3>*);

} // namespace meniscus
