#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>
#include <meniscus/interface/space/Choice3D.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace meniscus
{

std::string choiceIn3D(std::string_view family, const Value& choice,
                       const std::vector<std::string>& offered)
{
    std::string name = choice.text();
    if (std::ranges::count(offered, name) > 0)
        return name;
    const std::string others =
        fmt::format("in 3-D there {}: {}", offered.size() > 1 ? "are" : "is", joined(offered));
    if (const auto members = catalogue().find(family);
        members != catalogue().end() && members->second.contains(name))
        choice.fail(fmt::format("is {}, which works only in 2-D; {}", name, others));
    const std::string nearest = nearestWord(name, offered);
    throw InputError(choice.where(),
                     fmt::format("unknown {} '{}'{}; {}", family, name,
                                 nearest.empty() ? "" : " (did you mean '" + nearest + "'?)",
                                 others));
}

} // namespace meniscus
