#pragma once

#include <meniscus/core/Vector.hpp>

#include <algorithm>
#include <limits>

namespace meniscus::foam
{

/// A box along the axes.
struct Box
{
    /// The box that any point widens to itself.
    static Box nothing()
    {
        constexpr double far = std::numeric_limits<double>::infinity();
        return {{far, far, far}, {-far, -far, -far}};
    }

    Vector<3> size() const { return max - min; }
    Vector<3> centre() const { return 0.5 * (min + max); }
    double diagonal() const { return norm(size()); }
    double volume() const { return size()[0] * size()[1] * size()[2]; }
    bool hasVolume() const { return min[0] < max[0] && min[1] < max[1] && min[2] < max[2]; }
    /// The point at three shares of the way across it.
    Vector<3> at(const Vector<3>& shares) const
    {
        return min + Vector<3>{shares[0] * size()[0], shares[1] * size()[1], shares[2] * size()[2]};
    }
    bool holds(const Vector<3>& x) const
    {
        for (int d = 0; d < 3; ++d)
            if (x[d] < min[d] || x[d] > max[d])
                return false;
        return true;
    }
    bool operator==(const Box&) const = default;

    Vector<3> min;
    Vector<3> max;
};

/// Makes a Box or a Rectangle hold a point.
template <class Bounds, int dim>
void widen(Bounds& box, const Vector<dim>& x)
{
    for (int d = 0; d < dim; ++d)
    {
        box.min[d] = std::min(box.min[d], x[d]);
        box.max[d] = std::max(box.max[d], x[d]);
    }
}

} // namespace meniscus::foam
