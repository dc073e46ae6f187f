#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

Catalogue& storage()
{
    static Catalogue strategies;
    return strategies;
}

} // namespace

const Catalogue& catalogue()
{
    return storage();
}

void addStrategy(std::string_view family, const std::string& name, Strategy strategy)
{
    if (!storage()[std::string(family)].emplace(name, std::move(strategy)).second)
        throw std::logic_error(fmt::format("the {} '{}' is registered twice", family, name));
}

const Strategy& findStrategy(std::string_view family, const Value& choice)
{
    const std::string wanted = choice.text();
    std::vector<std::string> names;
    if (const auto members = catalogue().find(family); members != catalogue().end())
        for (const auto& [name, strategy] : members->second)
        {
            if (name == wanted)
                return strategy;
            names.push_back(name);
        }
    const std::string nearest = nearestWord(wanted, names);
    throw InputError(choice.where(),
                     fmt::format("unknown {} '{}'{}; the valid names are: {}", family, wanted,
                                 nearest.empty() ? "" : " (did you mean '" + nearest + "'?)",
                                 joined(names)));
}

} // namespace meniscus
