#pragma once

#include <meniscus/interface/Band.hpp>
#include <meniscus/wetting/SmoothedNormals.hpp>

namespace meniscus
{

/// The model `Brackbill` in 3-D.
class SmoothedCurvature3D
{
public:
    explicit SmoothedCurvature3D(const Mesh<3>& mesh) : normals_(mesh) {}

    /// At a point of a cell; empty for a side that is no wall.
    using Angles = std::function<std::optional<double>(int wall, Index cell, const Point3D&)>;

    /// Replaces the band's curvatures. Collective.
    void curve(const BasicVolumeFraction<3>& alpha, BasicBand<3>& band, const Angles& angles);

private:
    SmoothedNormals<3> normals_;
};

} // namespace meniscus
