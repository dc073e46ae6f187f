#pragma once

#include <meniscus/flow/implicit/Unknowns.hpp>

#include <boost/container/static_vector.hpp>

namespace meniscus
{

/// What the viscous force on one face's velocity needs of the mesh, in units of cells and for unit
/// viscosity. A vertex has the index of the cell whose lowest corner it is. Indices count from the
/// face's own, so that most faces can share a stencil.
///
/// The force is that of the Laplacian. A solid adds a friction that makes it exact for a velocity
/// which grows linearly from the wall, as in SolidStencil.
struct FaceStencil
{
    FaceStencil(const Domain& domain, const Unknowns& unknowns, Index face, int d);

    struct Link
    {
        Index face;
        double weight;
        /// The cell or the vertex that lies between the two faces.
        Index between;

        bool operator==(const Link&) const = default;
    };
    using Links = boost::container::static_vector<Link, 2>;

    /// To the like faces before and behind it, through cells; and to those beside it, through
    /// vertices.
    Links lengthwise;
    Links sideways;
    /// To the faces of the other direction that share a cell and a vertex with it, whose weights
    /// multiply the vertex's viscosity less the cell's. They make the Laplacian the full stress.
    struct Crossing : Link
    {
        Index vertex;

        bool operator==(const Crossing&) const = default;
    };
    boost::container::static_vector<Crossing, 4> crossings;

    /// To a side of the domain that runs along its velocity.
    struct SideLink
    {
        int side;
        double weight;
        Index vertex;

        bool operator==(const SideLink&) const = default;
    };
    boost::container::static_vector<SideLink, 2> sides;

    /// The fluid that moves with it, and the cells that hold that.
    double volume = 0;
    boost::container::static_vector<Index, 2> cells;

    /// The friction on its difference from the solid's velocity, and on the velocity itself: of
    /// slipping along a curved wall, and round an axis.
    double friction = 0;
    double drag = 0;
    /// The nearest piece of a solid's wall, if one is near.
    const WallSegment* wall = nullptr;

    bool operator==(const FaceStencil&) const = default;
};

} // namespace meniscus
