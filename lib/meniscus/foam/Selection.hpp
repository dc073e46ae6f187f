#pragma once

#include <meniscus/foam/Meshes.hpp>

#include <functional>

namespace meniscus::foam
{

/// What a tool selects.
template <int dim>
struct Selection
{
    using Test = std::function<bool(const Vector<dim>&)>;

    /// The keys of a shape.
    std::string shape;
    /// Whether the tool takes a cell with this centre, if the shape is that of its cells.
    Test selects{};
    /// Whether the shape holds a point. In the plane, the shape itself is asked.
    Test contains{};
};

/// The keys of shapes.
std::string circleText(const Point& centre, double radius);
std::string expressionText(const std::string& levelSet);

template <class Bounds>
std::string boxText(const Bounds& box)
{
    return "shape box; min " + textOf(box.min) + "; max " + textOf(box.max) + ";";
}

/// The mesh may grow, and a box that reaches its sides must not leave a film along them.
template <class Mesh, class Bounds>
Bounds withMargins(const Mesh& mesh, Bounds box)
{
    const auto margin = mesh.extent.max - mesh.extent.min;
    for (int d = 0; d < std::ssize(margin.components); ++d)
    {
        box.min[d] -= box.min[d] <= mesh.extent.min[d] + mesh.tolerance() ? margin[d] : 0;
        box.max[d] += box.max[d] >= mesh.extent.max[d] - mesh.tolerance() ? margin[d] : 0;
    }
    return box;
}

Selection<3> sphereOf(const Vector<3>& centre, double radius);
Selection<3> cylinderOf(const Vector<3>& first, const Vector<3>& second, double radius);
Selection<3> halfSpaceOf(const Vector<3>& point, const Vector<3>& normal);
Selection<3> expressionOf(const std::string& levelSet, const Location& where);

} // namespace meniscus::foam
