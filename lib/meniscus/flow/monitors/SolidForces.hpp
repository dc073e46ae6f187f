#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>

namespace meniscus
{

/// Adds the force on each solid to the history: pressure, viscous stress, and
/// the pull of its contact lines.
class SolidForces final : public Part, public MeshFollower
{
public:
    SolidForces(Simulation& run, const IncompressibleFlow& flow, const Fluid& fluid);

    void followMesh() override { findSamplers(); }
    void measure(Measures& measures) override;

private:
    void findSamplers();
    /// The force of the pressure on a wall of the velocity's stencil.
    Point push(const WallSegment& segment, const Sampler& sampler) const;
    /// The wetted part of a segment in a cell of the interface, as its length times its normal.
    Point wettedPart(const WallSegment& segment) const;

    const IncompressibleFlow& flow_;
    const Fluid& fluid_;
    const Interface* interface_;
    const Wetting* wetting_;
    /// The pressure in the middle of each wall of the velocity's stencil.
    std::vector<Sampler> wallPressures_;
};

} // namespace meniscus
