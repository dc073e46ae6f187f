#include <meniscus/fv/Convection.hpp>

namespace meniscus
{
namespace
{

/// The change of `x` across a cell along `d`, from its open faces alone.
template <int dim>
double openSlope(const Mesh<dim>& mesh, const double* x, Index c, int d)
{
    const Index s = mesh.stride(d);
    const double lower = mesh.open(d)[c];
    const double upper = mesh.open(d)[c + s];
    return lower + upper > 0
               ? (lower * (x[c] - x[c - s]) + upper * (x[c + s] - x[c])) / (lower + upper)
               : 0;
}

template <class Visit>
void visitEach(const Spans& spans, const Visit& visit)
{
    for (const Span& span : spans)
        for (Index c = span.first; c < span.first + span.count; ++c)
            visit(c);
}

/// `x` half a step later.
template <int dim>
void predict(const FaceField<dim>& phi, const double* x, const double* rate, double deltaT,
             double* predicted)
{
    const Mesh<dim>& mesh = phi.mesh();
    const double travel = deltaT / (2 * mesh.cellVolume());
    const double gain = rate != nullptr ? deltaT / 2 : 0;
    const double* given = rate != nullptr ? rate : x;
    const auto flux = bindAll(phi.expression());
    const auto strides = mesh.layout().strides();
    forEach(mesh.cellsClearOfSolids(),
            [=](Index c)
            {
                const auto carried = [&](int d)
                {
                    const Index s = strides[d];
                    return (flux[d](c) + flux[d](c + s)) * (x[c + s] - x[c - s]);
                };
                predicted[c] = x[c] + gain * given[c] - travel / 4 * sumDirections<dim>(carried);
            });
    visitEach(mesh.cellsNearSolids(),
              [&](Index c)
              {
                  const auto carried = [&](int d)
                  { return (flux[d](c) + flux[d](c + strides[d])) * openSlope(mesh, x, c, d); };
                  predicted[c] = x[c] + gain * given[c] - travel / 2 * sumDirections<dim>(carried);
              });
}

/// Sets `carried` to `phi` times the value that the upwind cell has at the face.
template <int dim>
void findFluxes(const FaceField<dim>& phi, const double* x, int d, double* carried)
{
    const Mesh<dim>& mesh = phi.mesh();
    const double* flux = phi.data(d);
    const Index s = mesh.stride(d);
    forEach(mesh.faces(d),
            [=](Index f)
            {
                const double below = x[f - s] + (x[f] - x[f - 2 * s]) / 4;
                const double above = x[f] - (x[f + s] - x[f - s]) / 4;
                carried[f] = flux[f] * (flux[f] > 0 ? below : above);
            });
    visitEach(mesh.cellsNearSolids(),
              [&](Index c)
              {
                  for (const Index f : {c, c + s})
                      carried[f] =
                          flux[f] * (flux[f] > 0 ? x[f - s] + openSlope(mesh, x, f - s, d) / 2
                                                 : x[f] - openSlope(mesh, x, f, d) / 2);
              });
    for (const int side : {sideOf(d, false), sideOf(d, true)})
        for (const auto& at : mesh.boundaryFaces(side))
            carried[at.face] = flux[at.face] * (x[at.face] + x[at.face - s]) / 2;
}

/// Takes back the part of each face's effect on a cell that the much lighter fluid beyond the face
/// has not the mass for. A jet of gas would else drive the liquid that it meets.
template <int dim>
void weighByDensity(const FaceField<dim>& phi, const FaceField<dim>& carried, const double* x,
                    const double* rho, double* divergence)
{
    const Mesh<dim>& mesh = phi.mesh();
    forEach(mesh.cells(),
            [=, flux = bindAll(phi.expression()), load = bindAll(carried.expression()),
             strides = mesh.layout().strides(), inverse = mesh.inverseFraction(),
             perVolume = 1 / mesh.cellVolume()](Index c)
            {
                const double perDensity = largestContrast / rho[c];
                const auto excess = [&](int d, Index face, Index other) {
                    return std::max(0.0, 1 - perDensity * rho[other]) *
                           (load[d](face) - flux[d](face) * x[c]);
                };
                divergence[c] -= perVolume * inverse[c] *
                                 sumDirections<dim>(
                                     [&](int d) {
                                         return excess(d, c + strides[d], c + strides[d]) -
                                                excess(d, c, c - strides[d]);
                                     });
            });
}

/// A small cell changes no faster than one that suits its faces would. What it cannot take goes
/// to its neighbours by their open area and volume, so the sum over the mesh is kept.
template <int dim>
void relieveSmallCells(const Mesh<dim>& mesh, double* divergence)
{
    const double* share = mesh.fraction();
    const auto forEachNeighbour = [&](Index c, const auto& visit)
    {
        for (int d = 0; d < dim; ++d)
        {
            visit(c - mesh.stride(d), mesh.open(d)[c]);
            visit(c + mesh.stride(d), mesh.open(d)[c + mesh.stride(d)]);
        }
    };
    const auto borrowed = mesh.borrowArray();
    double* passed = borrowed->data();
    visitEach(mesh.cellsNearSolids(),
              [&](Index c)
              {
                  double safeShare = share[c];
                  double room = 0;
                  forEachNeighbour(c,
                                   [&](Index other, double open)
                                   {
                                       safeShare = std::max(safeShare, 0.75 * open);
                                       room += open * share[other];
                                   });
                  const double kept = divergence[c] * share[c] / safeShare;
                  passed[c] = (divergence[c] - kept) * share[c] / room;
                  divergence[c] = kept;
              });
    mesh.layout().fillMirrored(passed, 1);
    visitEach(mesh.cellsNearSolids(),
              [&](Index c)
              {
                  forEachNeighbour(c,
                                   [&](Index other, double open) {
                                       divergence[c] += share[other] < 1 ? open * passed[other] : 0;
                                   });
              });
}

} // namespace

template <int dim, int n>
CellValues<dim, n> convection(const FaceField<dim>& phi, const SolvedField<dim, n>& field,
                              const CellValues<dim, n>* rate, const ScalarField<dim>* density)
{
    const Mesh<dim>& mesh = field.mesh();
    auto result = CellValues<dim, n>::borrowed(mesh);
    auto carried = FaceField<dim>::borrowed(mesh);
    for (int k = 0; k < n; ++k)
    {
        double* values = result.data(k);
        predict(phi, field.data(k), rate != nullptr ? rate->data(k) : nullptr, field.clock().deltaT,
                values);
        field.fillHalo(values, k, 2, false);
        for (int d = 0; d < dim; ++d)
            findFluxes(phi, values, d, carried.data(d));
        forEach(mesh.cells(),
                [values, flux = bindAll(carried.expression()), strides = mesh.layout().strides(),
                 inverse = mesh.inverseFraction(), perVolume = 1 / mesh.cellVolume()](Index c)
                {
                    values[c] = perVolume * inverse[c] *
                                sumDirections<dim>(
                                    [&](int d) { return flux[d](c + strides[d]) - flux[d](c); });
                });
        if (density != nullptr)
            weighByDensity(phi, carried, field.data(k), density->data(), values);
        if (mesh.hasSolids())
            relieveSmallCells(mesh, values);
    }
    return result;
}

template CellValues<2, 1> convection(const FaceField<2>&, const SolvedField<2, 1>&,
                                     const CellValues<2, 1>*, const ScalarField<2>*);
template CellValues<2, 2> convection(const FaceField<2>&, const SolvedField<2, 2>&,
                                     const CellValues<2, 2>*, const ScalarField<2>*);
template CellValues<3, 1> convection(const FaceField<3>&, const SolvedField<3, 1>&,
                                     const CellValues<3, 1>*, const ScalarField<3>*);
template CellValues<3, 3> convection(const FaceField<3>&, const SolvedField<3, 3>&,
                                     const CellValues<3, 3>*, const ScalarField<3>*);

} // namespace meniscus
