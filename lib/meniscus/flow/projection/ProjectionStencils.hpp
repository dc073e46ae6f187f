#pragma once

#include <meniscus/flow/Domain.hpp>
#include <meniscus/fv/fvc.hpp>

namespace meniscus
{

/// Takes velocities from cells to faces and back. The arrays have an entry for each direction.
struct ProjectionStencils
{
    explicit ProjectionStencils(const Domain& domain);

    /// The flux of `U` plus that of an `extra` velocity on faces. Amid the fluid, the first is the
    /// fourth-order one of cell means: the mean of two cells smooths it, and so slows every wave.
    template <FieldLike Extra>
    void findFlux(const VectorField<2>& U, const Extra& extra, FaceField<2>& flux) const
    {
        const Mesh<2>& mesh = U.mesh();
        for (const int d : {0, 1})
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
    void weighByMass(const VectorField<2>& U, const CellValues<2>& density,
                     FaceField<2>& flux) const;

    /// Sets `vectors` to the means of `onFaces` over the faces where the flux is not given.
    template <FieldLike OnFaces>
    void reconstruct(const OnFaces& onFaces, VectorField<2>& vectors) const
    {
        for (const int d : {0, 1})
        {
            const Index s = vectors.mesh().stride(d);
            double* to = vectors.data(d);
            const auto value = onFaces.bind(d);
            forEach(plainCells[d], [=](Index c) { to[c] = (value(c) + value(c + s)) / 2; });
            for (const auto& [c, lower, upper] : rimCells[d])
                to[c] = lower * value(c) + upper * value(c + s);
        }
        vectors.updateHalo();
    }

    /// The faces with two whole cells on either side, or their mirror images; and the others.
    std::array<Spans, 2> innerFaces;
    std::array<Spans, 2> outerFaces;

    /// A cell whose vector is not the plain mean of its two faces: one on a solid, or beside a
    /// side whose flux is given.
    struct RimCell
    {
        Index cell;
        double lowerWeight;
        double upperWeight;
    };

    std::array<Spans, 2> plainCells;
    std::array<std::vector<RimCell>, 2> rimCells;
};

} // namespace meniscus
