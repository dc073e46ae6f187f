#pragma once

#include <meniscus/foam/Box.hpp>

#include <vector>

namespace meniscus::foam
{

/// The boxes into which the planes of all blocks' faces cut the box round the blocks. Each lies in
/// one block, or in a gap.
struct Tiles
{
    using Place = std::array<int, 3>;

    /// Those from `low` to `high`, both included.
    struct Range
    {
        std::vector<Place> places() const;
        /// The tiles just outside one of its sides; `sense` is -1 or 1.
        Range beyond(int axis, int sense) const;
        bool holds(const Place& place) const;

        Place low;
        Place high;
    };

    Range all() const;
    Range within(const Box& box) const;
    Box boxOf(const Range& range) const;

    /// For each axis, in rising order.
    std::array<std::vector<double>, 3> planes;
};

/// The tile next to another; `sense` is -1 or 1.
Tiles::Place stepFrom(Tiles::Place place, int axis, int sense);

} // namespace meniscus::foam
