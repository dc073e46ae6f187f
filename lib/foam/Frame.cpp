#include <meniscus/foam/Frame.hpp>

#include <fmt/core.h>

namespace meniscus::foam
{
namespace
{

using Edge = BlockMesh::Edge;

/// Anticlockwise, as the boundary runs.
constexpr std::array<std::string_view, 4> sideNames{"bottom", "right", "top", "left"};
constexpr std::array<int, 4> axisAcross{1, 0, 1, 0};

class Frame
{
public:
    Frame(Case& foamCase, const BlockMesh& mesh, const std::vector<Condition>& conditions)
        : case_(foamCase), mesh_(mesh), conditions_(conditions), box_(mesh.extent)
    {
        for (int side = 0; side < 4; ++side)
            chooseCondition(side);
        chooseCells();
    }

    std::string text()
    {
        std::string text =
            fmt::format("mesh    {{ origin {}; size {}; cells ({} {}); }}\n\nboundaries\n{{\n",
                        textOf(box_.min), textOf(box_.max - box_.min), cells_[0], cells_[1]);
        for (int side = 0; side < 4; ++side)
            text += fmt::format("    {:<7} {{ type {};{} }}\n", sideNames[side], sides_[side].type,
                                sides_[side].keys);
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
                         std::abs(edge.to[d] - placeOf(side, extent))) < 1e-9 * extent.diagonal())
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
                movesOut_[side] = movesOut_[side] || own != other;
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
        double count = 0;
        for (const auto& [corners, cells, gradings] : mesh_.blocks)
        {
            const Point sizes{
                std::max(norm(corners[1] - corners[0]), norm(corners[2] - corners[3])) /
                    double(cells[0]),
                std::max(norm(corners[3] - corners[0]), norm(corners[2] - corners[1])) /
                    double(cells[1])};
            finest = std::min({finest, sizes[0], sizes[1]});
            count += double(cells[0]) * double(cells[1]);
        }
        const Point size = box_.max - box_.min;
        return std::max(finest, std::sqrt(size[0] * size[1] / (16 * count)));
    }

    void chooseCells()
    {
        // The cells fit one axis, and if a count nearby allows it, the other too.
        const Point size = box_.max - box_.min;
        const int d =
            sides_[2].kind == Condition::Kind::fixed && sides_[1].kind != Condition::Kind::fixed
                ? 1
                : 0;
        const double likely = std::max(1.0, std::round(size[d] / likelySpacing()));
        if (!(likely * std::max(1.0, size[1 - d] / size[d]) < 1e6))
            refuse(mesh_.where, "a mesh that needs over a million square cells along a side");
        double count = likely;
        const auto fits = [&](double n)
        {
            return std::abs(std::remainder(n * size[1 - d] / size[d], 1)) <
                   1e-9 * n * size[1 - d] / size[d];
        };
        for (int k = 1; !fits(count) && k < 0.5 * likely; ++k)
            count = likely + (k % 2 == 1 ? (k + 1) / 2 : -k / 2);
        count = fits(count) ? count : likely;
        const double spacing = size[d] / count;
        if (!fits(count))
        {
            const int side = d == 0 ? 2 : 1;
            placeOf(side, box_) = box_.min[1 - d] + spacing * std::ceil(size[1 - d] / spacing);
            isAway_[side] = true;
            if (sides_[side].kind != Condition::Kind::wall)
                case_.change(
                    fmt::format("the {} side moves out by under a cell, so that cells are square",
                                sideNames[side]));
        }
        for (int side = 0; side < 4; ++side)
            if (movesOut_[side])
            {
                placeOf(side, box_) += (side == 1 || side == 2 ? 2 : -2) * spacing;
                isAway_[side] = true;
                case_.change(fmt::format("the {} side has several patches: it moves out by two "
                                         "cells, and its walls are solids",
                                         sideNames[side]));
            }
        for (const int k : {0, 1})
            cells_[k] = std::lround((box_.max[k] - box_.min[k]) / spacing);
        case_.change(fmt::format("the mesh is {} x {} square cells of {:.4g} m", cells_[0],
                                 cells_[1], spacing));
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

    void addSolids(std::vector<Edge> loop)
    {
        const auto solid = [this](const Edge& edge) { return isSolid(edge); };
        const auto open = std::ranges::find_if_not(loop, solid);
        if (open == loop.end())
        {
            double area = 0;
            for (const Edge& edge : loop)
                area += cross(edge.from - box_.min, edge.to - box_.min);
            return addSolid(loop, {}, area > 0);
        }
        std::rotate(loop.begin(), open, loop.end());
        loop.push_back(loop.front());
        for (auto first = std::ranges::find_if(loop, solid); first != loop.end();)
        {
            // The outline goes back outside the box, clockwise.
            const auto last = std::find_if_not(first, loop.end(), solid);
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
            first = std::find_if(last, loop.end(), solid);
        }
    }

    /// A solid has one wall: that of the patch which most of it belongs to.
    void addSolid(const std::vector<Edge>& edges, const std::vector<Point>& back, bool isInverted)
    {
        std::vector<double> lengths(mesh_.patches.size());
        std::string points;
        for (const Edge& edge : edges)
        {
            lengths[edge.patch] += edge.length();
            points += textOf(edge.from) + " ";
        }
        for (const Point& x : back)
            points += textOf(x) + " ";
        points.pop_back();
        const auto main = std::size_t(std::ranges::max_element(lengths) - lengths.begin());
        const std::string name = fmt::format("solid{}", ++count_);
        case_.change(
            fmt::format("where there is no block, '{}' bounds {}", mesh_.patches[main].name, name));
        for (std::size_t p = 0; p < lengths.size(); ++p)
            if (lengths[p] > 0 && conditions_[p] != conditions_[main])
                case_.change(fmt::format("on {}, '{}' has the conditions of '{}'", name,
                                         mesh_.patches[p].name, mesh_.patches[main].name));
        solids_ += fmt::format("    {} {{ shape polygon; points ({});{}{} }}\n", name, points,
                               isInverted ? " invert yes;" : "", conditions_[main].keys);
    }

    Case& case_;
    const BlockMesh& mesh_;
    const std::vector<Condition>& conditions_;
    Rectangle box_;
    std::array<long, 2> cells_{};
    std::array<Condition, 4> sides_;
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
