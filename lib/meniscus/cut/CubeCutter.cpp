// Each cell looks at the solids from just within its own corners and edges. So a wall that lies on
// a grid plane, or runs through a vertex, needs no rule of its own. Two cells may then disagree on
// their face: the lesser opening counts, and the rest of the larger is wall.

#include <meniscus/cut/CubeCutter.hpp>
#include <meniscus/cut/StackTiles3D.hpp>

#include <algorithm>

namespace meniscus
{
namespace
{

/// In cells: how far within. It is well above the rounding of an image's distances.
constexpr double inset = 1e-6;
/// A wall this near to a corner runs through it.
constexpr double snap = 2e-5;
/// In cells. A cell with less fluid is solid, and less of a face than this makes no wall.
constexpr double leastVolume = 1e-6;
constexpr double leastArea = 1e-4;
/// To a corner, and as far again as `levelOf` moves a wall.
constexpr double cubeRadius = 0.91;

/// The distance to a solid, less what flat walls between points of it lie behind a curved one on
/// average. Cut cells then hold the solid's own volume.
double levelOf(const LocalShape& solid, const Point3D& x)
{
    // In cells, and in 1/cells. A sharper bend is an edge, which stays where it is.
    constexpr double step = 0.05;
    constexpr double sharpest = 0.5;
    // Less is the rounding of a plane's distance.
    constexpr double flattest = 1e-3;
    const double distance = solid.distance(x);
    if (std::abs(distance) > sharpest / 12)
        return distance;
    double bend = 0;
    for (int d = 0; d < 3; ++d)
        bend += (solid.distance(x + step * Point3D::axis(d)) - 2 * distance +
                 solid.distance(x - step * Point3D::axis(d))) /
                square(step);
    return std::abs(bend) < sharpest && std::abs(bend) > flattest ? distance - bend / 12 : distance;
}

/// The solids that may cut a cell, in units of it.
class NearSolids
{
public:
    NearSolids(Stack3D stack, const Point3D& centre, double spacing)
        : stack_(std::move(stack)), centre_(centre), spacing_(spacing)
    {
    }

    EdgeCuts cuts() const
    {
        if (stack_.background() > 0 || stack_.layers().empty())
            return {std::uint8_t(stack_.background() > 0 ? 0 : 255)};
        EdgeCuts cuts{0};
        std::array<double, 8> levels{};
        for (int corner = 0; corner < 8; ++corner)
        {
            levels[corner] = nearestTo(placeOf(corner)).first;
            cuts.fluidCorners |= levels[corner] > 0 ? 1 << corner : 0;
        }
        for (int low = 0; low < 8; ++low)
            for (const int high : {low | 1, low | 2, low | 4})
                if (cuts.isFluid(low) != cuts.isFluid(high))
                    cuts.shares[EdgeCuts::edgeOf(low, high)] =
                        float(crossing(placeOf(low), placeOf(high), levels[low], levels[high]));
        return cuts;
    }

    /// The distance to the union, and the layer that has it.
    std::pair<double, int> nearestTo(const Point3D& x) const
    {
        std::pair nearest{std::numeric_limits<double>::infinity(), stack_.background()};
        for (const auto& [shape, number] : stack_.layers())
            nearest = std::min(nearest, {levelOf({*shape, centre_, spacing_}, x), number});
        return nearest;
    }

private:
    static Point3D placeOf(int corner) { return (1 - 2 * inset) * EdgeCuts::placeOf(corner); }

    /// By the Illinois rule.
    double crossing(const Point3D& from, const Point3D& to, double atLow, double atHigh) const
    {
        constexpr int mostSteps = 60;
        constexpr double closeEnough = 1e-9;
        double low = 0;
        double high = 1;
        double share = 0;
        for (int step = 0, lastMoved = 0; step < mostSteps && high - low > closeEnough; ++step)
        {
            // Every third step halves, for a wall that runs along the edge.
            share = std::lerp(low, high, step % 3 == 2 ? 0.5 : atLow / (atLow - atHigh));
            const double level = nearestTo(from + share * (to - from)).first;
            if (std::abs(level) < closeEnough * inset)
                break;
            const int moved = (level > 0) == (atLow > 0) ? -1 : 1;
            (moved < 0 ? low : high) = share;
            (moved < 0 ? atLow : atHigh) = level;
            if (std::exchange(lastMoved, moved) == moved)
                (moved < 0 ? atHigh : atLow) /= 2;
        }
        share = inset + (1 - 2 * inset) * share;
        return share < snap ? 0 : share > 1 - snap ? 1 : share;
    }

    Stack3D stack_;
    Point3D centre_;
    double spacing_;
};

class CubeCutter
{
public:
    CubeCutter(const Grid<3>& grid, const Layout<3>& layout, Walls3D& walls,
               Array<double>& fraction, std::array<Array<double>, 3>& open)
        : grid_(grid), layout_(layout), walls_(walls), fraction_(fraction), open_(open),
          tiles_(stack3DOf(walls.solids), grid)
    {
    }

    /// Sets the cell's share of fluid, and narrows its faces to what it leaves open.
    void measure(Index cell)
    {
        std::array<bool, 3> isMirrored{};
        const EdgeCuts cuts = cutsOf(cell, isMirrored);
        if (cuts.fluidCorners == 255)
            return;
        const double volume = cuts.fluidCorners == 0 ? 0 : cuts.fluid().volume();
        fraction_[cell] = volume < leastVolume                   ? 0
                          : volume > 1 - leastVolume * leastArea ? 1
                                                                 : volume;
        if (fraction_[cell] > 0)
            cuts_.emplace(cell, cuts);
        const Patch<3>& patch = layout_.patchOf(cell);
        const Coordinates<3> at = layout_.coordinates(cell);
        for (int side = 0; side < Cube<3>::sides; ++side)
        {
            const int d = directionOf(side);
            if (outwardSign(side) > 0 &&
                at[d] + 1 == patch.first[d] + patch.size[d] + layout_.halo())
                continue;
            double& open = open_[d][faceOf(cell, side)];
            open =
                fraction_[cell] == 0 ? 0 : std::min(open, areaOf(cuts, side ^ int(isMirrored[d])));
        }
    }

    /// Once all cells are measured.
    void addWalls(Index cell)
    {
        if (fraction_[cell] == 0 || layout_.coarsenessOf(cell) > 0 ||
            layout_.depthInHalo(cell) == layout_.halo())
            return;
        double openArea = 0;
        for (int side = 0; side < Cube<3>::sides; ++side)
            openArea += open_[directionOf(side)][faceOf(cell, side)];
        if (openArea == 0)
            fraction_[cell] = 0;
        if (openArea == 0 || (openArea == Cube<3>::sides && fraction_[cell] == 1) ||
            !layout_.isInDomain(layout_.coordinates(cell)))
            return;

        const auto known = cuts_.find(cell);
        const EdgeCuts cuts = known != cuts_.end() ? known->second : EdgeCuts{};
        const int first = int(walls_.segments.size());
        for (const Polygon3D& loop : cuts.loops())
            if (const Point3D area = areaVectorOf(loop); norm(area) > 0)
            {
                // The middle of a warped loop is its polyhedron's, and not its first corner's.
                Point3D middle;
                for (const Point3D& x : loop)
                    middle += x / double(loop.size());
                const Point3D normal = -normalised(area);
                const Point3D centre = centroidOf(loop);
                addFacet(cell, normal, centre + dot(middle - centre, normal) * normal, norm(area));
            }
        for (int side = 0; side < Cube<3>::sides; ++side)
            if (const double shut =
                    areaOf(cuts, side) - open_[directionOf(side)][faceOf(cell, side)];
                shut > leastArea)
                addFacet(cell, -outwardSign(side) * Point3D::axis(directionOf(side)),
                         centroidOf(cuts.openPart(side)), shut);
        walls_.cells.push_back({cell, fraction_[cell] < 1 ? cuts.fluid().centroid() : Point3D{},
                                cuts, first, int(walls_.segments.size()) - first});
        walls_.places[cell] = int(walls_.cells.size());
    }

private:
    Index faceOf(Index cell, int side) const
    {
        return cell + (outwardSign(side) > 0 ? layout_.stride(directionOf(side)) : 0);
    }

    static double areaOf(const EdgeCuts& cuts, int side)
    {
        return std::abs(areaVectorOf(cuts.openPart(side))[directionOf(side)]);
    }

    /// Beyond a side of the domain the geometry is its mirror image.
    EdgeCuts cutsOf(Index cell, std::array<bool, 3>& isMirrored)
    {
        const int coarseness = layout_.coarsenessOf(cell);
        const Grid<3> level = grid_.coarsened(coarseness);
        Coordinates<3> home = layout_.wrapped(layout_.coordinates(cell), coarseness);
        for (int d = 0; d < 3; ++d)
            for (; home[d] < 0 || home[d] >= level.cells[d]; isMirrored[d] = !isMirrored[d])
                home[d] = (home[d] < 0 ? 0 : 2 * level.cells[d]) - 1 - home[d];
        if (coarseness == 0)
            return solidsNear(home, cubeRadius).cuts();
        // Its first finest cell stands for it: the last of a level may reach beyond the domain.
        const Point3D x = level.lowerCorner(home) + grid_.spacing / 2 * Point3D{1, 1, 1};
        return {std::uint8_t(tiles_.around(home, coarseness).topAt(x) > 0 ? 0 : 255)};
    }

    NearSolids solidsNear(const Coordinates<3>& cell, double radius)
    {
        return {tiles_.around(cell).within(grid_.centre(cell), radius * grid_.spacing),
                grid_.centre(cell), grid_.spacing};
    }

    void addFacet(Index cell, const Point3D& normal, const Point3D& centre, double area)
    {
        // In cells. The solid may lie across a periodic seam, so it is sought from behind the wall.
        constexpr double depth = 1e-3;
        Point3D behind = centre - depth * normal;
        Coordinates<3> at = layout_.coordinates(cell);
        for (int d = 0; d < 3; ++d)
        {
            at[d] += int(std::round(behind[d]));
            behind[d] -= std::round(behind[d]);
        }
        const int layer = solidsNear(layout_.wrapped(at), 2 * cubeRadius).nearestTo(behind).second;
        walls_.segments.push_back({cell, Walls3D::firstSolid + std::max(layer, 1) - 1,
                                   layout_.depthInHalo(cell) == 0, normal, centre, area});
    }

    const Grid<3>& grid_;
    const Layout<3>& layout_;
    Walls3D& walls_;
    Array<double>& fraction_;
    std::array<Array<double>, 3>& open_;
    StackTiles3D tiles_;
    std::unordered_map<Index, EdgeCuts> cuts_;
};

} // namespace

Stack3D stack3DOf(const std::vector<Solid>& solids)
{
    Stack3D stack;
    for (const Solid& solid : solids)
        stack.lay(*solid.shape3D);
    return stack;
}

void cutCells(const Grid<3>& grid, const Layout<3>& layout, Walls3D& walls, Array<double>& fraction,
              std::array<Array<double>, 3>& open)
{
    if (walls.solids.empty())
        return;
    walls.places = Array<int>(layout.storageSize());
    walls.built.clear();
    CubeCutter cutter(grid, layout, walls, fraction, open);
    layout.forEachWithHalo([&](Index cell) { cutter.measure(cell); });
    layout.forEachWithHalo([&](Index cell) { cutter.addWalls(cell); });
    walls.cells.shrink_to_fit();
    walls.segments.shrink_to_fit();
}

} // namespace meniscus
