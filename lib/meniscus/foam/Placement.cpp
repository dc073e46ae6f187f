#include <meniscus/foam/Placement.hpp>
#include <meniscus/geometry/plane/Plane.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

Vector<3> factorsOf(Case& foamCase, const Value& scale, const char* key)
{
    if (scale.isList())
    {
        const std::vector<Value> factors = scale.components(3);
        return {factors[0].positive(), factors[1].positive(), factors[2].positive()};
    }
    if (scale.number() <= 0)
        foamCase.ignore(scale.where(), key, "blockMesh takes it for 1 unless it is positive");
    return (scale.number() > 0 ? scale.number() : 1) * Vector<3>{1, 1, 1};
}

Vector<3> scaled(const Vector<3>& factors, const Vector<3>& x)
{
    return {factors[0] * x[0], factors[1] * x[1], factors[2] * x[2]};
}

/// Of a unit vector. Less is what rounding leaves of the cosine of a right angle.
constexpr double leastComponent = 1e-12;

/// A quarter turn leaves rounding errors where it should leave zeros.
Vector<3> cleaned(Vector<3> axis)
{
    for (double& component : axis.components)
        component = std::abs(component) < leastComponent ? 0 : component;
    return axis;
}

} // namespace

Placement::Placement(Case& foamCase, const Dictionary& dictionary)
{
    if (const std::optional<Value> scale = dictionary.find({"prescale"}))
        before_ = factorsOf(foamCase, *scale, "prescale");
    std::array keys{"scale", "convertToMeters"};
    if (foamCase.isOfFoundation())
        std::swap(keys[0], keys[1]);
    for (const char* key : keys)
        if (const std::optional<Value> scale = dictionary.find({key}))
        {
            after_ = factorsOf(foamCase, *scale, key);
            foamCase.ignoreUnread(dictionary, "scale convertToMeters",
                                  key + std::string(" comes first"));
            break;
        }
    if (!dictionary.isSection("transform"))
    {
        if (const std::optional<Value> other = dictionary.find({"transform"}))
            refuse(other->where(), "a 'transform' that is no dictionary");
        return;
    }
    Dictionary system = dictionary.section("transform");
    if (system.isSection("coordinateSystem"))
        system = system.section("coordinateSystem");
    if (const Value type = system.get({"type"}, "cartesian"); type.text() != "cartesian")
        refuse(type.where(), fmt::format("a transform of the type {}", type.text()));
    origin_ = system.get({"origin"}, "(0 0 0)").vector<3>();
    readRotation(system);
}

/// A cosine. Axes that are typed to six digits are square to each other within it.
constexpr double largestSkew = 1e-6;

void Placement::readRotation(const Dictionary& system)
{
    const bool isNested = system.isSection("rotation");
    const Dictionary rotation = isNested ? system.section("rotation") : system;
    const bool hasAxes = rotation.find({"e1"}) || rotation.find({"e2"});
    const Value type = rotation.get({isNested ? "type" : "rotation"}, hasAxes ? "axes" : "none");
    if (type.text() == "axisAngle")
    {
        const Vector<3> about = directionOf(rotation[{"axis"}]);
        const double angle =
            rotation[{"angle"}].number() * (rotation.get({"degrees"}, "yes").flag() ? degree : 1);
        for (Vector<3>& axis : axes_)
            axis = cleaned(std::cos(angle) * axis + std::sin(angle) * crossed(about, axis) +
                           (1 - std::cos(angle)) * dot(about, axis) * about);
    }
    else if (type.text() == "axes")
    {
        const std::array keys{"e1", "e2", "e3"};
        const int first = !rotation.find({"e1"}) ? 1 : rotation.find({"e2"}) ? 0 : 2;
        const int second = (first + 1) % 3;
        axes_[first] = directionOf(rotation[{keys[first]}]);
        axes_[second] = directionOf(rotation[{keys[second]}]);
        if (std::abs(dot(axes_[first], axes_[second])) > largestSkew)
            refuse(rotation.where(), "a transform whose axes are not square to each other");
        axes_[(first + 2) % 3] = crossed(axes_[first], axes_[second]);
    }
    else if (type.text() != "none" || hasAxes)
        refuse(type.where(), fmt::format("a rotation of the type {}; only none, axes and axisAngle",
                                         type.text()));
}

Vector<3> Placement::operator()(const Vector<3>& x) const
{
    const Vector<3> local = scaled(before_, x);
    return scaled(after_,
                  origin_ + local[0] * axes_[0] + local[1] * axes_[1] + local[2] * axes_[2]);
}

} // namespace meniscus::foam
