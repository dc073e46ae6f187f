#pragma once

#include <meniscus/foam/Hexes.hpp>

namespace meniscus::foam
{

/// Holds the patches that lie face to face against `mergePatchPairs`.
class Seams
{
public:
    using Pair = std::pair<std::size_t, std::size_t>;

    Seams(const std::vector<Pair>& merged, const std::vector<Patch>& patches)
        : merged_(merged), patches_(patches)
    {
    }

    /// Refuses two patches that are not merged: they are a wall with fluid on both sides.
    void join(std::size_t some, std::size_t other, const std::string& place);
    /// Refuses merged patches that have not been joined anywhere.
    void refuseUnjoined(const Location& where) const;

private:
    const std::vector<Pair>& merged_;
    const std::vector<Patch>& patches_;
    std::set<Pair> joined_;
};

} // namespace meniscus::foam
