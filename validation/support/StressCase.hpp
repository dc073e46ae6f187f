#pragma once

#include <meniscus/core/Communicator.hpp>

#include <cstdint>
#include <string>

namespace meniscus::validation
{

/// A random case that is meant to be awkward. A seed gives the same one everywhere.
struct StressCase
{
    StressCase(std::uint64_t seed, bool hasOtherStrategies, bool hasLevels = false);
    static StressCase inSpace(std::uint64_t seed);

    /// Empty if all went well, and else what did not. Needs a Runtime.
    std::string fault(const Communicator& ranks = Communicator::self()) const;

    /// Writes it into the build folder, and returns the path.
    std::string asFile() const;

    std::string text;
    /// Whether it is closed, its angles are constant, and nothing drives it.
    bool keepsEnergy = false;
    /// For eight cells, the heavier phase and the larger viscosity.
    double laplaceNumber = 0;
    bool hasGravity = false;
    bool mayFail = false;
    bool keepsVolume = true;

private:
    StressCase() = default;
};

} // namespace meniscus::validation
