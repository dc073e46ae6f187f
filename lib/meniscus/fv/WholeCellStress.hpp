#pragma once

#include <meniscus/fv/TransposedStress.hpp>

namespace meniscus
{

/// What StressRow holds, for cells that are clear of solids. It is found afresh from the viscosity
/// whenever it is applied: a solve does that too seldom to pay for assembling it.
struct WholeCellStress
{
    const FaceField<2>& viscosity;
    /// As for StressRow.
    const double* weights;
    const double* varies;
    /// Mesh::weight, or null if there is no axis.
    const float* rings;

    template <class Real>
    void add(std::span<const Span> cells, std::span<const Real* const> U, double scale,
             Real* y) const;
};

} // namespace meniscus
