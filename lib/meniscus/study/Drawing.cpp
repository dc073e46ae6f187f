#include <meniscus/patch/Levels.hpp>
#include <meniscus/study/Drawing.hpp>

namespace meniscus
{

namespace
{

/// In cells. It keeps a drawing's numbers within an int.
constexpr double farthestDrawn = 1e7;

void addPoint(Drawing& drawing, const Point& inCells)
{
    for (const int d : {0, 1})
        drawing.numbers.push_back(int(
            std::lround(std::clamp(inCells[d], -farthestDrawn, farthestDrawn) * Drawing::perCell)));
}

void addPolygon(Drawing& drawing, const Coordinates<2>& cell, int width, const Polygon& polygon)
{
    drawing.numbers.push_back(polygon.size());
    for (const Point& corner : polygon)
        addPoint(drawing, width * (corner + Point{cell[0] + 0.5, cell[1] + 0.5}));
}

/// Rows of cells that are full as one rectangle each, and the `part` of those that are not.
template <class Share, class Part>
Drawing fill(const Mesh<2>& mesh, const Share& share, const Part& part)
{
    constexpr double unseen = 1e-3;
    Drawing drawing;
    for (const Span& span : mesh.cells())
        for (Index cell = span.first, end = span.first + span.count; cell < end; ++cell)
        {
            if (share(cell) < unseen)
                continue;
            const Coordinates<2> at = mesh.layout().coordinates(cell);
            const int width = 1 << mesh.layout().coarsenessOf(cell);
            if (share(cell) < 1 - unseen)
            {
                addPolygon(drawing, at, width, part(cell));
                continue;
            }
            double right = 0.5;
            for (; cell + 1 < end && share(cell + 1) >= 1 - unseen; ++cell)
                right += 1;
            addPolygon(drawing, at, width,
                       {{-0.5, -0.5}, {right, -0.5}, {right, 0.5}, {-0.5, 0.5}});
        }
    mesh.ranks().gather(drawing.numbers, false);
    return drawing;
}

} // namespace

Drawing Drawing::ofFluid(const Mesh<2>& mesh)
{
    return fill(
        mesh, [&](Index cell) { return mesh.fraction()[cell]; },
        [&](Index cell) { return mesh.walls().fluidOf(cell); });
}

Drawing Drawing::ofLevels(const Mesh<2>& mesh)
{
    if (!mesh.hasLevels() || !mesh.ranks().isRoot())
        return {};
    const Tiling<2>& tiling = mesh.layout().levels().tiling;
    std::array<std::vector<Segment>, 2> edges;
    for (const auto& node : tiling.nodes())
        for (int side = 0; side < 4; ++side)
        {
            const int coarseness = node.tile.coarseness;
            const int d = directionOf(side);
            const Block<2> block = tiling.pyramid().blockOf(node.tile);
            const auto beyond = tiling.pyramid().home(coarseness, block.layerAt(side, 1).first);
            if (!beyond || tiling.holding(coarseness, *beyond) != nullptr)
                continue;
            const Coordinates<2> from = block.layerAt(side, int(outwardSign(side) > 0)).first;
            Coordinates<2> to = from;
            to[1 - d] += block.size[1 - d];
            edges[d].push_back({mesh.grid().lowerCorner(finer(from, coarseness)),
                                mesh.grid().lowerCorner(finer(to, coarseness))});
        }
    std::vector<Segment> joined;
    for (const int d : {0, 1})
    {
        std::ranges::sort(edges[d], {},
                          [d](const Segment& edge)
                          { return std::pair(edge.from[d], edge.from[1 - d]); });
        for (std::size_t e = 0; e < edges[d].size(); ++e)
            if (e > 0 && joined.back().to == edges[d][e].from)
                joined.back().to = edges[d][e].to;
            else
                joined.push_back(edges[d][e]);
    }
    return of(mesh.grid(), joined);
}

Drawing Drawing::ofFirstPhase(const Interface& interface)
{
    const Mesh<2>& mesh = interface.mesh();
    return fill(
        mesh, [&](Index cell) { return interface.alpha()[cell] * mesh.fraction()[cell]; },
        [&](Index cell)
        {
            const InterfaceCell* item = interface.band().at(cell);
            const Polygon& fluid = mesh.walls().fluidOf(cell);
            return item != nullptr ? fluid.clipped(item->line) : fluid;
        });
}

Drawing Drawing::of(const Grid<2>& grid, const std::vector<Piece>& pieces)
{
    std::vector<Segment> segments;
    segments.reserve(pieces.size());
    for (const Piece& piece : pieces)
        segments.push_back(piece.segment);
    return of(grid, segments);
}

Drawing Drawing::of(const Grid<2>& grid, const std::vector<Segment>& segments)
{
    Drawing drawing;
    std::size_t count = 0;
    for (std::size_t i = 0; i < segments.size(); ++i)
    {
        if (i == 0 || segments[i].from != segments[i - 1].to)
        {
            count = drawing.numbers.size();
            drawing.numbers.push_back(1);
            addPoint(drawing, (segments[i].from - grid.origin) / grid.spacing);
        }
        ++drawing.numbers[count];
        addPoint(drawing, (segments[i].to - grid.origin) / grid.spacing);
    }
    return drawing;
}

std::vector<std::array<double, 4>> velocityArrows(const Outputs& outputs)
{
    const Mesh<2>& mesh = *outputs.mesh;
    const auto& U = std::ranges::find(outputs.fields, "U", &OutputField::name)->components;
    const int stride = int(std::ceil(std::sqrt(mesh.grid().cellCount()) / 32));
    std::vector<std::array<double, 4>> arrows;
    for (int j = stride / 2; j < mesh.grid().cells[1] && U[0] != nullptr; j += stride)
        for (int i = stride / 2; i < mesh.grid().cells[0]; i += stride)
            if (const auto cell = mesh.layout().ownCellOver({i, j});
                cell && mesh.fraction()[*cell] > 0.5)
                arrows.push_back({(i + 0.5) * Drawing::perCell, (j + 0.5) * Drawing::perCell,
                                  U[0][*cell], U[1][*cell]});
    mesh.ranks().gather(arrows, false);
    return arrows;
}

} // namespace meniscus
