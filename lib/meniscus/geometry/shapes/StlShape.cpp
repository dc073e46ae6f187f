#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>
#include <meniscus/geometry/shapes/BodyUnion.hpp>
#include <meniscus/geometry/shapes/Cuts.hpp>
#include <meniscus/geometry/shapes/StlSurface.hpp>

#include <fmt/core.h>

#include <map>

namespace meniscus
{
namespace
{

constexpr Key fileKey{"file", "an STL surface, as text or binary, that is closed where it is cut"};
constexpr Key zKey{"z", "the plane that cuts it, after scaling; by default through its middle",
                   "m"};

/// A vertex on the plane counts as above it, unless the plane `isAtBottom`.
Cuts cutsOf(const StlSurface& surface, double z, bool isAtBottom)
{
    const std::vector<Vector<3>>& vertices = surface.vertices;
    const auto isAbove = [&](int v)
    { return isAtBottom ? vertices[v][2] > z : vertices[v][2] >= z; };
    Cuts section;
    std::map<std::pair<int, int>, int> nodeOfEdge;
    const auto nodeBetween = [&](int one, int other)
    {
        const auto [entry, isNew] =
            nodeOfEdge.try_emplace(std::minmax(one, other), section.nodes.size());
        if (isNew)
        {
            const Vector<3>& a = vertices[entry->first.first];
            const Vector<3>& b = vertices[entry->first.second];
            const double share = (z - a[2]) / (b[2] - a[2]);
            section.nodes.push_back({std::lerp(a[0], b[0], share), std::lerp(a[1], b[1], share)});
        }
        return entry->second;
    };
    for (const std::array<int, 3>& corners : surface.triangles)
    {
        // From the edge that falls to the one that rises, which is anticlockwise round a solid.
        std::array<int, 2> cut{-1, -1};
        for (int k = 0; k < 3; ++k)
            if (const int next = corners[(k + 1) % 3]; isAbove(corners[k]) != isAbove(next))
                cut[isAbove(next) ? 1 : 0] = nodeBetween(corners[k], next);
        if (cut[0] >= 0)
            section.cuts.push_back(cut);
    }
    return section;
}

/// Of the surface's depth. A file holds single precision, so a plane may miss its end by this much.
constexpr double planeSlack = 1e-6;

std::unique_ptr<Shape> makeStl(const Dictionary& dictionary, const Canvas& canvas)
{
    const Value source = dictionary[fileKey];
    StlSurface surface(dictionary, fileKey);
    const std::vector<Vector<3>>& vertices = surface.vertices;

    const auto [lowest, highest] =
        std::ranges::minmax(vertices, {}, [](const Vector<3>& x) { return x[2]; });
    const Value plane = dictionary.get(zKey, exactText((lowest[2] + highest[2]) / 2));
    const double z = std::clamp(plane.number(), lowest[2], highest[2]);
    Cuts section = cutsOf(surface, z, z == lowest[2]);
    if (section.cuts.empty() ||
        std::abs(z - plane.number()) > planeSlack * (highest[2] - lowest[2]))
        plane.fail(
            fmt::format("is {:g}, where the plane misses the surface, which spans {:g} to {:g} m",
                        plane.number(), lowest[2], highest[2]));

    const double tolerance = roundingOf(section.nodes, canvas.resolution);
    if (const std::optional<int> end = section.closeGaps(tolerance))
    {
        const std::size_t count = section.cutsAtNodes()[*end].size();
        source.fail(fmt::format("names '{}', which is not a closed surface where it is cut: the "
                                "edge through ({:g} {:g} {:g}) has {} on it",
                                source.text(), section.nodes[*end][0], section.nodes[*end][1], z,
                                count == 1 ? "one triangle" : fmt::format("{} triangles", count)));
    }
    std::vector<Loop> loops = unionOf(section.bodies(), tolerance, surface.warnings);
    if (std::ranges::all_of(loops, [](const Loop& loop) { return signedArea(loop) == 0; }))
        plane.fail(fmt::format("is {:g}, where the surface encloses no area", plane.number()));

    return shapeWithin(std::move(loops), canvas, source, 0, surface.notes());
}

const Registration<Shape> registration{"stl",
                                       "The section of a surface's bodies by a plane.",
                                       {fileKey, zKey, StlSurface::scaleKey},
                                       makeStl};

} // namespace
} // namespace meniscus
