#include <meniscus/geometry/shapes/BodyUnion.hpp>
#include <meniscus/geometry/shapes/Clipping.hpp>
#include <meniscus/geometry/shapes/Nesting.hpp>
#include <meniscus/geometry/shapes/StlSurface.hpp>

#include <fmt/format.h>

namespace meniscus
{
namespace
{

/// 1 or -1 for the way round that it runs; 0 if its triangles disagree, or it encloses nothing.
int senseOf(const Body& body, double tolerance)
{
    const double area = body.isOriented ? body.area() : 0;
    return std::abs(area) <= square(tolerance) ? 0 : area > 0 ? 1 : -1;
}

} // namespace

std::vector<Loop> unionOf(std::vector<Body> bodies, double tolerance,
                          std::vector<std::string>& warnings)
{
    const Nesting nesting(bodies, tolerance);
    std::vector<int> senses(bodies.size());
    std::ranges::transform(bodies, senses.begin(),
                           [&](const Body& body) { return senseOf(body, tolerance); });
    std::vector<bool> isCavity(bodies.size());
    // How many more solid bodies than cavities there are just within each one's wall.
    std::vector<int> depths(bodies.size());
    std::vector<std::string> alike;
    std::vector<std::string> opposed;
    const auto placeOf = [&](int body)
    { return fmt::format("{:g}", fmt::join(bodies[body].loops[0][0].components, " ")); };
    for (const int body : nesting.order)
    {
        const std::optional<int> parent = nesting.parents[body];
        const bool facesAlike = parent && senses[body] * senses[*parent] > 0;
        isCavity[body] = parent && !isCavity[*parent] && !facesAlike;
        depths[body] = (parent ? depths[*parent] : 0) + (isCavity[body] ? -1 : 1);
        const auto isOpposed = [&](int other)
        { return senses[body] * senses[other] < 0 && !nesting.parents[other]; };
        if (facesAlike)
            alike.push_back(placeOf(body));
        else if (!parent && senses[body] < 0 &&
                 std::ranges::any_of(nesting.crossed[body], isOpposed))
            opposed.push_back(placeOf(body));
    }
    warnOfDoubtfulBodies(alike, opposed, warnings);

    if (nesting.hasContacts)
        return clippedUnion(bodies, isCavity);
    std::vector<Loop> loops;
    for (std::size_t body = 0; body < bodies.size(); ++body)
        if (depths[body] == (isCavity[body] ? 0 : 1))
            std::ranges::move(bodies[body].loops, std::back_inserter(loops));
    return loops;
}

} // namespace meniscus
