#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>
#include <meniscus/geometry/readers/MappedFile.hpp>
#include <meniscus/geometry/readers/Stl.hpp>
#include <meniscus/geometry/readers/Unreadable.hpp>
#include <meniscus/geometry/shapes/BodyUnion.hpp>
#include <meniscus/geometry/shapes/Cuts.hpp>

#include <map>

namespace meniscus
{
namespace
{

constexpr Key fileKey{"file", "an STL surface, as text or binary, that is closed where it is cut"};
constexpr Key scaleKey{"scale", "metres for each of the file's units", "", "1"};
constexpr Key zKey{"z", "the plane that cuts it, after scaling; by default through its middle",
                   "m"};

std::vector<Vector<3>> scaledVertices(const Stl& stl, const Value& scale)
{
    const double factor = scale.positive();
    std::vector<Vector<3>> vertices;
    for (const Stl::Vertex& stored : stl.vertices)
    {
        Vector<3>& x = vertices.emplace_back();
        // The shortest decimal of a float is what was drawn, so a wall at 0.1 stays on its grid
        // line.
        for (int d = 0; d < 3; ++d)
            x[d] = factor * numberIn(fmt::format("{}", stored[d])).value_or(NAN);
        if (!std::isfinite(norm(x)))
            scale.fail("is too large for the surface");
    }
    return vertices;
}

/// A vertex on the plane counts as above it, unless the plane `isAtBottom`.
Cuts cutsOf(const Stl& stl, const std::vector<Vector<3>>& vertices, double z, bool isAtBottom)
{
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
    for (const std::array<int, 3>& corners : stl.triangles)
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

/// How far apart the file's rounding may have put points that are meant to be one.
double roundingOf(const Cuts& section, const Canvas& canvas)
{
    // Floats, and the text of most programs, keep seven digits.
    constexpr double shareOfCoordinate = 1e-6;
    // Far from the origin that could be a gap that the grid sees.
    constexpr double mostOfACell = 0.01;
    double farthest = 0;
    for (const Point& x : section.nodes)
        farthest = std::max(farthest, norm(x));
    return std::min(shareOfCoordinate * farthest, mostOfACell * canvas.resolution);
}

/// Of the surface's depth. A file holds single precision, so a plane may miss its end by this much.
constexpr double planeSlack = 1e-6;

std::unique_ptr<Shape> makeStl(const Dictionary& dictionary, const Canvas& canvas)
{
    const std::filesystem::path file = dictionary.file(fileKey);
    const Value source = dictionary[fileKey];
    Stl stl = readOrFail(file, source, [&] { return Stl::read(MappedFile(file).bytes()); });
    const std::vector<Vector<3>> vertices = scaledVertices(stl, dictionary[scaleKey]);

    const auto [lowest, highest] =
        std::ranges::minmax(vertices, {}, [](const Vector<3>& x) { return x[2]; });
    const Value plane = dictionary.get(zKey, exactText((lowest[2] + highest[2]) / 2));
    const double z = std::clamp(plane.number(), lowest[2], highest[2]);
    Cuts section = cutsOf(stl, vertices, z, z == lowest[2]);
    if (section.cuts.empty() ||
        std::abs(z - plane.number()) > planeSlack * (highest[2] - lowest[2]))
        plane.fail(
            fmt::format("is {:g}, where the plane misses the surface, which spans {:g} to {:g} m",
                        plane.number(), lowest[2], highest[2]));

    const double tolerance = roundingOf(section, canvas);
    if (const std::optional<int> end = section.closeGaps(tolerance))
    {
        const std::size_t count = section.cutsAtNodes()[*end].size();
        source.fail(fmt::format("names '{}', which is not a closed surface where it is cut: the "
                                "edge through ({:g} {:g} {:g}) has {} on it",
                                source.text(), section.nodes[*end][0], section.nodes[*end][1], z,
                                count == 1 ? "one triangle" : fmt::format("{} triangles", count)));
    }
    std::vector<Loop> loops = unionOf(section.bodies(), tolerance, stl.warnings);
    if (std::ranges::all_of(loops, [](const Loop& loop) { return signedArea(loop) == 0; }))
        plane.fail(fmt::format("is {:g}, where the surface encloses no area", plane.number()));

    ShapeNotes notes{.where = source.where()};
    for (const std::string& warning : stl.warnings)
        notes.warnings.push_back(fmt::format("'{}' {}", file.filename().string(), warning));
    return shapeWithin(std::move(loops), canvas, source, 0, std::move(notes));
}

const Registration<Shape> registration{
    "stl", "The section of a surface's bodies by a plane.", {fileKey, zKey, scaleKey}, makeStl};

} // namespace
} // namespace meniscus
