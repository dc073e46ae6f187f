#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

/// A mesh's faces and cells, sorted by the stencils that take velocities from one to the other.
/// Each member has an entry for each direction.
struct ProjectionStencils
{
    explicit ProjectionStencils(const Domain& domain);

    /// The faces with two whole cells on either side, or their mirror images; and the others.
    std::array<Spans, 2> innerFaces;
    std::array<Spans, 2> outerFaces;

    /// A cell whose vector is not the plain mean of its two faces: one near a solid, or beside a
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
