#pragma once

#include <meniscus/geometry/space/Stack3D.hpp>
#include <meniscus/patch/Grid.hpp>

#include <map>

namespace meniscus
{

/// Gives each cell the few layers of a stack that matter near it.
class StackTiles3D
{
public:
    StackTiles3D(Stack3D stack, const Grid<3>& grid) : stack_(std::move(stack)), grid_(grid) {}

    /// Agrees with the stack in a cell of a level, and a cell beyond.
    const Stack3D& around(const Coordinates<3>& cell, int coarseness = 0)
    {
        constexpr int halvings = 3;
        constexpr double reach = 0.87 * (1 << halvings) + 1;
        const Coordinates<3> tile{cell[0] >> halvings, cell[1] >> halvings, cell[2] >> halvings};
        const auto [entry, isNew] = tiles_.try_emplace({coarseness, tile});
        if (isNew)
            entry->second = stack_.within(grid_.coarsened(coarseness + halvings).centre(tile),
                                          reach * grid_.coarsened(coarseness).spacing);
        return entry->second;
    }

private:
    Stack3D stack_;
    Grid<3> grid_;
    std::map<std::pair<int, Coordinates<3>>, Stack3D> tiles_;
};

} // namespace meniscus
