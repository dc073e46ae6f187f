#pragma once

#include <meniscus/run/Simulation.hpp>

namespace meniscus
{

/// The divergence that a projection may leave, over the flow's Courant rate: reads
/// `solvers.p.flowTolerance`.
class FlowTolerance
{
public:
    /// Make it before the pressure, whose solver gives `tolerance` a default.
    explicit FlowTolerance(const Simulation& run);

    double share() const;

private:
    const Outputs& outputs_;
    std::size_t standardFields_;
    std::optional<double> given_;
};

} // namespace meniscus
