#pragma once

#include <meniscus/mesh/Mesh.hpp>

namespace meniscus
{

/// Interpolates cell values to one point: bilinearly in the bulk, and by a fitted quadratic beside
/// solids. It reads two layers of halo.
class Sampler
{
public:
    /// Where the values of cut cells stand. A pressure's stand at the centres.
    enum class Anchor
    {
        centre,
        centroid
    };

    /// For a point anywhere in the domain. One rank gets the weights, and the others none.
    Sampler(const Mesh<2>& mesh, const Point& x, Anchor anchor);
    Sampler(const Mesh<3>& mesh, const Vector<3>& x, Anchor anchor);
    /// For a point at `offset` cells from the centre of an own cell.
    Sampler(const Mesh<2>& mesh, Index cell, const Point& offset, Anchor anchor);
    Sampler(const Mesh<3>& mesh, Index cell, const Vector<3>& offset, Anchor anchor);

    /// True also if there is no fluid near the point.
    bool isEmpty() const { return weights_.empty(); }

    /// This rank's share of the value.
    double operator()(const double* values) const
    {
        double sum = 0;
        for (const auto& [cell, weight] : weights_)
            sum += weight * values[cell];
        return sum;
    }

private:
    std::vector<std::pair<Index, double>> weights_;
};

} // namespace meniscus
