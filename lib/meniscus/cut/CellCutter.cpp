#include <meniscus/cut/CellCutter.hpp>
#include <meniscus/patch/Tiling.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

/// A vertex within this share of a cell of a wall lies on it.
constexpr double snap = 1e-8;

/// The corners of a cell, anticlockwise, and the side that follows each.
constexpr std::array<Coordinates<2>, 4> cornerOffsets{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
constexpr std::array<int, 4> sideAfter{2, 1, 3, 0};

Coordinates<2> shifted(const Coordinates<2>& a, const Coordinates<2>& b)
{
    return {a[0] + b[0], a[1] + b[1]};
}

/// Joins each segment to the one that starts where it ends, within a patch and its halo.
void linkSegments(const Layout<2>& layout, Walls& walls)
{
    for (int s = 0; s < std::ssize(walls.segments); ++s)
    {
        WallSegment& segment = walls.segments[s];
        if (layout.depthInHalo(segment.cell) == layout.halo())
            continue;
        double bestTurn = -2;
        for (int k = 0; k < 9; ++k)
        {
            const int i = k % 3 - 1;
            const int j = k / 3 - 1;
            const WallCell* near = walls.at(segment.cell + i + j * layout.stride(1));
            if (near == nullptr)
                continue;
            for (const WallSegment& other : walls.segmentsOf(*near))
            {
                // Where two solids touch at a point, the fluid's boundary is the leftmost turn.
                const double turn = cross(segment.normal, other.normal);
                if (norm(other.from + Point{double(i), double(j)} - segment.to) < snap / 100 &&
                    turn > bestTurn)
                {
                    bestTurn = turn;
                    segment.next = int(&other - walls.segments.data());
                }
            }
        }
        if (segment.next >= 0)
            walls.segments[segment.next].previous = s;
    }
}

void addWallCell(Walls& walls, Index cell, bool isOwn, const CellCutter::Cut& cut)
{
    walls.places[cell] = int(walls.cells.size());
    WallCell& added =
        walls.cells.emplace_back(WallCell{cell, cut.fluid, cut.fluid.centroid(), cut.openCentres,
                                          int(walls.segments.size()), int(cut.segments.size())});
    for (WallSegment segment : cut.segments)
    {
        segment.cell = cell;
        segment.isOwn = isOwn;
        added.touchesSolid = added.touchesSolid || segment.wall >= firstSolidWall;
        walls.segments.push_back(segment);
    }
}

/// A cell with no solid in it, whose only walls are the sides of the domain.
CellCutter::Cut wholeCell(const Layout<2>& layout, const Coordinates<2>& cell, int coarseness)
{
    CellCutter::Cut whole{Polygon::unitSquare(), {1, 1, 1, 1}, {}, {}};
    for (int k = 0; k < 4; ++k)
    {
        const int side = sideAfter[k];
        Coordinates<2> beyond = cell;
        beyond[directionOf(side)] += outwardSign(side);
        if (!layout.isInDomain(beyond, coarseness))
            whole.segments.push_back({whole.fluid.edge(k), 0, side,
                                      -outwardSign(side) * Point::axis(directionOf(side))});
    }
    return whole;
}

/// Beyond a side of the domain the geometry is its mirror image.
void mirrorFaces(const Layout<2>& layout, std::array<Array<double>, 2>& open)
{
    for (const Patch<2>& patch : layout.patches())
        for (int side = 0; side < 4; ++side)
        {
            const int d = directionOf(side);
            const Index step = outwardSign(side) * layout.stride(d);
            const Index toFace = outwardSign(side) > 0 ? step : 0;
            Coordinates<2> cell = patch.first;
            cell[d] += outwardSign(side) > 0 ? patch.size[d] - 1 : 0;
            cell[1 - d] -= layout.halo();
            for (int i = 0; patch.endsAt(side) && i < patch.size[1 - d] + 2 * layout.halo(); ++i)
                for (int layer = 1; layer < layout.halo(); ++layer)
                {
                    const Index edge = layout.index(patch, cell) + i * layout.stride(1 - d);
                    open[d][edge + toFace + layer * step] = open[d][edge + toFace - layer * step];
                    open[1 - d][edge + layer * step] = open[1 - d][edge + (1 - layer) * step];
                }
        }
}

/// A fit that reaches beyond a side needs the shapes of the cells there, as well as their volumes.
void mirrorCutCells(const Layout<2>& layout, const Array<double>& fraction, CellCutter& cutter,
                    Walls& walls)
{
    layout.forEachWithHalo(
        [&](Index index)
        {
            Coordinates<2> home = layout.coordinates(index);
            if (fraction[index] == 0 || fraction[index] == 1 ||
                layout.patchOf(index).coarseness > 0 || layout.isInDomain(home))
                return;
            Point signs{1, 1};
            for (const int d : {0, 1})
                for (const int count = layout.cells()[d];
                     !layout.isPeriodic(d) && (home[d] < 0 || home[d] >= count); signs[d] *= -1)
                    home[d] = (home[d] < 0 ? 0 : 2 * count) - 1 - home[d];
            const Polygon original = cutter.cut(home).fluid;
            if (original.size() == 0)
                return;
            Polygon image;
            for (int k = 0; k < original.size(); ++k)
            {
                const Point x =
                    original.begin()[signs[0] == signs[1] ? k : original.size() - 1 - k];
                image.add({signs[0] * x[0], signs[1] * x[1]});
            }
            walls.places[index] = -2 - int(walls.images.size());
            walls.images.push_back({index, image, image.centroid()});
        });
}

} // namespace

ShapeStack stackOf(const std::vector<Solid>& solids)
{
    ShapeStack stack;
    for (const Solid& solid : solids)
        stack.lay(*solid.shape);
    return stack;
}

CellCutter::CellCutter(const Grid<2>& grid, const Layout<2>& layout,
                       const std::vector<Solid>& solids)
    : grid_(grid), layout_(layout), tiles_(stackOf(solids), grid)
{
}

CellCutter::Vertex CellCutter::classify(const Coordinates<2>& vertex)
{
    // A vertex on a periodic seam lies at both ends of the domain.
    const Coordinates<2> home = layout_.wrapped(vertex);
    double distance = std::numeric_limits<double>::infinity();
    for (const Coordinates<2>& far : cornerOffsets)
    {
        const auto exists = [&](int d)
        { return far[d] == 0 || (grid_.periodic[d] && home[d] == 0); };
        if (!exists(0) || !exists(1))
            continue;
        const Coordinates<2> image{home[0] + far[0] * grid_.cells[0],
                                   home[1] + far[1] * grid_.cells[1]};
        distance = std::min(distance, tiles_.around(image).distance(grid_.lowerCorner(image)));
    }
    if (std::abs(distance) <= snap * grid_.spacing)
        return Vertex::onWall;
    return distance > 0 ? Vertex::fluid : Vertex::solid;
}

double CellCutter::openShare(const Coordinates<2>& lowerVertex, int d, bool fluidAtLower)
{
    const Coordinates<2> home = layout_.wrapped(lowerVertex);
    double open = 1;
    for (int far = 0; far <= int(grid_.periodic[1 - d] && home[1 - d] == 0); ++far)
    {
        Coordinates<2> lower = home;
        lower[1 - d] += far * grid_.cells[1 - d];
        Coordinates<2> upper = lower;
        ++upper[d];
        const Segment path{grid_.lowerCorner(fluidAtLower ? lower : upper),
                           grid_.lowerCorner(fluidAtLower ? upper : lower)};
        const ShapeStack& stack = tiles_.around(lower);
        const std::vector<double> breaks = stack.breaksAlong(path);
        for (std::size_t i = 1; i + 1 < breaks.size(); ++i)
            if (stack.distance(path.at((breaks[i] + breaks[i + 1]) / 2)) <= snap * grid_.spacing)
                open = std::min(open, breaks[i]);
    }
    return open > 1 - snap ? 1 : std::max(open, snap);
}

WallSegment CellCutter::solidSegment(const Segment& edge, const Coordinates<2>& cell)
{
    WallSegment segment{edge};
    segment.normal = leftOf(normalised(edge.to - edge.from));
    segment.wall = firstSolidWall;
    const Point x = grid_.centre(cell) + grid_.spacing * edge.middle();

    // The solid may lie across a periodic seam, so look from the neighbour behind the wall too.
    Coordinates<2> behind = cell;
    const int d = std::abs(segment.normal[0]) > std::abs(segment.normal[1]) ? 0 : 1;
    behind[d] -= segment.normal[d] > 0 ? 1 : -1;
    const Coordinates<2> image = layout_.wrapped(behind);
    double nearest = std::numeric_limits<double>::infinity();
    for (const auto& [from, at] :
         {std::pair(cell, x), std::pair(image, x + grid_.centre(image) - grid_.centre(behind))})
        for (const auto& [shape, number] : tiles_.around(from).layers())
            if (const double distance = std::abs(shape->distance(at)); distance < nearest)
            {
                nearest = distance;
                segment.wall = firstSolidWall + number - 1;
                segment.curvature = std::clamp(shape->curvature(at) * grid_.spacing, -0.5, 0.5);
            }
    return segment;
}

/// The sharp corner that a straight wall would cut off. A tip that pokes through a face covers no
/// vertex of the next cell, so it is drawn back into this one.
std::optional<Point> CellCutter::cornerOn(const Segment& edge, const Coordinates<2>& cell)
{
    constexpr double slack = 1e-6;
    // From the centre, in cells: a corner that pokes out is kept just within its cell.
    constexpr double drawnBack = 0.48;
    std::vector<Corner> corners;
    for (const ShapeStack::Layer& layer : tiles_.around(cell).layers())
        layer.shape->addCorners(Rectangle::around(grid_.centre(cell), 1.5 * grid_.spacing),
                                corners);
    for (const Corner& corner : corners)
    {
        const Point x = (corner.point - grid_.centre(cell)) / grid_.spacing;
        const auto liesOn = [&](const Point& end, int k)
        {
            return std::abs(dot(end - x, corner.normals[k])) < slack &&
                   dot(end - x, corner.along(k)) > slack;
        };
        if (!liesOn(edge.from, 0) || !liesOn(edge.to, 1))
            continue;
        const bool isConvex = corner.turn() > 0;
        const bool isWithin = Rectangle::around({}, isConvex ? 0.5 - slack : 0.5 + snap).holds(x);
        const bool pokesOut = isConvex && !Rectangle::around({}, 0.5 + slack).holds(x);
        const double most = pokesOut ? drawnBack : 0.5;
        const Point kept{std::clamp(x[0], -most, most), std::clamp(x[1], -most, most)};
        if ((isWithin || pokesOut) &&
            (isConvex ? 1 : -1) * cross(normalised(edge.to - edge.from), kept - edge.from) > slack)
            return kept;
    }
    return std::nullopt;
}

CellCutter::Cut CellCutter::cut(const Coordinates<2>& cell)
{
    const Coordinates<2> home = layout_.wrapped(cell);
    std::array<Vertex, 4> corners{};
    for (int k = 0; k < 4; ++k)
        corners[k] = classify(shifted(home, cornerOffsets[k]));
    Cut result;
    if (std::ranges::count(corners, Vertex::fluid) == 0)
        return result;

    // The outline: each point with the side along which the next edge runs, or -1 for a wall.
    std::vector<std::pair<Point, int>> outline;
    for (int k = 0; k < 4; ++k)
    {
        const Segment edge = Polygon::unitSquare().edge(k);
        const bool startsOpen = corners[k] == Vertex::fluid;
        const bool endsOpen = corners[(k + 1) % 4] == Vertex::fluid;
        const int side = sideAfter[k];
        double& open = result.open[side];
        open = startsOpen && endsOpen ? 1 : 0;
        if (startsOpen != endsOpen)
            open = openShare(shifted(home, cornerOffsets[k < 2 ? k : (k + 1) % 4]), k % 2,
                             startsOpen == (k < 2));

        const Point inward = grid_.centre(home) + grid_.spacing / 2 * edge.from;
        if (startsOpen)
            outline.emplace_back(edge.from, side);
        else if (corners[k] == Vertex::onWall && tiles_.around(home).topAt(inward) == 0)
            outline.emplace_back(edge.from, -1);
        if (startsOpen && !endsOpen)
            outline.emplace_back(edge.at(open), -1);
        if (!startsOpen && endsOpen)
            outline.emplace_back(Segment{edge.to, edge.from}.at(open), side);
    }

    for (std::size_t i = 0; i < outline.size(); ++i)
        if (const Segment edge{outline[i].first, outline[(i + 1) % outline.size()].first};
            outline[i].second < 0 && edge.from != edge.to)
            if (const std::optional<Point> corner = cornerOn(edge, home))
            {
                outline.insert(outline.begin() + long(i) + 1, {*corner, -1});
                break;
            }

    for (std::size_t i = 0; i < outline.size(); ++i)
    {
        const auto [from, side] = outline[i];
        const Segment edge{from, outline[(i + 1) % outline.size()].first};
        if (edge.from == edge.to)
            continue;
        result.fluid.add(from);
        if (side < 0)
        {
            result.segments.push_back(solidSegment(edge, home));
            continue;
        }
        result.openCentres[side] = edge.middle()[1 - directionOf(side)];
        Coordinates<2> beyond = home;
        beyond[directionOf(side)] += outwardSign(side);
        if (!layout_.isInDomain(beyond))
            result.segments.push_back(
                {edge, 0, side, -outwardSign(side) * Point::axis(directionOf(side))});
    }
    return result;
}

bool CellCutter::hasWallIn(const Coordinates<2>& cell)
{
    const auto isFluid = [&](const Coordinates<2>& corner)
    { return classify(shifted(cell, corner)) == Vertex::fluid; };
    return std::ranges::count_if(cornerOffsets, isFluid) % 4 != 0;
}

bool CellCutter::isInSolid(const Coordinates<2>& cell)
{
    return classify(cell) != Vertex::fluid;
}

bool CellCutter::isClear(const Coordinates<2>& cell)
{
    const auto isInside = [&](int d) { return cell[d] > 0 && cell[d] < grid_.cells[d] - 1; };
    return isInside(0) && isInside(1) && tiles_.around(cell).layers().empty();
}

void cutCells(const Grid<2>& grid, const Layout<2>& layout, Walls& walls, Array<double>& fraction,
              std::array<Array<double>, 2>& open)
{
    const bool hasSolids = !walls.solids.empty();
    CellCutter cutter(grid, layout, walls.solids);
    walls.places.assign(layout.storageSize(), -1);
    walls.images.clear();
    const auto cutOne = [&](Index index)
    {
        const Patch<2>& patch = layout.patchOf(index);
        const Coordinates<2> cell = layout.coordinates(index);
        const Coordinates<2> counts = grid.coarsened(patch.coarseness).cells;
        const auto atEnd = [&](int d) { return cell[d] == 0 || cell[d] == counts[d] - 1; };
        if (!layout.isInDomain(cell, patch.coarseness) || !(hasSolids || atEnd(0) || atEnd(1)))
            return;
        const Coordinates<2> corner = finer(cell, patch.coarseness);
        const bool isPlain = patch.coarseness > 0 || cutter.isClear(cell);
        const bool isSolid = isPlain && hasSolids && cutter.isInSolid(corner);
        if (isPlain && !isSolid && !atEnd(0) && !atEnd(1))
            return;
        const CellCutter::Cut cut = isSolid   ? CellCutter::Cut{}
                                    : isPlain ? wholeCell(layout, cell, patch.coarseness)
                                              : cutter.cut(cell);
        if (!cut.segments.empty())
            addWallCell(walls, index, layout.depthInHalo(index) == 0, cut);
        if (!hasSolids)
            return;
        fraction[index] = cut.fluid.area();
        for (const int d : {0, 1})
        {
            open[d][index] = cut.open[sideOf(d, false)];
            if (cell[d] + 1 < patch.first[d] + patch.size[d] + layout.halo())
                open[d][index + layout.stride(d)] = cut.open[sideOf(d, true)];
        }
    };
    layout.forEachWithHalo(cutOne);
    linkSegments(layout, walls);
    if (!hasSolids)
        return;
    if (!layout.hasLevels())
        layout.fillMirrored(fraction.data(), layout.halo());
    for (int d = 0; d < 2 && layout.hasLevels(); ++d)
        layout.forEachSideAlong(
            d, layout.halo(),
            [&](int side, Layout<2>::Layers layers)
            { layout.reflect(side, fraction.data(), 1.0, layout.halo(), layers); });
    mirrorFaces(layout, open);
    mirrorCutCells(layout, fraction, cutter, walls);
}

} // namespace meniscus
