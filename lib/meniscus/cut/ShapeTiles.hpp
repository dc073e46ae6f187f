#pragma once

#include <meniscus/geometry/shapes/ShapeStack.hpp>
#include <meniscus/patch/Grid.hpp>

#include <map>

namespace meniscus
{

/// Narrows a stack of shapes down to those that matter near a cell, so that set-up does not try
/// every shape in every cell.
class ShapeTiles
{
public:
    ShapeTiles(ShapeStack stack, const Grid<2>& grid) : stack_(std::move(stack)), grid_(grid) {}

    /// Valid for a couple of cells all round `cell`.
    const ShapeStack& around(const Coordinates<2>& cell)
    {
        constexpr int width = 16;
        constexpr int margin = 2;
        const Coordinates<2> first{cell[0] / width * width, cell[1] / width * width};
        auto tile = tiles_.find(first);
        if (tile == tiles_.end())
            tile = tiles_.emplace(first, stack_.within(block(first, width, margin))).first;
        return tile->second;
    }

    /// Valid within `cell` and on its sides. It may be one that is so many halvings larger.
    ShapeStack inside(const Coordinates<2>& cell, int coarseness = 0)
    {
        const int width = 1 << coarseness;
        return (coarseness == 0 ? around(cell) : stack_)
            .within(block({cell[0] * width, cell[1] * width}, width, 0));
    }

private:
    Rectangle block(const Coordinates<2>& first, int width, int margin) const
    {
        return {grid_.lowerCorner({first[0] - margin, first[1] - margin}),
                grid_.lowerCorner({first[0] + width + margin, first[1] + width + margin})};
    }

    ShapeStack stack_;
    Grid<2> grid_;
    std::map<Coordinates<2>, ShapeStack> tiles_;
};

} // namespace meniscus
