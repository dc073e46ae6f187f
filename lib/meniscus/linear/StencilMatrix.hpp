#pragma once

#include <meniscus/field/Coefficient.hpp>

namespace meniscus
{

/// The matrix of  sink x - div(face grad x),  one row for each fluid cell and component:
///
///     sink[c] x[c] + sum over faces of face[f] (x[c] - x[neighbour]) + links x[c] + coupling.
///
/// Beyond a side of the domain, the neighbour is the field's ghost cell.
template <int dim>
struct StencilMatrix
{
    StencilMatrix(const Mesh<dim>& mesh, int components)
        : sink(mesh), radialSink(mesh), face(mesh), links(components)
    {
    }

    /// Ties a cell to the value on a solid.
    struct Link
    {
        Index cell;
        Index packed;
        double coefficient;
    };

    CellCoefficient<dim> sink;
    /// Round an axis it stands in for `sink` in a vector's first component, and has the hoop term.
    CellCoefficient<dim> radialSink;
    FaceCoefficient<dim> face;
    std::vector<std::vector<Link>> links;

    /// Adds to packed rows `y`, times `factor`, the terms that mix components. The halos of `x`
    /// are filled. Preconditioners leave these terms out.
    std::function<void(std::span<const double* const> x, double factor, double* y)> coupling;
    /// The same in single precision; set whenever that is. Its rows lie as the mesh's arrays do.
    std::function<void(std::span<const float* const> x, double factor, float* y)> singleCoupling;
    /// The part of `coupling` between the first two components of one cell, which they may use.
    std::vector<Link> crossLinks;
    bool isSymmetric = true;

    const Mesh<dim>& mesh() const { return sink.mesh(); }
    int components() const { return int(links.size()); }
    bool hasHoopTerm() const { return components() > 1 && mesh().isAxisymmetric(); }
    const CellCoefficient<dim>& sinkOf(int component) const
    {
        return component == 0 && hasHoopTerm() ? radialSink : sink;
    }

    /// Whether every row has the same stencil.
    bool isUniform() const { return sink.level() && face.level() && !coupling && mesh().isPlain(); }

    /// A kernel for the diagonal, without the links, and as if ghost cells were fixed. By default
    /// it has no hoop term.
    auto diagonal(int component = dim) const
    {
        return [own = sinkOf(component).bind(), faces = bindAll(face.expression()),
                strides = mesh().layout().strides()](Index c)
        {
            return own(c) + sumDirections<dim>([&](int d)
                                               { return faces[d](c) + faces[d](c + strides[d]); });
        };
    }
};

/// One row of a stencil matrix times `x`, without links: `sink` is that of the row, and
/// `face(d, place)` gives a face's coefficient. Taking differences first keeps the digits of a
/// smooth `x`, which matters in single precision.
template <class Real, class Face, std::size_t dim>
Real stencilProduct(Real sink, const Face& face, const std::array<Index, dim>& strides,
                    const Real* x, Index c)
{
    const auto outflow = [&](int d)
    {
        const Index s = d == 0 ? 1 : strides[d];
        return face(d, c) * (x[c] - x[c - s]) + face(d, c + s) * (x[c] - x[c + s]);
    };
    return sink * x[c] + sumDirections<dim>(outflow);
}

/// The same where all faces have one coefficient.
template <class Real, std::size_t dim>
Real uniformProduct(Real sink, Real face, const std::array<Index, dim>& strides, const Real* x,
                    Index c)
{
    const auto outflow = [&](int d)
    {
        const Index s = d == 0 ? 1 : strides[d];
        return (x[c] - x[c - s]) + (x[c] - x[c + s]);
    };
    return sink * x[c] + face * sumDirections<dim>(outflow);
}

} // namespace meniscus
