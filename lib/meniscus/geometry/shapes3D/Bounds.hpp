#pragma once

#include <meniscus/core/Vector.hpp>

#include <algorithm>

namespace meniscus
{

/// The signed distance to what lies within several limits at right angles to each other, from how
/// far a point is beyond each.
template <int count>
double distanceFromExcesses(const Vector<count>& excesses)
{
    double outside = 0;
    for (const double excess : excesses.components)
        outside += square(std::max(excess, 0.0));
    return outside > 0 ? std::sqrt(outside) : std::ranges::max(excesses.components);
}

/// A box along the axes. By default it is empty.
struct Bounds
{
    Vector<3> min{INFINITY, INFINITY, INFINITY};
    Vector<3> max = -min;

    void include(const Vector<3>& x)
    {
        for (int d = 0; d < 3; ++d)
        {
            min[d] = std::min(min[d], x[d]);
            max[d] = std::max(max[d], x[d]);
        }
    }

    bool hasVolume() const { return min[0] < max[0] && min[1] < max[1] && min[2] < max[2]; }
    double excess(const Vector<3>& x, int d) const
    {
        return std::max(min[d] - x[d], x[d] - max[d]);
    }

    Bounds widened(double margin) const
    {
        return {min - Vector<3>{margin, margin, margin}, max + Vector<3>{margin, margin, margin}};
    }

    bool meets(const Bounds& other) const
    {
        for (int d = 0; d < 3; ++d)
            if (min[d] > other.max[d] || other.min[d] > max[d])
                return false;
        return true;
    }

    /// Zero inside.
    double squaredDistance(const Vector<3>& x) const
    {
        double sum = 0;
        for (int d = 0; d < 3; ++d)
            sum += square(x[d] - std::min(std::max(x[d], min[d]), max[d]));
        return sum;
    }

    /// Negative inside.
    double distance(const Vector<3>& x) const
    {
        return distanceFromExcesses<3>({excess(x, 0), excess(x, 1), excess(x, 2)});
    }
};

} // namespace meniscus
