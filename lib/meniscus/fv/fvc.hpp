#pragma once

#include <meniscus/fv/Convection.hpp>

/// Explicit operators. Most return an expression that is evaluated when it is assigned.
namespace meniscus::fvc
{
namespace detail
{

/// The face values `onFace(value below, value above)` of a cell expression. Of a vector, each face
/// takes the normal component.
template <FieldLike T, class OnFace>
auto betweenCells(const T& operand, OnFace onFace)
{
    const auto& e = operand.expression();
    static_assert(formOf<T>.site == Site::cell && formOf<T>.hasHalo,
                  "this needs cell values with a halo: assign the operand to a field first");
    return makeExpression<Form{Site::face, false, false}>(
        e.mesh, e.reads.throughStencil(),
        [e, onFace](int d)
        {
            return [value = e.bind(d), s = e.mesh->stride(d), onFace](Index f)
            { return onFace(value(f - s), value(f)); };
        });
}

/// Mesh::findEdgeOutflows into `room`; zeros on a single level.
template <int dim, class Flux>
const double* edgeOutflows(const Mesh<dim>& mesh, const std::shared_ptr<Array<double>>& room,
                           const Flux& flux)
{
    if (!room)
        return mesh.zeros();
    mesh.findEdgeOutflows(flux, room->data());
    return room->data();
}

template <int dim, Form form, class Bind>
auto netOutflow(const Expression<dim, form, Bind>& e)
{
    static_assert(form.site == Site::face, "this needs a flux through faces: see fvc::flux");
    return makeExpression<Form{Site::cell, false, false}>(
        e.mesh, e.reads.throughStencil(),
        [e, atEdges = e.mesh->borrowEdgeArray()](int)
        {
            const auto flux = bindAll(e);
            return [flux, strides = e.mesh->layout().strides(),
                    more = edgeOutflows(*e.mesh, atEdges,
                                        [&](int d, Index f) { return flux[d](f); })](Index c)
            {
                return sumDirections<dim>([&](int d)
                                          { return flux[d](c + strides[d]) - flux[d](c); }) +
                       more[c];
            };
        });
}

/// Mesh::linkShare.
template <int dim>
auto linkShare(const Mesh<dim>& mesh)
{
    return makeExpression<Form{Site::face, false, false}>(
        &mesh, {.isUniform = mesh.isPlain()},
        [&mesh](int d) { return sharesOf(mesh, mesh.linkShare(d)); });
}

template <int dim>
auto cellShares(const Mesh<dim>& mesh, const double* shares)
{
    return makeExpression<Form{Site::cell}>(&mesh, {.isUniform = mesh.isPlain()},
                                            [share = sharesOf(mesh, shares)](int)
                                            { return share; });
}

} // namespace detail

/// The open share of each face.
template <int dim>
auto openShare(const Mesh<dim>& mesh)
{
    return makeExpression<Form{Site::face, false, false}>(&mesh, {.isUniform = mesh.isPlain()},
                                                          [&mesh](int d)
                                                          { return sharesOf(mesh, mesh.open(d)); });
}

/// The open area of each face, over Mesh::faceArea.
template <int dim>
auto areaShare(const Mesh<dim>& mesh)
{
    return makeExpression<Form{Site::face, false, false}>(
        &mesh, {.isUniform = mesh.isPlain(), .areaPower = 1},
        [&mesh](int d) { return sharesOf(mesh, mesh.areaShare(d)); });
}

/// The open area of each face.
template <int dim>
auto area(const Mesh<dim>& mesh)
{
    return mesh.metric().faceArea * areaShare(mesh);
}

/// The fluid's share of each cell.
template <int dim>
auto fluidShare(const Mesh<dim>& mesh)
{
    return detail::cellShares(mesh, mesh.fraction());
}

/// The volume of each cell's fluid over Mesh::cellVolume, and its reciprocal.
template <int dim>
auto volumeShare(const Mesh<dim>& mesh, bool inverted = false)
{
    return detail::cellShares(mesh, inverted ? mesh.inverseVolumeShare() : mesh.volumeShare());
}

/// The mean of the cells on either side of each face; of a vector, its normal component.
template <FieldLike T>
auto interpolate(const T& operand)
{
    return detail::betweenCells(operand,
                                [](double below, double above) { return (below + above) / 2; });
}

/// The derivative along each face's normal.
template <FieldLike T>
auto snGrad(const T& operand)
{
    const auto* mesh = operand.expression().mesh;
    return detail::betweenCells(operand, [](double below, double above) { return above - below; }) *
           makeExpression<Form{}>(mesh, {.isUniform = !mesh->hasLevels()},
                                  [mesh](int) { return inverseSpacingsOf(*mesh); });
}

/// The volume flux of a velocity through each face.
template <FieldLike T>
auto flux(const T& velocity)
{
    static_assert(formOf<T>.isVector, "a flux is that of a vector");
    return area(*velocity.expression().mesh) * interpolate(velocity);
}

/// The cell vector whose components are the weighted means of the values on opposite faces.
template <FieldLike T, FieldLike Weights>
auto reconstruct(const T& operand, const Weights& weights)
{
    const auto& e = operand.expression();
    static_assert(formOf<T>.site == Site::face, "this needs face values");
    return makeExpression<Form{Site::cell, true, false}>(
        e.mesh, (e.reads | weights.expression().reads).throughStencil(),
        [e, w = weights.expression()](int d)
        {
            return [value = e.bind(d), weight = w.bind(d), s = e.mesh->stride(d)](Index c)
            {
                const double total = weight(c) + weight(c + s);
                return (weight(c) * value(c) + weight(c + s) * value(c + s)) /
                       (total > 0 ? total : 1);
            };
        });
}

template <FieldLike T>
auto reconstruct(const T& operand)
{
    return reconstruct(operand, openShare(*operand.expression().mesh));
}

template <FieldLike T>
auto grad(const T& scalar)
{
    static_assert(!formOf<T>.isVector, "there are no tensor fields");
    return reconstruct(snGrad(scalar));
}

/// The divergence of a flux through faces, or of a cell vector.
template <FieldLike T>
auto div(const T& operand)
{
    const auto& e = operand.expression();
    if constexpr (formOf<T>.site == Site::cell)
        return div(flux(operand));
    else
        return detail::netOutflow(e) * volumeShare(*e.mesh, true) / e.mesh->metric().cellVolume;
}

/// The rate of change that the field's last solve gave it.
template <int dim, int n>
auto ddt(const SolvedField<dim, n>& field)
{
    return field.change() / field.clock().deltaT;
}

/// Convection of a velocity, in which light fluid moves heavy fluid no more than its mass allows.
/// `density` is null where it varies too little to matter.
template <int dim>
auto div(const FaceField<dim>& phi, const SolvedField<dim, dim>& U,
         const CellValues<dim, dim>& rate, const CellValues<dim>* density)
{
    return convection(phi, U, &rate, density).expression();
}

/// Convection of a field by the flux `phi`, centred on the field's coming step.
template <int dim, int n>
auto div(const FaceField<dim>& phi, const SolvedField<dim, n>& field)
{
    return convection<dim, n>(phi, field, nullptr).expression();
}

/// The same, second order in time also where the field changes along the flow at `rate`.
template <int dim, int n>
auto div(const FaceField<dim>& phi, const SolvedField<dim, n>& field,
         const CellValues<dim, n>& rate)
{
    return convection(phi, field, &rate).expression();
}

/// A coefficient on faces, from a number, face values or cell values.
template <int dim, Operand T>
auto onFaces(const Mesh<dim>& mesh, const T& coefficient)
{
    auto e = expressionOn(&mesh, coefficient);
    if constexpr (decltype(e)::form.site == Site::cell)
        return interpolate(e);
    else
        return e;
}

/// div(diffusivity grad(field)). Only a SolvedField diffuses through solids, by its conditions on
/// them, and has the hoop term of a vector round an axis.
template <Operand T, int dim, int n>
auto laplacian(const T& diffusivity, const CellField<dim, n>& field)
{
    const Mesh<dim>& mesh = field.mesh();
    const auto coefficients =
        detail::linkShare(mesh) * onFaces(mesh, diffusivity) / square(mesh.metric().spacing);
    const auto e = field.expression();
    std::array<std::shared_ptr<Array<double>>, n> atEdges;
    for (auto& array : atEdges)
        array = mesh.borrowEdgeArray();
    return makeExpression<Form{Site::cell, (n > 1), false}>(
        &mesh, (e.reads | coefficients.reads).throughStencil(),
        [e, coefficients, atEdges](int k)
        {
            const auto x = e.bind(k);
            const auto face = bindAll(coefficients);
            const std::array<Index, dim> strides = e.mesh->layout().strides();
            const auto flux = [&](int d, Index f)
            { return face[d](f) * (x(f) - x(f - strides[d])); };
            return [x, face, strides,
                    more = detail::edgeOutflows(*e.mesh, atEdges[n > 1 ? k : 0], flux),
                    inverse = e.mesh->inverseVolumeShare()](Index c)
            {
                const auto gain = [&](int d)
                {
                    const Index s = strides[d];
                    return face[d](c) * (x(c - s) - x(c)) + face[d](c + s) * (x(c + s) - x(c));
                };
                return inverse[c] * (sumDirections<dim>(gain) + more[c]);
            };
        });
}

template <Operand T, int dim, int n>
auto laplacian(const T& diffusivity, const SolvedField<dim, n>& field)
{
    const Mesh<dim>& mesh = field.mesh();
    auto coefficients = FaceField<dim>::borrowed(mesh);
    auto fromSolids = CellValues<dim, n>::borrowed(mesh);
    coefficients =
        detail::linkShare(mesh) * onFaces(mesh, diffusivity) / square(mesh.metric().spacing);
    fromSolids = 0;
    field.addSolidFluxes(coefficients, fromSolids);
    coefficients =
        combine(coefficients * square(mesh.metric().spacing), detail::linkShare(mesh),
                [](double weighed, double open) { return open > 0 ? weighed / open : 0; });
    return laplacian(coefficients, static_cast<const CellField<dim, n>&>(field)) +
           fromSolids * volumeShare(mesh, true);
}

} // namespace meniscus::fvc
