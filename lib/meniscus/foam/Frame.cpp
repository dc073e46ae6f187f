#include <meniscus/foam/Cells.hpp>
#include <meniscus/foam/Frame.hpp>
#include <meniscus/foam/MixedWall.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

using Edge = BlockMesh::Edge;

/// Anticlockwise, as the boundary runs.
constexpr std::array<std::string_view, 4> sideNames{"bottom", "right", "top", "left"};
constexpr std::array<int, 4> axisAcross{1, 0, 1, 0};
/// In cells. It is well within the reach by which a mixed wall knows its patches.
constexpr double largestWallShift = 0.1;

/// No machine holds a plane of more, and the search for a fitting count would take long.
constexpr double mostCellsAlong = 1e6;

/// Relative. Lengths that differ by less were meant to be equal.
constexpr double rounding = 1e-9;

class Frame
{
public:
    Frame(Case& foamCase, const BlockMesh& mesh, const std::vector<Condition>& conditions)
        : case_(foamCase), mesh_(mesh), conditions_(conditions), box_(mesh.extent)
    {
        for (int side = 0; side < 4; ++side)
            chooseCondition(side);
        if (mesh.plane.isWedge)
            sides_[3] = {Condition::Kind::fixed, "axis"};
        chooseCells();
        for (int side = 0; side < 4; ++side)
            if (isAway_[side] && sides_[side].flowElsewhere)
                sides_[side].flow = *sides_[side].flowElsewhere;
            else if (!isAway_[side] && !edgesOn_[side].empty())
                sides_[side] = wallOf(edgesOn_[side], conditions_, spacing_);
    }

    std::string text()
    {
        std::string text =
            fmt::format("mesh    {{ origin {}; size {}; cells ({} {}); }}\n\nboundaries\n{{\n",
                        textOf(box_.min), textOf(box_.max - box_.min), cells_[0], cells_[1]);
        for (int side = 0; side < 4; ++side)
            text += sides_[side].asSide(sideNames[side]);
        for (const std::vector<Edge>& loop : mesh_.loops)
            addSolids(loop);
        return text + "}\n" + (solids_.empty() ? "" : "\nsolids\n{\n" + solids_ + "}\n");
    }

private:
    static double& placeOf(int side, Rectangle& box)
    {
        return (side == 1 || side == 2 ? box.max : box.min)[axisAcross[side]];
    }

    /// The side of the blocks' own box that an edge lies on, or -1.
    int sideOf(const Edge& edge) const
    {
        Rectangle extent = mesh_.extent;
        for (int side = 0; side < 4; ++side)
            if (const int d = axisAcross[side];
                std::max(std::abs(edge.from[d] - placeOf(side, extent)),
                         std::abs(edge.to[d] - placeOf(side, extent))) < mesh_.tolerance())
                return side;
        return -1;
    }

    /// Walls that differ from the side's condition become solids, beyond which the side moves out.
    void chooseCondition(int side)
    {
        std::optional<std::size_t> chosen;
        for (const auto& loop : mesh_.loops)
            for (const Edge& edge : loop)
            {
                const Condition& own = conditions_[edge.patch];
                if (sideOf(edge) < 0 && own.kind != Condition::Kind::wall)
                    refuse(mesh_.where, fmt::format("the patch '{}', which is no wall, and does "
                                                    "not lie on a side of the box round the mesh",
                                                    mesh_.patches[edge.patch].name));
                if (sideOf(edge) != side)
                    continue;
                const Condition& other = conditions_[chosen.value_or(edge.patch)];
                if (own != other &&
                    ((own.kind != Condition::Kind::wall && other.kind != Condition::Kind::wall) ||
                     own.kind == Condition::Kind::fixed || other.kind == Condition::Kind::fixed))
                    refuse(mesh_.where, fmt::format("the patches '{}' and '{}' on one side",
                                                    mesh_.patches[chosen.value_or(0)].name,
                                                    mesh_.patches[edge.patch].name));
                movesOut_[side] = movesOut_[side] || !canShareWall(own, other);
                edgesOn_[side].push_back(edge);
                if (!chosen || own.kind != Condition::Kind::wall)
                    chosen = edge.patch;
            }
        if (chosen)
            sides_[side] = conditions_[*chosen];
    }

    /// The finest of the blocks' mean cells, but no more than sixteen times as many as they have.
    double likelySpacing() const
    {
        double finest = mesh_.extent.diagonal();
        for (const BlockMesh::Block& block : mesh_.blocks)
            for (const int k : {0, 1})
                finest = std::min(finest,
                                  std::max(norm(block.corner(k + 1) - block.corner(k)),
                                           norm(block.corner((k + 3) % 4) - block.corner(k + 2))) /
                                      double(block.cells(k)));
        const Point size = box_.max - box_.min;
        return std::max(finest, std::sqrt(size[0] * size[1] / (16 * cellCountOf(mesh_))));
    }

    /// The cells fit the axis `d`, and if a count nearby allows it, the other too. If not, `side`
    /// moves: a wall as a solid, and any other by as little as it can.
    void chooseSpacing(int d, int side)
    {
        const Point size = box_.max - box_.min;
        const double ratio = size[1 - d] / size[d];
        const double likely = std::max(1.0, std::round(size[d] / likelySpacing()));
        if (!(likely * std::max(1.0, ratio) < mostCellsAlong))
            refuse(mesh_.where, "a mesh that needs over a million square cells along a side");
        // A wedge's flat outer face lies within the radius that was meant, by this share at most.
        const double slack =
            rounding + (mesh_.plane.isWedge ? square(mesh_.plane.thickness) / 7 : 0);
        const auto excess = [&](double n)
        {
            const double across = std::ceil(n * ratio * (1 - rounding));
            return across / (n * ratio) - 1;
        };
        const auto isClose = [&](double n)
        { return excess(n) <= slack && excess(n) * n * ratio < largestWallShift; };
        double best = likely;
        for (int k = 1; !isClose(best) && k < 0.5 * likely; ++k)
            if (const double count = likely + (k % 2 == 1 ? (k + 1) / 2 : -k / 2);
                excess(count) < excess(best))
                best = count;
        const bool fits = isClose(best);
        const bool becomesSolid = !fits && sides_[side].kind == Condition::Kind::wall;
        const double count = becomesSolid ? likely : best;
        spacing_ = size[d] / count;
        if (excess(count) <= rounding)
            return;
        placeOf(side, box_) += excess(count) * size[1 - d];
        isAway_[side] = !fits;
        if (!becomesSolid)
            case_.change(fmt::format("the {} side moves out by {:.2g} %, so that cells are square",
                                     sideNames[side], 100 * excess(count)));
    }

    void chooseCells()
    {
        if (mesh_.plane.isWedge ||
            (sides_[2].kind == Condition::Kind::fixed && sides_[1].kind != Condition::Kind::fixed))
            chooseSpacing(1, 1);
        else
            chooseSpacing(0, 2);
        for (int side = 0; side < 4; ++side)
            if (movesOut_[side])
            {
                placeOf(side, box_) += (side == 1 || side == 2 ? 2 : -2) * spacing_;
                isAway_[side] = true;
                case_.change(fmt::format(
                    "the {} side has several patches: it moves out by two "
                    "cells, and its walls are solids. The fluid between them adds to the volumes",
                    sideNames[side]));
            }
        for (const int k : {0, 1})
            cells_[k] = std::lround((box_.max[k] - box_.min[k]) / spacing_);
        if (double(cells_[0]) * double(cells_[1]) != cellCountOf(mesh_))
            case_.ignore(mesh_.where, "all but the finest cells of blocks",
                         "the cells are squares of one size");
        case_.change(fmt::format("the {} cells of the blocks are {} x {} squares of {:.4g} m",
                                 cellCountOf(mesh_), cells_[0], cells_[1], spacing_));
    }

    bool isSolid(const Edge& edge) const
    {
        const int side = sideOf(edge);
        return side < 0 || (isAway_[side] && conditions_[edge.patch].kind == Condition::Kind::wall);
    }

    /// Well beyond the box, straight out from a point on one side.
    Point beyond(Point x, int side) const
    {
        Rectangle outer = Rectangle::around(box_.centre(), box_.diagonal());
        x[axisAcross[side]] = placeOf(side, outer);
        return x;
    }

    /// A solid can end where the wall changes, if that is on the box.
    bool isJoint(const Edge& edge, const Edge& next) const
    {
        return conditions_[edge.patch] != conditions_[next.patch] && sideOf(edge) >= 0 &&
               sideOf(next) >= 0;
    }

    void addSolids(std::vector<Edge> loop)
    {
        const auto solid = [this](const Edge& edge) { return isSolid(edge); };
        const auto parts = [this](const Edge& edge, const Edge& next)
        { return !isSolid(next) || isJoint(edge, next); };
        std::vector<std::size_t> starts;
        for (std::size_t i = 0; i < loop.size(); ++i)
            if (parts(loop[(i + loop.size() - 1) % loop.size()], loop[i]))
                starts.push_back(i);
        if (starts.size() < 2 && std::ranges::all_of(loop, solid))
        {
            double area = 0;
            for (const Edge& edge : loop)
                area += cross(edge.from - box_.min, edge.to - box_.min);
            return addSolid(loop, {}, area > 0);
        }
        // Each solid then has an edge on the box before it, and one after it.
        std::rotate(loop.begin(), loop.begin() + std::ptrdiff_t(starts[0]), loop.end());
        loop.insert(loop.begin(), Edge(loop.back()));
        loop.push_back(loop[1]);
        const auto end = loop.end() - 1;
        for (auto first = std::find_if(loop.begin() + 1, end, solid); first != end;)
        {
            // The outline goes back outside the box, clockwise.
            const auto last = std::adjacent_find(first, loop.end(), parts) + 1;
            const int from = sideOf(*(first - 1));
            int side = sideOf(*last);
            std::vector<Point> back{last->from, beyond(last->from, side)};
            const bool goesRound =
                side == from && dot(last->from - first->from, last->to - last->from) < 0;
            for (bool isFirst = true; side != from || (isFirst && goesRound); isFirst = false)
            {
                side = (side + 3) % 4;
                back.push_back(beyond(back.back(), side));
            }
            back.push_back(beyond(first->from, from));
            addSolid({first, last}, back, false);
            first = std::find_if(last, end, solid);
        }
    }

    void addSolid(const std::vector<Edge>& edges, const std::vector<Point>& back, bool isInverted)
    {
        const std::string name = fmt::format("solid{}", ++count_);
        refuseUnlessOneWall(edges, mesh_.patches, conditions_);
        std::string points;
        for (const Edge& edge : edges)
        {
            const Patch& patch = mesh_.patches[edge.patch];
            case_.change(fmt::format("where there is no block, '{}' bounds {}", patch.name, name));
            points += textOf(edge.from) + " ";
        }
        for (const Point& x : back)
            points += textOf(x) + " ";
        points.pop_back();
        solids_ += fmt::format("    {} {{ shape polygon; points ({});{}{} }}\n", name, points,
                               isInverted ? " invert yes;" : "",
                               wallOf(edges, conditions_, spacing_).keys());
    }

    Case& case_;
    const BlockMesh& mesh_;
    const std::vector<Condition>& conditions_;
    Rectangle box_;
    std::array<long, 2> cells_{};
    double spacing_ = 0;
    std::array<Condition, 4> sides_;
    std::array<std::vector<Edge>, 4> edgesOn_;
    std::array<bool, 4> movesOut_{};
    /// From the blocks, for either reason.
    std::array<bool, 4> isAway_{};
    std::string solids_;
    int count_ = 0;
};

} // namespace

std::string frameOf(Case& foamCase, const BlockMesh& mesh, const std::vector<Condition>& conditions)
{
    return Frame(foamCase, mesh, conditions).text();
}

} // namespace meniscus::foam
