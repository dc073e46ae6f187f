#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>

namespace meniscus
{

/// Adds the force on each solid to the history: pressure, viscous stress, and
/// the pull of its contact lines.
class SolidForces final : public Part
{
public:
    SolidForces(Simulation& run, const IncompressibleFlow& flow, const Fluid& fluid);

    void measure(Measures& measures) override;

private:
    const IncompressibleFlow& flow_;
    const Fluid& fluid_;
    const Wetting* wetting_;
    /// The pressure in the middle of each wall of the velocity's stencil.
    std::vector<Sampler> wallPressures_;
};

} // namespace meniscus
