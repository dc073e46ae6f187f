#include <meniscus/foam/Cells.hpp>
#include <meniscus/foam/RegionEntry.hpp>
#include <meniscus/foam/Regions.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

using Selections = std::vector<Selection<3>>;

std::optional<int> axisAlong(const Vector<3>& v)
{
    for (int d = 0; d < 3; ++d)
        if (v == v[d] * Vector<3>::axis(d))
            return d;
    return std::nullopt;
}

/// A level set of what lies between two planes across `normal`, through the two points.
std::string layerText(const Vector<3>& normal, const Vector<3>& from, const Vector<3>& to)
{
    return fmt::format("mag({}) - {}", linearText(normal, -dot(normal, from + to) / 2),
                       textOf(std::abs(dot(normal, to - from)) / 2));
}

/// A level set of where an expression for a distance lies between two radii.
std::string shellText(const std::string& distance, double inner, double outer)
{
    return fmt::format("mag({} - {}) - {}", distance, textOf((outer + inner) / 2),
                       textOf((outer - inner) / 2));
}

/// An expression for the distance from a point, counted along some unit vectors only.
std::string distanceText(const Vector<3>& from, std::initializer_list<Vector<3>> directions)
{
    std::string squares;
    for (const Vector<3>& direction : directions)
        squares += fmt::format("{}sqr({})", squares.empty() ? "" : " + ",
                               linearText(direction, -dot(direction, from)));
    return "sqrt(" + squares + ")";
}

class BoxSelector
{
public:
    BoxSelector(Case& foamCase, const BoxMesh& mesh, const RegionEntry& region)
        : case_(foamCase), mesh_(mesh), region_(region), where_(region.keys.where())
    {
    }

    Selections boxes() const
    {
        Selections found;
        for (const Box& given : region_.boxes(case_))
            addBox(given, found);
        return found;
    }

    Selections sphere() const
    {
        const Vector<3> centre = region_.centre();
        const auto [inner, outer] = region_.radii();
        if (outer <= inner)
            return {};
        if (inner == 0)
            return {sphereOf(centre, outer)};
        const std::string distance =
            distanceText(centre, {Vector<3>::axis(0), Vector<3>::axis(1), Vector<3>::axis(2)});
        return {expressionOf(shellText(distance, inner, outer), where_)};
    }

    Selections cylinder() const
    {
        auto [first, second] = region_.ends();
        const auto [inner, outer] = region_.radii();
        if (outer <= inner || !std::isnormal(norm(second - first)))
            return {};
        const Selection<3> given = tubeOf(first, second, inner, outer);
        const std::optional<int> axis = axisAlong(second - first);
        if (!axis)
            return {given};

        // Its flat ends are those of its cells, as a box's are, so it leaves no film on a wall.
        const Vector<3> reach = outer * (Vector<3>{1, 1, 1} - Vector<3>::axis(*axis));
        Box around = Box::nothing();
        for (const Vector<3>& x : {first - reach, second + reach})
            widen(around, x);
        const Box held = cellsWithin(mesh_, around);
        case_.ignore(where_,
                     "of p1, p2, point1 and point2, what is beyond the mesh or within a cell",
                     "a cylinder along an axis ends where its cells do");
        if (!held.hasVolume())
            return {};
        first[*axis] = withMargins(mesh_, held).min[*axis];
        second[*axis] = withMargins(mesh_, held).max[*axis];
        Selection<3> found = tubeOf(first, second, inner, outer);
        found.selects = given.contains;
        return {found};
    }

    Selections rotatedBox() const
    {
        const Vector<3> origin = region_.keys[{"origin"}].vector<3>();
        const std::array edges{region_.keys[{"i"}].vector<3>(), region_.keys[{"j"}].vector<3>(),
                               region_.keys[{"k"}].vector<3>()};
        if (!std::isnormal(dot(edges[0], crossed(edges[1], edges[2]))))
            return {};
        if (std::ranges::all_of(edges, [](const Vector<3>& v) { return axisAlong(v).has_value(); }))
        {
            Box given{origin, origin};
            widen(given, origin + edges[0] + edges[1] + edges[2]);
            case_.ignore(where_, "of origin, i, j and k, what is beyond the mesh or within a cell",
                         "a box is that of the cells whose centres it holds");
            Selections found;
            addBox(given, found);
            return found;
        }
        const auto layerOf = [&](int k)
        {
            return layerText(normalised(crossed(edges[(k + 1) % 3], edges[(k + 2) % 3])), origin,
                             origin + edges[k]);
        };
        return {expressionOf(
            fmt::format("max({}, max({}, {}))", layerOf(0), layerOf(1), layerOf(2)), where_)};
    }

private:
    void addBox(const Box& given, Selections& found) const
    {
        const Box held = cellsWithin(mesh_, given);
        if (!held.hasVolume())
            return;
        const Box shape = withMargins(mesh_, held);
        found.push_back({boxText(shape), std::bind_front(&Box::holds, given),
                         std::bind_front(&Box::holds, shape)});
    }

    Selection<3> tubeOf(const Vector<3>& first, const Vector<3>& second, double inner,
                        double outer) const
    {
        if (inner == 0)
            return cylinderOf(first, second, outer);
        const Vector<3> along = normalised(second - first);
        const Vector<3> helper = Vector<3>::axis(std::abs(along[0]) < std::abs(along[1]) ? 0 : 1);
        const Vector<3> across = normalised(crossed(along, helper));
        const std::string distance = distanceText(first, {across, crossed(along, across)});
        return expressionOf(fmt::format("max({}, {})", shellText(distance, inner, outer),
                                        layerText(along, first, second)),
                            where_);
    }

    Case& case_;
    const BoxMesh& mesh_;
    const RegionEntry& region_;
    Location where_;
};

} // namespace

Selections selectionsOf(Case& foamCase, const BoxMesh& mesh, const Value& kind,
                        const Dictionary& region)
{
    const RegionEntry entry{region};
    return entry.select(foamCase, kind, BoxSelector(foamCase, mesh, entry));
}

} // namespace meniscus::foam
