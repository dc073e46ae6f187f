#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>
#include <meniscus/geometry/Outline.hpp>
#include <meniscus/geometry/VtkComplaints.hpp>

#include <fmt/core.h>
#include <vtkPolyData.h>
#include <vtkSTLReader.h>

#include <map>

namespace meniscus
{
namespace
{

constexpr Key fileKey{"file", "a closed STL surface, as text or binary"};
constexpr Key scaleKey{"scale", "metres for each of the file's units", "", "1"};
constexpr Key zKey{"z", "the plane that cuts it, after scaling; by default through its middle",
                   "m"};

/// The numbers of its two vertices, in order.
using Edge = std::pair<vtkIdType, vtkIdType>;

struct Surface
{
    std::vector<Vector<3>> vertices;
    std::vector<std::array<Edge, 3>> triangles;
};

Surface readSurface(const std::filesystem::path& file, double scale, const Value& source)
{
    const vtkNew<vtkSTLReader> reader;
    reader->SetFileName(file.c_str());
    const std::string complaint = VtkComplaints::of(*reader);
    vtkPolyData& data = *reader->GetOutput();
    if (!complaint.empty() || data.GetNumberOfPolys() == 0)
        source.fail(fmt::format("names '{}', which cannot be read as STL: {}", file.string(),
                                complaint.empty() ? "it holds no triangles" : complaint));
    Surface surface;
    for (vtkIdType v = 0; v < data.GetNumberOfPoints(); ++v)
    {
        Vector<3>& x = surface.vertices.emplace_back();
        data.GetPoint(v, x.components.data());
        // The shortest decimal of a float is what was drawn, so a wall at 0.1 stays on its grid
        // line.
        for (double& value : x.components)
            value = scale * numberIn(fmt::format("{}", float(value))).value_or(NAN);
        if (!std::isfinite(norm(x)))
            source.fail(
                fmt::format("names '{}', which has a vertex that is not finite", file.string()));
    }
    for (vtkIdType t = 0; t < data.GetNumberOfPolys(); ++t)
    {
        vtkIdType count = 0;
        const vtkIdType* v = nullptr;
        data.GetCellPoints(t, count, v);
        surface.triangles.push_back(
            {std::minmax(v[0], v[1]), std::minmax(v[1], v[2]), std::minmax(v[2], v[0])});
    }
    return surface;
}

void refuseHoles(const Surface& surface, const Value& source)
{
    std::map<Edge, int> uses;
    for (const auto& triangle : surface.triangles)
        for (const Edge& edge : triangle)
            ++uses[edge];
    for (const auto& [edge, count] : uses)
        if (const Vector<3> x =
                0.5 * (surface.vertices[edge.first] + surface.vertices[edge.second]);
            count % 2 == 1)
            source.fail(
                fmt::format("names '{}', which is not a closed surface: the edge through "
                            "({:g} {:g} {:g}) has {} on it",
                            source.text(), x[0], x[1], x[2],
                            count == 1 ? "one triangle" : fmt::format("{} triangles", count)));
}

/// A vertex on the plane counts as above it, unless the plane `isAtBottom`.
std::vector<Loop> sectionOf(const Surface& surface, double z, bool isAtBottom)
{
    const auto isAbove = [&](vtkIdType v)
    { return isAtBottom ? surface.vertices[v][2] > z : surface.vertices[v][2] >= z; };
    std::map<Edge, std::vector<Edge>> neighbours;
    for (const auto& triangle : surface.triangles)
    {
        std::vector<Edge> cut;
        std::ranges::copy_if(triangle, std::back_inserter(cut),
                             [&](const Edge& edge)
                             { return isAbove(edge.first) != isAbove(edge.second); });
        for (std::size_t k = 0; k < cut.size(); ++k)
        {
            // The faces along which two bodies touch cancel.
            std::vector<Edge>& others = neighbours[cut[k]];
            if (std::erase(others, cut[1 - k]) == 0)
                others.push_back(cut[1 - k]);
        }
    }
    std::vector<Loop> loops;
    for (const auto& [start, left] : neighbours)
    {
        Loop loop;
        for (Edge edge = start; !neighbours[edge].empty();)
        {
            const Vector<3>& a = surface.vertices[edge.first];
            const Vector<3>& b = surface.vertices[edge.second];
            const double share = (z - a[2]) / (b[2] - a[2]);
            loop.push_back({std::lerp(a[0], b[0], share), std::lerp(a[1], b[1], share)});
            const Edge next = neighbours[edge].back();
            neighbours[edge].pop_back();
            std::erase(neighbours[next], edge);
            edge = next;
        }
        if (!loop.empty())
            loops.push_back(std::move(loop));
    }
    return loops;
}

std::unique_ptr<Shape> makeStl(const Dictionary& dictionary, const Canvas& canvas)
{
    const std::filesystem::path file = dictionary.file(fileKey);
    const Value source = dictionary[fileKey];
    const Surface surface = readSurface(file, dictionary[scaleKey].positive(), source);
    refuseHoles(surface, source);

    const auto [lowest, highest] =
        std::ranges::minmax(surface.vertices, {}, [](const Vector<3>& x) { return x[2]; });
    const Value plane = dictionary.get(zKey, exactText((lowest[2] + highest[2]) / 2));
    const double z = std::clamp(plane.number(), lowest[2], highest[2]);
    std::vector<Loop> loops = sectionOf(surface, z, z == lowest[2]);
    if (loops.empty() || std::abs(z - plane.number()) > 1e-6 * (highest[2] - lowest[2]))
        plane.fail(
            fmt::format("is {:g}, where the plane misses the surface, which spans {:g} to {:g} m",
                        plane.number(), lowest[2], highest[2]));
    return shapeWithin(std::move(loops), canvas, source);
}

const Registration<Shape> registration{
    "stl", "The section of a closed surface by a plane.", {fileKey, zKey, scaleKey}, makeStl};

} // namespace
} // namespace meniscus
