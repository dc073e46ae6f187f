#include <meniscus/foam/BlockMesh.hpp>
#include <meniscus/foam/MeshFiles.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

/// Of an edge's length: how far its front and back may differ, as people round their points.
constexpr double curveTolerance = 1e-3;

class Flattener
{
public:
    Flattener(Case& foamCase, const Hexes& hexes, BlockMesh& mesh)
        : case_(foamCase), hexes_(hexes), mesh_(mesh)
    {
    }

    void flatten()
    {
        const Point first = mesh_.plane.point(hexes_.vertices[hexes_.blocks[0].vertices[0]]);
        mesh_.extent = {first, first};
        for (std::size_t b = 0; b < hexes_.blocks.size(); ++b)
            addBlock(hexes_.blocks[b], mesh_.plane.thinDirections[b]);
        for (const auto& [ends, points] : hexes_.curves)
            if (ends.first <= ends.second && !outerCurves_.contains(ends))
                case_.ignore(mesh_.where, fmt::format("{} to {} of edges", ends.first, ends.second),
                             "it is not on the outline");
        checkStoredMesh();
        if (mesh_.plane.isWedge)
            addAxis();
        mesh_.loops = joinSides(outer_, mesh_, hexes_.mergedPatches);
    }

private:
    Path pathOf(std::size_t from, std::size_t to) const
    {
        std::vector<Point> points{mesh_.plane.point(hexes_.vertices[from])};
        if (const auto curve = hexes_.curves.find({from, to}); curve != hexes_.curves.end())
            for (const Vector<3>& x : curve->second)
            {
                const Vector<3>& start = hexes_.vertices[from];
                if (!mesh_.plane.isWedge && std::abs((x - start)[mesh_.plane.axes[2]]) >
                                                curveTolerance * norm(hexes_.vertices[to] - start))
                    refuse(mesh_.where,
                           fmt::format("a 3-D mesh: the edge from vertex {} to {} leaves its plane",
                                       from, to));
                points.push_back(mesh_.plane.point(x));
            }
        points.push_back(mesh_.plane.point(hexes_.vertices[to]));
        return Path(points);
    }

    Path sideOf(const Hexes::Block& hex, int d, int k) const
    {
        const auto [from, to] = std::pair(hex.corner(d, k, 0), hex.corner(d, (k + 1) % 4, 0));
        Path front = pathOf(from, to);
        Path back = pathOf(hex.corner(d, k, 1), hex.corner(d, (k + 1) % 4, 1));
        if ((front.points().size() == 2) != (back.points().size() == 2))
        {
            case_.change("an edge that is curved in only one of the two planes is so in both");
            return front.points().size() == 2 ? back : front;
        }
        const std::size_t samples = 2 * front.points().size();
        for (std::size_t i = 1; i < samples && samples > 4; ++i)
            if (const double share = double(i) / double(samples);
                norm(front.at(share) - back.at(share)) >
                curveTolerance * norm(front.at(1) - front.at(0)))
                refuse(mesh_.where, fmt::format("a 3-D mesh: the edge from vertex {} to {} differs "
                                                "from the one behind it",
                                                from, to));
        return front;
    }

    void addBlock(const Hexes::Block& hex, int d)
    {
        BlockMesh::Block block{
            {}, {hex.divisions[(d + 1) % 3], hex.divisions[(d + 2) % 3]}, hex.isDividedAlike};
        double area = 0;
        for (int k = 0; k < 4; ++k)
        {
            const std::vector<Point>& points = (block.sides[k] = sideOf(hex, d, k)).points();
            for (std::size_t i = 1; i < points.size(); ++i)
            {
                area += cross(points[i - 1] - block.corner(0), points[i] - block.corner(0));
                widen(mesh_.extent, points[i]);
            }
        }
        if (!(std::abs(area) > 0))
            throw InputError(hexes_.whereBlocks, "'blocks' has a block with no area");
        for (int k = 0; k < 4; ++k)
        {
            const std::array ends{hex.corner(d, k, 0), hex.corner(d, (k + 1) % 4, 0),
                                  hex.corner(d, k, 1), hex.corner(d, (k + 1) % 4, 1)};
            const auto face = hexes_.patchOf.find({ends.begin(), ends.end()});
            if (face == hexes_.patchOf.end())
                continue;
            outerCurves_.emplace(std::minmax(ends[0], ends[1]));
            outerCurves_.emplace(std::minmax(ends[2], ends[3]));
            outer_.push_back({block.sides[k].points(), face->second});
            if (area < 0)
                std::ranges::reverse(outer_.back().points);
        }
        mesh_.blocks.push_back(std::move(block));
    }

    void addAxis()
    {
        if (mesh_.extent.min[0] < -mesh_.tolerance())
            refuse(mesh_.where, "a wedge that lies on both sides of its axis");
        mesh_.extent.min[0] = 0;
        for (OuterSide& side : outer_)
            if (std::ranges::all_of(side.points,
                                    [&](const Point& x) { return x[0] < mesh_.tolerance(); }))
                side.patch = mesh_.patches.size();
        mesh_.patches.push_back({"axis", "axis", mesh_.where});
    }

    void checkStoredMesh() const
    {
        const std::optional<StoredMesh> stored = storedMeshOf(case_);
        if (!stored)
            return;
        Rectangle seen{mesh_.plane.point(stored->box.min), mesh_.plane.point(stored->box.min)};
        widen(seen, mesh_.plane.point(stored->box.max));
        stored->refuseUnlessAlike(seen, mesh_.extent);
    }

    Case& case_;
    const Hexes& hexes_;
    BlockMesh& mesh_;
    std::vector<OuterSide> outer_;
    std::set<std::pair<std::size_t, std::size_t>> outerCurves_;
};

} // namespace

Path::Path(std::vector<Point> points) : points_(std::move(points)), lengths_{0}
{
    for (std::size_t i = 1; i < points_.size(); ++i)
        lengths_.push_back(lengths_.back() + norm(points_[i] - points_[i - 1]));
}

Point Path::at(double share) const
{
    const double length = share * lengths_.back();
    const auto i = std::size_t(std::lower_bound(lengths_.begin() + 1, lengths_.end() - 1, length) -
                               lengths_.begin());
    const double piece = lengths_[i] - lengths_[i - 1];
    return Segment{points_[i - 1], points_[i]}.at(piece > 0 ? (length - lengths_[i - 1]) / piece
                                                            : 0);
}

BlockMesh::BlockMesh(Case& foamCase, const Hexes& hexes)
    : where(hexes.where), plane(foamCase, hexes), patches(hexes.patches),
      isRefined(isRefinedLater(foamCase))
{
    Flattener(foamCase, hexes, *this).flatten();
    for (std::size_t p = 0; p < hexes.patches.size(); ++p)
        if (facesOf(p).empty())
            foamCase.ignore(patches[p].where, "the patch " + patches[p].name,
                            "it bounds nothing in the plane");
}

std::vector<BlockMesh::Edge> BlockMesh::facesOf(std::size_t patch) const
{
    std::vector<Edge> edges;
    for (const std::vector<Edge>& loop : loops)
        for (const Edge& edge : loop)
            if (edge.patch == patch)
                edges.push_back(edge);
    return edges;
}

bool BlockMesh::isPeriodic(int d) const
{
    for (const std::vector<Edge>& loop : loops)
        for (const Edge& edge : loop)
            if (patches[edge.patch].type == "cyclic" &&
                std::abs((edge.to - edge.from)[d]) < tolerance())
                return true;
    return false;
}

} // namespace meniscus::foam
