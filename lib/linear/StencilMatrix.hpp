#pragma once

#include <meniscus/field/Values.hpp>

namespace meniscus
{

/// The matrix of  sink x - div(face grad x),  one row for each fluid cell and component:
///
///     sink[c] x[c] + sum over faces of face[f] (x[c] - x[neighbour]) + links x[c] + coupling.
template <int dim>
struct StencilMatrix
{
    StencilMatrix(const Mesh<dim>& mesh, int components) : sink(mesh), face(mesh), links(components)
    {
    }

    /// Ties a cell to a boundary value.
    struct Link
    {
        Index cell;
        Index packed;
        /// The side of the domain, or -1 for a solid.
        int side;
        double coefficient;
    };

    CellValues<dim> sink;
    /// Zero on the sides of the domain, unless they are periodic.
    FaceField<dim> face;
    std::vector<std::vector<Link>> links;

    /// Adds to packed rows `y`, times `factor`, the terms that mix components. The halos of `x`
    /// are filled. Preconditioners leave these terms out.
    std::function<void(std::span<const double* const> x, double factor, double* y)> coupling;
    /// The part of `coupling` between the first two components of one cell, which they may use.
    std::vector<Link> crossLinks;
    bool isSymmetric = true;

    const Mesh<dim>& mesh() const { return sink.mesh(); }
    int components() const { return int(links.size()); }

    /// A kernel for the diagonal, without the links.
    auto diagonal() const
    {
        return [own = sink.data(), faces = bindAll(face.expression()),
                strides = mesh().layout().strides()](Index c)
        {
            return own[c] + sumDirections<dim>([&](int d)
                                               { return faces[d](c) + faces[d](c + strides[d]); });
        };
    }
};

/// One row of a stencil matrix times `x`, without links. Taking differences first keeps the
/// digits of a smooth `x`, which matters in single precision.
template <class Real, std::size_t dim>
Real stencilProduct(const Real* sink, const std::array<const Real*, dim>& face,
                    const std::array<Index, dim>& strides, const Real* x, Index c)
{
    const auto outflow = [&](int d)
    {
        const Index s = d == 0 ? 1 : strides[d];
        return face[d][c] * (x[c] - x[c - s]) + face[d][c + s] * (x[c] - x[c + s]);
    };
    return sink[c] * x[c] + sumDirections<dim>(outflow);
}

} // namespace meniscus
