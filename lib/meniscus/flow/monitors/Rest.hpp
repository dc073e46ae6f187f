#pragma once

#include <meniscus/flow/Fluid.hpp>

namespace meniscus
{

/// Below this capillary number, a flow counts as at rest.
constexpr double capillaryNumberOfRest = 1e-5;

/// As of the last whole step. Empty without surface tension, which leaves no speed to judge by.
inline std::optional<bool> restOf(const Simulation& run)
{
    const auto hasScale = [](const auto* fluid)
    { return fluid != nullptr && fluid->sigma > 0 && std::ranges::max(fluid->viscosities) > 0; };
    if (!hasScale(run.find<Fluid>()) && !hasScale(run.find<BasicFluid<3>>()))
        return std::nullopt;
    return run.measures().maxCa < capillaryNumberOfRest;
}

} // namespace meniscus
