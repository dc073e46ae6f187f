#pragma once

#include "CaseRun.hpp"

namespace meniscus::validation
{

/// The mean and the largest error of velocity in the `couette` case, at the cells' centroids.
inline std::pair<double, double> couetteErrors(const CaseRun& run)
{
    const Mesh<2>& mesh = run.mesh();
    double sum = 0;
    double largest = 0;
    mesh.forEachCell(
        [&](Index cell)
        {
            const Point x = mesh.centroid(cell);
            const Point exact = (0.25 / dot(x, x) - 1) / 3 * leftOf(x);
            const double error =
                norm(Point{run.field("U", 0)[cell], run.field("U", 1)[cell]} - exact);
            sum += error * mesh.fraction()[cell];
            largest = std::max(largest, error);
        });
    return {sum * mesh.cellVolume() / run.last().volume, largest};
}

} // namespace meniscus::validation
