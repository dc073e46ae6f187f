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

    /// `count` discs, or as many as fit, at random between two corners, with radii between two
    /// values and no narrower gap than `throat`. They may cross the lower and upper edges.
    static DiscPack scattered(unsigned seed, int count, const std::array<Point, 2>& corners,
                              const std::array<double, 2>& radii, double throat);

    /// Over the surface tension: the most that a meniscus needs, on its way between two like discs.
    static double entryPressure(double angle, double radius, double halfGap);

    std::string asCircles(const std::string& wall = "") const;
    /// Draws them into the build folder: black or white, by the pixel's centre.
    std::string asImage(int pixels, const std::string& wall = "") const;
};

} // namespace meniscus::validation
