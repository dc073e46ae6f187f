#pragma once

#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/shapes3D/Shape3D.hpp>

namespace meniscus
{

/// The factory of a shape that is built from its dictionary, and the canvas if it takes one.
template <class Kind>
std::unique_ptr<Shape3D> makeShape3D(const Dictionary& dictionary, const Canvas3D& canvas)
{
    if constexpr (std::is_constructible_v<Kind, Dictionary, Canvas3D>)
        return std::make_unique<Kind>(dictionary, canvas);
    else
        return std::make_unique<Kind>(dictionary);
}

} // namespace meniscus
