#pragma once

#include <meniscus/interface/space/Surfaces.hpp>

namespace meniscus
{

/// A cell's part of a closed interface that is only a few cells wide.
struct BodyCell
{
    /// For a mirror image, that of its original.
    Coordinates<3> cell;
    /// Its place among Surfaces::entries, unless it is another rank's, or a mirror image.
    std::optional<std::size_t> entry;
    /// These are about one origin for the whole body.
    Point3D centre;
    Point3D point;
    Point3D normal;
    /// Its area, as far as its volume decides its curvature.
    double weight;
    /// The mean of its wall angles, and the sum of their weights.
    Flat<3> wall;
    double cosine;
    double wallWeight;
};

/// The interfaces that fit into a box of `widest` cells with their mirror images, and that this
/// rank has a part of. Collective, and the same on any partition.
std::vector<std::vector<BodyCell>> findSmallBodies(const Layout<3>& layout,
                                                   const Surfaces& surfaces,
                                                   std::span<const WallAngle> angles, int widest);

} // namespace meniscus
