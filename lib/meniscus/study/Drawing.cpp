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

void addPolygon(Drawing& drawing, const Coordinates<2>& cell, const Polygon& polygon)
{
    drawing.numbers.push_back(polygon.size());
    for (const Point& corner : polygon)
        addPoint(drawing, corner + Point{cell[0] + 0.5, cell[1] + 0.5});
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
            if (share(cell) < 1 - unseen)
            {
                addPolygon(drawing, at, part(cell));
                continue;
            }
            double right = 0.5;
            for (; cell + 1 < end && share(cell + 1) >= 1 - unseen; ++cell)
                right += 1;
            addPolygon(drawing, at, {{-0.5, -0.5}, {right, -0.5}, {right, 0.5}, {-0.5, 0.5}});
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
    mesh.forEachCell(
        [&](Index cell)
        {
            const auto [i, j] = mesh.layout().coordinates(cell);
            if (U[0] != nullptr && i % stride == stride / 2 && j % stride == stride / 2 &&
                mesh.fraction()[cell] > 0.5)
                arrows.push_back({(i + 0.5) * Drawing::perCell, (j + 0.5) * Drawing::perCell,
                                  U[0][cell], U[1][cell]});
        });
    mesh.ranks().gather(arrows, false);
    return arrows;
}

} // namespace meniscus
