#include <meniscus/foam/Seams.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace meniscus::foam
{

void Seams::join(std::size_t some, std::size_t other, const std::string& place)
{
    const Pair pair = std::minmax(some, other);
    if (std::ranges::count(merged_, Pair(some, other)) == 0 &&
        std::ranges::count(merged_, Pair(other, some)) == 0)
        refuse(patches_[pair.second].where,
               fmt::format("a baffle, a wall of no thickness: the patch '{}' at {}. Blocks are "
                           "joined only where they share the numbers of their vertices",
                           patches_[pair.second].name, place));
    joined_.insert(pair);
}

void Seams::refuseUnjoined(const Location& where) const
{
    for (const auto& [first, second] : merged_)
        if (!joined_.contains(std::minmax(first, second)))
            refuse(where, fmt::format("mergePatchPairs of '{}' and '{}', which do not touch",
                                      patches_[first].name, patches_[second].name));
}

} // namespace meniscus::foam
