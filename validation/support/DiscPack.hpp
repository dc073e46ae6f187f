#pragma once

#include "CaseRun.hpp"

namespace meniscus::validation
{

/// Discs in the unit square, as the `solids` of a case. Each has the keys in `wall`.
struct DiscPack
{
    struct Disc
    {
        Point centre;
        double radius;
    };
    std::vector<Disc> discs;

    /// Nine discs, a tenth of their spacing off a square array.
    static DiscPack uneven();

    std::string asCircles(const std::string& wall = "") const;
    /// Draws them into the build folder: black or white, by the pixel's centre.
    std::string asImage(int pixels, const std::string& wall = "") const;
};

} // namespace meniscus::validation
