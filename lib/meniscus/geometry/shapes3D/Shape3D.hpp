#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/core/Vector.hpp>

#include <memory>

namespace meniscus
{

/// The mesh that a 3-D shape is meant for.
struct Canvas3D
{
    /// The size of a cell.
    double resolution = 0;
    Vector<3> min{};
    Vector<3> max{};
};

/// A region of space: a solid, or a body of fluid at the start.
class Shape3D
{
public:
    static constexpr std::string_view family = "shape3D";
    using Factory = std::unique_ptr<Shape3D> (*)(const Dictionary&, const Canvas3D&);

    /// Reads `shape`, that shape's keys, and `invert`.
    static std::shared_ptr<const Shape3D> read(const Dictionary& dictionary,
                                               const Canvas3D& canvas);

    virtual ~Shape3D() = default;

    /// The distance to the boundary, negative inside. It is continuous, and need only be accurate
    /// near the boundary. Its gradient within a cell of the boundary is taken for the normal.
    virtual double distance(const Vector<3>& x) const = 0;

    /// False only if the boundary certainly stays out of this ball.
    virtual bool mayEnter(const Vector<3>& centre, double radius) const
    {
        return std::abs(distance(centre)) <= radius;
    }
};

} // namespace meniscus
