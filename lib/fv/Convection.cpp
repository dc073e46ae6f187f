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

/// Sets `divergence` from the values that upwind cells have at the faces. `x` is at the middle of
/// the step. `felt(c, other, load, flux)` is how much of a face's load counts in cell `c`.
template <int dim, class Felt>
void findDivergence(const FaceField<dim>& phi, const double* x, const Felt& felt,
                    double* divergence)
{
    const Mesh<dim>& mesh = phi.mesh();
    const auto flux = bindAll(phi.expression());
    const auto strides = mesh.layout().strides();
    const double perVolume = 1 / mesh.cellVolume();
    const auto netOutflow = [=](Index c, const auto& slope)
    {
        return sumDirections<dim>(
            [&](int d)
            {
                const Index s = d == 0 ? 1 : strides[d];
                const double own = slope(c, d);
                const double lower = flux[d](c);
                const double upper = flux[d](c + s);
                const double fromBelow = x[c - s] + slope(c - s, d);
                const double fromAbove = x[c + s] - slope(c + s, d);
                return felt(c, c + s, upper * (upper > 0 ? x[c] + own : fromAbove), upper) -
                       felt(c, c - s, lower * (lower > 0 ? fromBelow : x[c] - own), lower);
            });
    };
    const auto bulkSlope = [=](Index c, int d)
    {
        const Index s = d == 0 ? 1 : strides[d];
        return (x[c + s] - x[c - s]) / 4;
    };
    const auto carefulSlope = [&](Index c, int d) { return openSlope(mesh, x, c, d) / 2; };
    forEach(mesh.cellsClearOfSolids(),
            [=](Index c) { divergence[c] = perVolume * netOutflow(c, bulkSlope); });
    visitEach(
        mesh.cellsNearSolids(), [&](Index c)
        { divergence[c] = perVolume * mesh.inverseFraction()[c] * netOutflow(c, carefulSlope); });

    // What crosses a side has the side's own value.
    for (int side = 0; side < 2 * dim; ++side)
        for (const auto& [cell, f] : mesh.boundaryFaces(side))
            if (const int d = directionOf(side); flux[d](f) != 0)
            {
                const Index below = f - strides[d];
                const double upwind =
                    flux[d](f) > 0 ? x[below] + carefulSlope(below, d) : x[f] - carefulSlope(f, d);
                divergence[cell] += outwardSign(side) * perVolume * mesh.inverseFraction()[cell] *
                                    flux[d](f) * ((x[f] + x[below]) / 2 - upwind);
            }
}

/// Takes back the part of each face's effect on a cell that the much lighter fluid beyond the face
/// has not the mass for. A jet of gas would else drive the liquid that it meets.
auto weighedBy(const double* rho, const double* x)
{
    return [=](Index c, Index other, double load, double flux) {
        return load -
               std::max(0.0, 1 - largestContrast / rho[c] * rho[other]) * (load - flux * x[c]);
    };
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
                              const CellValues<dim, n>* rate, const CellValues<dim>* density)
{
    const Mesh<dim>& mesh = field.mesh();
    const Profile::Timer timer = mesh.ranks().time("convection");
    auto result = CellValues<dim, n>::borrowed(mesh);
    auto predicted = CellValues<dim>::borrowed(mesh);
    for (int k = 0; k < n; ++k)
    {
        double* values = result.data(k);
        predict(phi, field.data(k), rate != nullptr ? rate->data(k) : nullptr, field.clock().deltaT,
                predicted.data());
        field.fillHalo(predicted.data(), k, 2, false);
        if (density != nullptr)
            findDivergence(phi, predicted.data(), weighedBy(density->data(), field.data(k)),
                           values);
        else
            findDivergence(
                phi, predicted.data(), [](Index, Index, double load, double) { return load; },
                values);
        if (mesh.hasSolids())
            relieveSmallCells(mesh, values);
    }
    return result;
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
