#include "Commands.hpp"

#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

void print(const std::string& name, const Strategy& strategy)
{
    fmt::print("  {:<16} {}\n", name, strategy.description);
    for (const Key& key : strategy.keys)
        fmt::print("      {:<16} {}{}{}\n", key.name, key.description,
                   key.unit.empty() ? "" : fmt::format(" [{}]", key.unit),
                   key.fallback.empty() ? "" : fmt::format(" (default {})", key.fallback));
}

/// True if `wanted` is empty or in `known`; else says what is.
template <class Map>
bool accepts(const Map& known, const std::string& wanted, const std::string& what)
{
    if (wanted.empty() || known.contains(wanted))
        return true;
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const auto& entry : known)
        names.push_back(entry.first);
    fmt::print(stderr, "error: unknown {} '{}'; the valid names are: {}\n", what, wanted,
               joined(names));
    return false;
}

} // namespace

ExitStatus listCommand(const std::string& family, const std::string& name)
{
    if (!accepts(catalogue(), family, "family"))
        return badInput;
    for (const auto& [familyName, strategies] : catalogue())
    {
        if (!family.empty() && family != familyName)
            continue;
        if (!accepts(strategies, name, familyName))
            return badInput;
        fmt::print("{}\n", familyName);
        for (const auto& [strategyName, strategy] : strategies)
            if (name.empty() || name == strategyName)
                print(strategyName, strategy);
    }
    return done;
}

} // namespace meniscus
