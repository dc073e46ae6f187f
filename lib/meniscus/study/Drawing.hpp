#pragma once

#include <meniscus/io/Snapshot.hpp>
#include <meniscus/run/Outputs.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{

/// Paths in whole numbers: for each, its count of points and then their x and y, in `perCell`ths
/// of a cell from the grid's origin. Those that come from a mesh are collective, and the root
/// rank gets them.
struct Drawing
{
    static constexpr int perCell = 64;

    static Drawing ofFluid(const Mesh<2>& mesh);
    /// The edges between an adaptive mesh's levels.
    static Drawing ofLevels(const Mesh<2>& mesh);
    static Drawing ofFirstPhase(const Interface& interface);
    static Drawing of(const Grid<2>& grid, const std::vector<Piece>& pieces);
    /// Segments that follow on from each other become one path, which can be dashed.
    static Drawing of(const Grid<2>& grid, const std::vector<Segment>& segments);

    std::vector<int> numbers;
};

/// x and y as in a Drawing, and the velocity, at points spread over the fluid. Collective.
std::vector<std::array<double, 4>> velocityArrows(const Outputs& outputs);

} // namespace meniscus
