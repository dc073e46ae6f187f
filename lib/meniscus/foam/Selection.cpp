#include <meniscus/foam/Selection.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{

std::string circleText(const Point& centre, double radius)
{
    return fmt::format("shape circle; centre {}; radius {};", textOf(centre), textOf(radius));
}

std::string expressionText(const std::string& levelSet)
{
    return fmt::format(R"(shape expression; levelSet "{}";)", levelSet);
}

Selection<3> sphereOf(const Vector<3>& centre, double radius)
{
    return {.shape =
                fmt::format("shape sphere; centre {}; radius {};", textOf(centre), textOf(radius)),
            .contains = [=](const Vector<3>& x) { return norm(x - centre) < radius; }};
}

Selection<3> cylinderOf(const Vector<3>& first, const Vector<3>& second, double radius)
{
    const Vector<3> along = normalised(second - first);
    return {.shape = fmt::format("shape cylinder; point1 {}; point2 {}; radius {};", textOf(first),
                                 textOf(second), textOf(radius)),
            .contains = [=](const Vector<3>& x)
            {
                return dot(x - first, along) > 0 && dot(x - second, along) < 0 &&
                       norm(crossed(x - first, along)) < radius;
            }};
}

Selection<3> halfSpaceOf(const Vector<3>& point, const Vector<3>& normal)
{
    return {.shape =
                fmt::format("shape halfSpace; point {}; normal {};", textOf(point), textOf(normal)),
            .contains = [=](const Vector<3>& x) { return dot(x - point, normal) < 0; }};
}

Selection<3> expressionOf(const std::string& levelSet, const Location& where)
{
    return {.shape = expressionText(levelSet),
            .contains = [level = Formula(levelSet, where)](const Vector<3>& x)
            { return level(x) < 0; }};
}

} // namespace meniscus::foam
