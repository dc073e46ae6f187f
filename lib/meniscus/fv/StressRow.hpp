#pragma once

#include <meniscus/field/Values.hpp>

namespace meniscus
{

/// The transposed stress's force on a cell of the plane, for each unit of the velocity in its block
/// of 3 x 3.
struct StressRow
{
    /// In square cells. A single cell tells no rotation.
    static constexpr double leastSpread = 1e-14;

    /// `weights` are the cells' sums of viscosity times open share, and `varies` is positive in
    /// those whose faces differ.
    StressRow(const FaceField<2>& viscosity, const double* weights, const double* varies,
              Index ownCell, Index packedNumber);

    Index cell;
    Index packed;
    /// By the neighbour, line by line, and then by its component.
    std::array<std::array<Point, 2>, 9> forces{};
};

} // namespace meniscus
