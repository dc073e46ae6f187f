#include <meniscus/geometry/space/Quadric.hpp>

#include <algorithm>

namespace meniscus
{

Quadric Quadric::near(const Point3D& x, double level, const Point3D& gradient,
                      const Tensor& hessian, double sharpest)
{
    const double slope = norm(gradient);
    const Point3D up = gradient / slope;
    const Point3D turning = hessian * up;
    // Where the function has no zero that way, this stops short of its turning point.
    const double root = std::sqrt(std::max(square(slope) - 2 * level * dot(up, turning), 0.0));
    double way = -2 * level / (slope + root);
    if (const double loss = -way * dot(up, turning); loss > slope / 2)
        way *= slope / 2 / loss;

    const Point3D there = gradient + way * turning;
    const double perSlope = 1 / norm(there);
    const Point3D normal = perSlope * there;
    Tensor bend = perSlope * hessian.across(normal);
    if (bend.squaredNorm() > square(sharpest))
        bend = sharpest / std::sqrt(bend.squaredNorm()) * bend;
    // The sum of the principal curvatures' cubes over that of their squares.
    const double squares = bend.squaredNorm();
    const double along =
        squares > 0 ? bend.trace() * (3 * squares - square(bend.trace())) / (2 * squares) : 0;
    return {x + way * up, normal, bend + Tensor::outer(along * normal, normal)};
}

} // namespace meniscus
