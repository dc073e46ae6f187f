#pragma once

#include <cstdint>
#include <string>

namespace meniscus::validation
{

/// A random case of 200 steps that is meant to be awkward. A seed gives the same one everywhere.
struct StressCase
{
    StressCase(std::uint64_t seed, bool hasOtherStrategies);

    /// Empty if all went well, and else what did not. Needs a Runtime.
    std::string fault() const;

    std::string text;
    bool mayFail = false;
    bool keepsVolume = true;
};

} // namespace meniscus::validation
