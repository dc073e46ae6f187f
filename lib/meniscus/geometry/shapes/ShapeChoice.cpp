#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/shapes/Shape.hpp>
#include <meniscus/geometry/shapes/ShapeChoice.hpp>
#include <meniscus/geometry/shapes3D/Shape3D.hpp>

#include <fmt/core.h>

namespace meniscus
{

void refuseOtherDimension(const Value& kind, int dimension)
{
    const std::map<std::string, std::string_view> counterparts{
        {"circle", "'sphere' or 'cylinder'"}, {"halfPlane", "'halfSpace'"},
        {"polygon", "'stl' or 'box'"},        {"sphere", "'circle'"},
        {"cylinder", "'circle' or 'box'"},    {"halfSpace", "'halfPlane'"}};
    const std::string name = kind.text();
    // A plug-in may have brought the name to this dimension.
    const bool isKnown = catalogue()
                             .at(std::string(dimension == 2 ? Shape::family : Shape3D::family))
                             .contains(name);
    if (!isKnown && counterparts.contains(name))
        kind.fail(fmt::format("is '{}', which is a {}-D shape; in a {}-D case use {}", name,
                              dimension == 2 ? 3 : 2, dimension, counterparts.at(name)));
}

} // namespace meniscus
