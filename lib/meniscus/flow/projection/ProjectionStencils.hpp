#pragma once

#include <meniscus/flow/Domain.hpp>
#include <meniscus/fv/fvc.hpp>

namespace meniscus
{

/// Takes velocities from cells to faces and back. The arrays have an entry for each direction.
template <int dim>
struct ProjectionStencils : MeshFollower
{
    explicit ProjectionStencils(const BasicDomain<dim>& domain);

    void followMesh() override { sortPlaces(); }

    /// The flux of `U` plus that of an `extra` velocity on faces. Amid the fluid, the first is the
    /// fourth-order one of cell means: the mean of two cells smooths it, and so slows every wave.
    template <FieldLike Extra>
    void findFlux(const VectorField<dim>& U, const Extra& extra, FaceField<dim>& flux) const
    {
        const Mesh<dim>& mesh = U.mesh();
        for (int d = 0; d < dim; ++d)
        {
            const Index s = mesh.stride(d);
            const double* u = U.data(d);
            double* to = flux.data(d);
            const auto added = extra.bind(d);
            const auto area = fvc::area(mesh).bind(d);
            forEach(innerFaces[d],
                    [=](Index f)
                    {
                        const double near = u[f - s] + u[f];
                        to[f] =
                            area(f) *
                            (near / 2 + (near - u[f - 2 * s] - u[f + s]) * (1.0 / 12) + added(f));
                    });
            forEach(outerFaces[d],
                    [=](Index f) { to[f] = area(f) * ((u[f - s] + u[f]) / 2 + added(f)); });
        }
    }

    /// Changes that flux to the one of each face's two cells' centre of mass.
    void weighByMass(const VectorField<dim>& U, const CellValues<dim>& density,
                     FaceField<dim>& flux) const;

    /// Sets `vectors` to the means of `onFaces` over the faces where the flux is not given, times a
    /// factor for each cell.
    template <FieldLike OnFaces, Operand Factor = int>
    void reconstruct(const OnFaces& onFaces, VectorField<dim>& vectors,
                     const Factor& factor = 1) const
    {
        for (int d = 0; d < dim; ++d)
        {
            const Index s = vectors.mesh().stride(d);
            double* to = vectors.data(d);
            const auto value = onFaces.bind(d);
            const auto times = expressionOn(&vectors.mesh(), factor).bind(0);
            forEach(plainCells[d],
                    [=](Index c) { to[c] = times(c) * (value(c) + value(c + s)) / 2; });
            for (const auto& [c, lower, upper] : rimCells[d])
                to[c] = times(c) * (lower * value(c) + upper * value(c + s));
        }
        vectors.updateHalo();
    }

    /// The faces with two whole cells on either side, or their mirror images; and the others.
    std::array<Spans, dim> innerFaces;
    std::array<Spans, dim> outerFaces;

    /// A cell whose vector is not the plain mean of its two faces: one on a solid, or beside a
    /// side whose flux is given.
    struct RimCell
    {
        Index cell;
        double lowerWeight;
        double upperWeight;
    };

    std::array<Spans, dim> plainCells;
    std::array<std::vector<RimCell>, dim> rimCells;

private:
    void sortPlaces();

    const BasicDomain<dim>& domain_;
};

} // namespace meniscus
