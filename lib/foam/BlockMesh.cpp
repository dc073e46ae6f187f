#include <meniscus/foam/BlockMesh.hpp>
#include <meniscus/foam/Case.hpp>

#include <fmt/core.h>

#include <map>
#include <set>
#include <utility>

namespace meniscus::foam
{
namespace
{

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// Two points of the plane, by their numbers.
using Link = std::pair<std::size_t, std::size_t>;

/// Of a list that may be absent.
std::vector<Value> itemsOf(const Dictionary& dictionary, const char* key)
{
    const std::optional<Value> value = dictionary.find({key});
    return value ? value->list() : std::vector<Value>{};
}

class Reader
{
public:
    Reader(const Dictionary& dictionary, BlockMesh& mesh) : dictionary_(dictionary), mesh_(mesh) {}

    void read()
    {
        readVertices();
        readBlocks();
        readCurves();
        readPatches();
        if (!itemsOf(dictionary_, "mergePatchPairs").empty())
            refuse(dictionary_[{"mergePatchPairs"}].where(),
                   "patches that are merged (mergePatchPairs)");
        joinLoops();
    }

private:
    Vector<3> pointOf(const Value& value) const
    {
        if (!value.isList())
            refuse(value.where(), fmt::format("a vertex of the kind '{}'", value.text()));
        const Vector<3> x = scale_ * value.vector<3>();
        if (!(norm(x) < 1e100))
            value.fail("has a point that is too far away");
        return x;
    }

    std::size_t vertexOf(const Value& value) const
    {
        const double number = value.nonNegative();
        if (number >= double(vertices_.size()) || number != std::floor(number))
            value.fail(
                fmt::format("names the vertex {:g}, but there are {}", number, vertices_.size()));
        return std::size_t(number);
    }

    void readVertices()
    {
        for (const char* key : {"convertToMeters", "scale"})
            if (const std::optional<Value> scale = dictionary_.find({key}))
                scale_ = scale->positive();
        for (const Value& vertex : dictionary_[{"vertices"}].list())
            vertices_.push_back(pointOf(vertex));
    }

    /// The axis along which a block is one cell thick, between two planes. Tries z first.
    std::optional<std::pair<int, int>> thinDirection(const std::array<std::size_t, 8>& ids,
                                                     const std::vector<Value>& cells) const
    {
        for (int d = 2; d >= 0; --d)
            for (int axis = 2; axis >= 0 && cells[d].count() == 1; --axis)
            {
                const auto isAcross = [&](int k)
                {
                    const Vector<3> step =
                        vertices_[ids[corner(d, k, 1)]] - vertices_[ids[corner(d, k, 0)]];
                    return step[axis] != 0 && std::abs(step[axis]) > (1 - 1e-12) * norm(step);
                };
                if (std::ranges::all_of(std::array{0, 1, 2, 3}, isAcross))
                    return std::pair(d, axis);
            }
        return std::nullopt;
    }

    /// The place among a block's eight vertices of the `k`th round one of its two faces across `d`.
    static int corner(int d, int k, int face)
    {
        std::array<int, 3> at{};
        at[d] = face;
        at[(d + 1) % 3] = int(k == 1 || k == 2);
        at[(d + 2) % 3] = int(k >= 2);
        return 4 * at[2] + (at[1] == 0 ? at[0] : 3 - at[0]);
    }

    void readBlocks()
    {
        const Value value = dictionary_[{"blocks"}];
        const std::vector<Value> items = value.list();
        for (auto item = items.begin(); item != items.end();)
        {
            if (!item->isWord() || item->text() != "hex")
                value.fail("must be a list of: hex (vertices) (cells) simpleGrading (ratios)");
            std::vector<Value> lists;
            for (++item; item != items.end() && !(item->isWord() && item->text() == "hex"); ++item)
                if (item->isList())
                    lists.push_back(*item);
            if (lists.size() < 2 || lists[0].list().size() != 8)
                value.fail("has a block without eight vertices and its cells");
            addBlock(lists);
        }
        if (mesh_.blocks.empty())
            value.fail("is empty");
    }

    void addBlock(const std::vector<Value>& lists)
    {
        std::array<std::size_t, 8> ids{};
        std::ranges::transform(lists[0].list(), ids.begin(),
                               [&](const Value& id) { return vertexOf(id); });
        const std::vector<Value> cells = lists[1].components(3);
        const auto thin = thinDirection(ids, cells);
        if (!thin || (!mesh_.blocks.empty() && thin->second != mesh_.axes[2]))
            refuse(lists[1].where(),
                   "a 3-D mesh: every block must be one cell thick, along the same axis");
        const auto [d, axis] = *thin;
        const std::array<double, 2> depth = std::to_array(
            {std::min(vertices_[ids[corner(d, 0, 0)]][axis], vertices_[ids[corner(d, 0, 1)]][axis]),
             std::max(vertices_[ids[corner(d, 0, 0)]][axis],
                      vertices_[ids[corner(d, 0, 1)]][axis])});
        if (!mesh_.blocks.empty() && depth != mesh_.depth)
            refuse(lists[1].where(),
                   "a 3-D mesh, or a wedge: its blocks do not lie between two planes");
        mesh_.axes = {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2, axis};
        mesh_.depth = depth;

        BlockMesh::Block block{};
        const std::vector<Value> ratios = lists.size() > 2 ? lists[2].list() : std::vector<Value>{};
        for (const int k : {0, 1})
        {
            const std::size_t along = (d + 1 + k) % 3;
            block.cells[k] = cells[along].count(1'000'000);
            block.gradings[k] = ratios.empty() ? 1
                                : ratios.size() == 3 && ratios[along].isNumber()
                                    ? ratios[along].positive()
                                    : none;
        }
        std::array<std::size_t, 4> round{};
        for (int k = 0; k < 4; ++k)
        {
            if (vertices_[ids[corner(d, k, 0)]][axis] != vertices_[ids[corner(d, 0, 0)]][axis] ||
                vertices_[ids[corner(d, k, 1)]][axis] != vertices_[ids[corner(d, 0, 1)]][axis])
                refuse(lists[0].where(), "a wedge: a block's two faces are not parallel planes");
            round[k] = numberOf(ids[corner(d, k, 0)]);
            block.corners[k] = points_[round[k]];
        }
        const double area =
            cross(block.corners[2] - block.corners[0], block.corners[3] - block.corners[1]);
        if (!(std::abs(area) > 0))
            lists[0].fail("has a block with no area");
        if (area < 0)
            std::ranges::reverse(round);
        // What two blocks share is no boundary.
        for (int k = 0; k < 4; ++k)
            if (const Link link{round[k], round[(k + 1) % 4]};
                link.first != link.second && boundary_.erase({link.second, link.first}) == 0)
                boundary_.insert(link);
        mesh_.blocks.push_back(block);
    }

    /// The same for a vertex and for its twin in the other plane.
    std::size_t numberOf(std::size_t vertex)
    {
        const Point x = mesh_.inPlane(vertices_[vertex]);
        const auto [place, isNew] = numbers_.try_emplace(x.components, points_.size());
        if (isNew)
            points_.push_back(x);
        return place->second;
    }

    static std::vector<Point> arcThrough(const Point& from, const Point& through, const Point& to)
    {
        const Point a = through - from;
        const Point b = to - from;
        if (!(std::abs(cross(a, b)) > 1e-9 * norm(a) * norm(b)))
            return {};
        const Point centre = from + leftOf(dot(b, b) * a - dot(a, a) * b) / (2 * cross(a, b));
        double turn =
            std::atan2(cross(from - centre, to - centre), dot(from - centre, to - centre));
        if (turn * cross(a, b) <= 0)
            turn += std::copysign(2 * std::numbers::pi, cross(a, b));
        const int count = 2 + int(std::abs(turn) / degree);
        std::vector<Point> points;
        for (int k = 1; k < count; ++k)
            points.push_back(centre + rotated(from - centre, turn * k / count));
        return points;
    }

    void readCurves()
    {
        const std::vector<Value> items = itemsOf(dictionary_, "edges");
        for (std::size_t i = 0; i < items.size(); i += 4)
        {
            const std::string kind = items[i].text();
            if ((kind != "arc" && kind != "polyLine") || i + 3 >= items.size() ||
                !items[i + 3].isList())
                refuse(items[i].where(),
                       fmt::format(
                           "this edge of the kind '{}'; only an arc through a point and a polyLine",
                           kind));
            const Link link{numberOf(vertexOf(items[i + 1])), numberOf(vertexOf(items[i + 2]))};
            std::vector<Point> points;
            if (kind == "arc")
                points = arcThrough(points_[link.first], mesh_.inPlane(pointOf(items[i + 3])),
                                    points_[link.second]);
            else
                for (const Value& point : items[i + 3].list())
                    points.push_back(mesh_.inPlane(pointOf(point)));
            curves_[link] = points;
            curves_[{link.second, link.first}] = {points.rbegin(), points.rend()};
        }
    }

    void addPatch(const BlockMesh::Patch& patch, const Value& faces)
    {
        for (const Value& face : faces.list())
        {
            std::set<std::size_t> ends;
            for (const Value& vertex : face.list())
                ends.insert(numberOf(vertexOf(vertex)));
            if (ends.size() == 2)
                patchOf_[{*ends.begin(), *ends.rbegin()}] = mesh_.patches.size();
            else if (ends.size() > 2 && patch.type != "empty")
                refuse(face.where(),
                       fmt::format(
                           "a 3-D mesh: the patch '{}' on its front or back is {}, and not empty",
                           patch.name, patch.type));
        }
        mesh_.patches.push_back(patch);
    }

    void readPatches()
    {
        const Dictionary rest = dictionary_.optionalSection("defaultPatch");
        mesh_.patches.push_back(
            {rest.get({"name"}, "defaultFaces").text(), rest.get({"type"}, "empty").text()});
        const std::vector<Value> items = itemsOf(dictionary_, "boundary");
        for (std::size_t i = 0; i + 1 < items.size(); i += 2)
        {
            const Dictionary entry = items[i + 1].section();
            BlockMesh::Patch patch{items[i].text(), entry[{"type"}].text()};
            for (const Value& group : itemsOf(entry, "inGroups"))
                patch.groups.push_back(group.text());
            addPatch(patch, entry[{"faces"}]);
        }
        const std::vector<Value> older = itemsOf(dictionary_, "patches");
        for (std::size_t i = 0; i + 2 < older.size(); i += 3)
            addPatch({older[i + 1].text(), older[i].text()}, older[i + 2]);
    }

    void joinLoops()
    {
        mesh_.extent = {points_[0], points_[0]};
        while (!boundary_.empty())
        {
            std::vector<BlockMesh::Edge>& loop = mesh_.loops.emplace_back();
            const std::size_t start = boundary_.begin()->first;
            for (auto next = boundary_.begin();;)
            {
                const Link link = boundary_.extract(next).value();
                addEdges(link, loop);
                if (link.second == start)
                    break;
                next = boundary_.lower_bound({link.second, 0});
                if (next == boundary_.end() || next->first != link.second)
                    refuse(mesh_.where, "blocks that overlap");
            }
        }
        if (mesh_.loops.empty())
            refuse(mesh_.where, "blocks that overlap");
    }

    void addEdges(const Link& link, std::vector<BlockMesh::Edge>& loop)
    {
        std::vector<Point> path = curves_[link];
        path.push_back(points_[link.second]);
        for (Point from = points_[link.first]; const Point& to : path)
        {
            if (from != to)
                loop.push_back({{std::exchange(from, to), to},
                                patchOf_[std::minmax(link.first, link.second)]});
            for (const int d : {0, 1})
            {
                mesh_.extent.min[d] = std::min(mesh_.extent.min[d], to[d]);
                mesh_.extent.max[d] = std::max(mesh_.extent.max[d], to[d]);
            }
        }
    }

    const Dictionary& dictionary_;
    BlockMesh& mesh_;
    double scale_ = 1;
    std::vector<Vector<3>> vertices_;
    std::vector<Point> points_;
    std::map<std::array<double, 2>, std::size_t> numbers_;
    std::set<Link> boundary_;
    std::map<Link, std::vector<Point>> curves_;
    std::map<Link, std::size_t> patchOf_;
};

/// The ends of the cells of a graded line whose centres lie within `low` and `high`; none if `low`
/// is above `high`.
std::pair<double, double> cellsAlong(double from, double to, long cells, double grading, double low,
                                     double high)
{
    const double growth = cells > 1 ? std::log(grading) / double(cells - 1) : 0;
    const auto end = [&](long i)
    {
        return std::lerp(from, to,
                         growth == 0
                             ? double(i) / double(cells)
                             : std::expm1(growth * double(i)) / std::expm1(growth * double(cells)));
    };
    std::pair held{std::numeric_limits<double>::infinity(),
                   -std::numeric_limits<double>::infinity()};
    for (long i = 0; i < cells; ++i)
        if (const double centre = (end(i) + end(i + 1)) / 2; centre >= low && centre <= high)
            held = {std::min({held.first, end(i), end(i + 1)}),
                    std::max({held.second, end(i), end(i + 1)})};
    return held;
}

} // namespace

BlockMesh::BlockMesh(const Dictionary& dictionary) : where(dictionary.where())
{
    Reader(dictionary, *this).read();
}

Rectangle BlockMesh::cellsWithin(const Rectangle& box) const
{
    std::optional<Rectangle> all;
    for (const auto& [corners, cells, gradings] : blocks)
    {
        Rectangle held;
        for (const int k : {0, 1})
        {
            const Point along = corners[k == 0 ? 1 : 3] - corners[0];
            const int d = along[0] == 0 ? 1 : 0;
            if (along[1 - d] != 0 || corners[2] - corners[k == 0 ? 3 : 1] != along ||
                std::isnan(gradings[k]))
                return box;
            std::tie(held.min[d], held.max[d]) =
                cellsAlong(corners[0][d], corners[0][d] + along[d], cells[k], gradings[k],
                           box.min[d], box.max[d]);
        }
        if (held.min[0] > held.max[0] || held.min[1] > held.max[1])
            continue;
        const Rectangle before = all.value_or(held);
        all = {{std::min(before.min[0], held.min[0]), std::min(before.min[1], held.min[1])},
               {std::max(before.max[0], held.max[0]), std::max(before.max[1], held.max[1])}};
    }
    return all.value_or(box);
}

} // namespace meniscus::foam
