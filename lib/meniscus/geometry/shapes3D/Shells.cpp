#include <meniscus/geometry/shapes3D/Shells.hpp>

#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

#include <map>
#include <numeric>
#include <set>

namespace meniscus
{

namespace
{

using Corners = std::array<int, 3>;

/// One triangle's part in an edge.
struct EdgeUse
{
    std::pair<int, int> ends;
    int triangle = 0;
    bool isForwards = false;
};

/// By edge, and then in the file's order.
std::vector<EdgeUse> edgeUsesOf(const std::vector<Corners>& triangles)
{
    std::vector<EdgeUse> uses;
    for (int t = 0; t < std::ssize(triangles); ++t)
        for (int k = 0; k < 3; ++k)
        {
            const int from = triangles[t][k];
            const int to = triangles[t][(k + 1) % 3];
            uses.push_back({std::minmax(from, to), t, from < to});
        }
    std::ranges::stable_sort(uses, {}, &EdgeUse::ends);
    return uses;
}

/// The edges with an odd number of triangles.
std::vector<std::pair<int, int>> openEdgesOf(const std::vector<EdgeUse>& uses)
{
    std::vector<std::pair<int, int>> open;
    for (const EdgeUse& use : uses)
        if (!open.empty() && open.back() == use.ends)
            open.pop_back();
        else
            open.push_back(use.ends);
    return open;
}

/// Makes one vertex of those ends of open edges that are within `tolerance` of each other.
void weld(std::vector<Corners>& triangles, const std::vector<Vector<3>>& vertices,
          const std::vector<std::pair<int, int>>& open, double tolerance)
{
    std::set<int> loose;
    for (const auto& [from, to] : open)
        loose.insert({from, to});
    std::vector<int> substitutes(vertices.size());
    std::iota(substitutes.begin(), substitutes.end(), 0);
    // Along a skew direction, since many may share an x.
    std::multimap<double, int> kept;
    for (const int v : loose)
    {
        const double along = dot(vertices[v], TriangleTree::skew);
        for (auto at = kept.lower_bound(along - tolerance);
             at != kept.end() && at->first <= along + tolerance; ++at)
            if (norm(vertices[at->second] - vertices[v]) <= tolerance)
                substitutes[v] = at->second;
        if (substitutes[v] == v)
            kept.emplace(along, v);
    }
    for (Corners& corners : triangles)
        for (int& v : corners)
            v = substitutes[v];
    std::erase_if(triangles,
                  [](const Corners& c) { return c[0] == c[1] || c[1] == c[2] || c[2] == c[0]; });
}

} // namespace

Shells::Shells(const StlSurface& surface, double tolerance, const Value& source)
{
    const std::vector<Vector<3>>& vertices = surface.vertices;
    std::vector<Corners> corners = surface.triangles;
    std::vector<EdgeUse> uses = edgeUsesOf(corners);
    if (const auto open = openEdgesOf(uses); !open.empty())
    {
        weld(corners, vertices, open, tolerance);
        uses = edgeUsesOf(corners);
    }
    if (const auto open = openEdgesOf(uses); !open.empty())
    {
        const auto count = std::ranges::count(uses, open[0], &EdgeUse::ends);
        source.fail(fmt::format(
            "names '{}', which is not a closed surface: the edge from ({:g}) to ({:g}) "
            "has {} on it, and {} edges are open in all. In 3-D a body needs its lids",
            source.text(), fmt::join(vertices[open[0].first].components, " "),
            fmt::join(vertices[open[0].second].components, " "),
            count == 1 ? "one triangle" : fmt::format("{} triangles", count), open.size()));
    }

    // Where bodies share an edge, the file's order pairs the triangles: it lists body after body.
    boost::disjoint_sets_with_storage<> sets(corners.size());
    for (std::size_t k = 0; k < uses.size(); k += 2)
        sets.union_set(uses[k].triangle, uses[k + 1].triangle);
    std::map<std::size_t, int> numbers;
    std::vector<double> volumes;
    for (const auto& [a, b, c] : corners)
    {
        const auto [entry, isNew] =
            numbers.try_emplace(sets.find_set(triangles.size()), numbers.size());
        if (isNew)
        {
            places.push_back(vertices[a]);
            volumes.push_back(0);
        }
        const int shell = entry->second;
        triangles.push_back({{vertices[a], vertices[b], vertices[c]}, shell});
        volumes[shell] += dot(vertices[a] - places[shell], triangles.back().doubleArea());
    }
    for (const double volume : volumes)
        senses.push_back(volume < 0 ? -1 : 1);
    for (std::size_t k = 0; k < uses.size(); k += 2)
        if (uses[k].isForwards == uses[k + 1].isForwards)
            senses[triangles[uses[k].triangle].shell] = 0;
}

} // namespace meniscus
