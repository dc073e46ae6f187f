#include <meniscus/foam/Cells.hpp>
#include <meniscus/foam/RegionEntry.hpp>
#include <meniscus/foam/Regions.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

using Selections = std::vector<Selection<2>>;

class Selector
{
public:
    Selector(Case& foamCase, const BlockMesh& mesh, const RegionEntry& region)
        : case_(foamCase), mesh_(mesh), plane_(mesh.plane), region_(region)
    {
    }

    Selections boxes() const
    {
        Selections found;
        for (const auto& [min, max] : region_.boxes(case_))
            if (min[plane_.axes[0]] <= max[plane_.axes[0]] &&
                min[plane_.axes[1]] <= max[plane_.axes[1]] &&
                plane_.offsetOf(min) <= mesh_.tolerance() &&
                plane_.offsetOf(max) >= -mesh_.tolerance())
                addBox(plane_.point(min), plane_.point(max), found);
        return found;
    }

    Selections sphere() const
    {
        const Vector<3> centre = region_.centre();
        const auto [inner, outer] = radii(plane_.offsetOf(centre));
        if (!plane_.isWedge)
            case_.change("a sphereToCell is its section through the centres of the cells");
        return ring(plane_.point(centre), inner, outer);
    }

    Selections cylinder() const
    {
        const auto [first, second] = region_.ends();
        const Segment axis{plane_.point(first), plane_.point(second)};
        if (axis.from == axis.to)
        {
            const auto [inner, outer] = radii(0);
            case_.ignore(region_.keys.where(),
                         "of p1, p2, point1 and point2, the part across the plane",
                         "it only has to reach the centres of the cells");
            const bool reaches = plane_.offsetOf(first) * plane_.offsetOf(second) < 0;
            return reaches ? ring(axis.from, inner, outer) : Selections{};
        }
        if (plane_.offsetOf(first) != plane_.offsetOf(second))
            refuse(region_.keys.where(),
                   "a cylinderToCell that is neither square to the plane nor in it");
        const auto [inner, outer] = radii(plane_.offsetOf(first));
        Selections found;
        if (inner == 0 && outer > 0)
            addStrip(axis, -outer, outer, found);
        else if (outer > inner)
        {
            addStrip(axis, -outer, -inner, found);
            addStrip(axis, inner, outer, found);
        }
        return found;
    }

    Selections rotatedBox() const
    {
        const Vector<3> origin = region_.keys[{"origin"}].vector<3>();
        std::vector<Point> along;
        bool reaches = false;
        for (const char* key : {"i", "j", "k"})
            if (const Vector<3> edge = region_.keys[{key}].vector<3>(); edge[plane_.axes[2]] == 0)
                along.push_back(plane_.direction(edge));
            else if (plane_.direction(edge) == Point{})
                reaches = plane_.offsetOf(origin) * plane_.offsetOf(origin + edge) <= 0;
            else
                refuse(region_.keys.where(), "a rotatedBoxToCell that is tilted out of the plane");
        case_.ignore(region_.keys.where(), "of origin, i, j and k, the part across the plane",
                     "it only has to reach the centres of the cells");
        if (!reaches || along.size() != 2)
            return {};
        return {parallelogram(plane_.point(origin), along[0], along[1])};
    }

private:
    /// The inner and the outer one, of a section this far from the centre.
    std::pair<double, double> radii(double offset) const
    {
        const auto atOffset = [&](double radius)
        { return std::sqrt(std::max(0.0, square(radius) - square(offset))); };
        const auto [inner, outer] = region_.radii();
        return {atOffset(inner), atOffset(outer)};
    }

    static Selections ring(const Point& centre, double inner, double outer)
    {
        if (outer <= inner)
            return {};
        if (inner == 0)
            return {{circleText(centre, outer)}};
        return {{expressionText(
            fmt::format("mag(hypot({}, {}) - {}) - {}", linearText(Point{1, 0}, -centre[0]),
                        linearText(Point{0, 1}, -centre[1]), textOf((outer + inner) / 2),
                        textOf((outer - inner) / 2)))}};
    }

    static Selection<2> parallelogram(const Point& x, const Point& a, const Point& b)
    {
        return {fmt::format("shape polygon; points ({} {} {} {});", textOf(x), textOf(x + a),
                            textOf(x + a + b), textOf(x + b))};
    }

    void addBox(const Point& corner, const Point& opposite, Selections& found) const
    {
        Rectangle given{corner, corner};
        widen(given, opposite);
        if (const Rectangle held = cellsWithin(mesh_, given);
            held.min[0] < held.max[0] && held.min[1] < held.max[1])
            found.push_back(
                {boxText(withMargins(mesh_, held)), std::bind_front(&Rectangle::holds, given)});
    }

    /// Between two distances to the left of a line.
    void addStrip(const Segment& line, double from, double to, Selections& found) const
    {
        const Point left = leftOf(normalised(line.to - line.from));
        if (left[0] != 0 && left[1] != 0)
            return found.push_back(
                parallelogram(line.from + from * left, line.to - line.from, (to - from) * left));
        addBox(line.from + from * left, line.to + to * left, found);
        case_.ignore(
            region_.keys.where(),
            "of a cylinderToCell's points and radius, what is beyond the mesh or within a cell",
            "a box is that of the cells whose centres it holds");
    }

    Case& case_;
    const BlockMesh& mesh_;
    const MeshPlane& plane_;
    const RegionEntry& region_;
};

} // namespace

Selections selectionsOf(Case& foamCase, const BlockMesh& mesh, const Value& kind,
                        const Dictionary& region)
{
    const RegionEntry entry{region};
    return entry.select(foamCase, kind, Selector(foamCase, mesh, entry));
}

} // namespace meniscus::foam
