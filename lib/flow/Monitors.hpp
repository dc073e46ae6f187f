#pragma once

#include <meniscus/flow/Simulation.hpp>

namespace meniscus
{

/// Adds the history's standard columns that suit the application's parts: probes, forces on solids,
/// open sides, saturation, momentum and energy.
void addMonitors(Simulation& run);

} // namespace meniscus
