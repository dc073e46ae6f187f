#include <meniscus/cut/CellCutter.hpp>
#include <meniscus/geometry/shapes/ShapeNotes.hpp>
#include <meniscus/mesh/ThinFeatures.hpp>

#include <fmt/core.h>

#include <numeric>
#include <set>

namespace meniscus
{
namespace
{

struct ThinPlace
{
    int solid;
    bool isGap;
    double thickness;
    Point where;
};

/// Of a ray's length. Less is the wall that it starts from, or a seam between two solids.
constexpr double leastStretch = 1e-6;

/// Looks from points of the solids' boundaries, along the normal, for a wall that faces back.
class Gauge
{
public:
    explicit Gauge(const Mesh<2>& mesh)
        : mesh_(mesh), grid_(mesh.grid()), tiles_(stackOf(mesh.walls().solids), grid_)
    {
    }

    std::vector<ThinPlace> survey()
    {
        const ShapeStack solids = stackOf(mesh_.walls().solids);
        for (const Patch<2>& block : mesh_.layout().ownBlocks())
        {
            const auto [i0, j0] = block.first;
            const Rectangle extent{grid_.lowerCorner(block.first),
                                   grid_.lowerCorner({i0 + block.size[0], j0 + block.size[1]})};
            if (solids.within(extent).layers().empty())
                continue;
            for (int j = 0; j < block.size[1]; ++j)
                for (int i = 0; i < block.size[0]; ++i)
                    surveySides({i0 + i, j0 + j});
        }

        // A solid may be too small to reach any side of a cell.
        for (int solid = 0; solid < std::ssize(mesh_.walls().solids); ++solid)
        {
            std::vector<Point> landmarks;
            mesh_.walls().solids[solid].shape->addLandmarks(grid_.canvas().extent, landmarks);
            for (const Point& x : landmarks)
                if (const auto cell = cellAt(x); cell && mesh_.layout().ownCellOver(*cell))
                    gaugeFrom(x, solid, tiles_.around(*cell));
        }
        return places_;
    }

private:
    std::optional<Coordinates<2>> cellAt(const Point& x) const
    {
        const Point at = (x - grid_.origin) / grid_.spacing;
        if (at[0] < 0 || at[1] < 0 || at[0] >= grid_.cells[0] || at[1] >= grid_.cells[1])
            return std::nullopt;
        return Coordinates<2>{int(at[0]), int(at[1])};
    }

    void surveySides(const Coordinates<2>& cell)
    {
        const Point corner = grid_.lowerCorner(cell);
        const ShapeStack local = tiles_.inside(cell);
        for (const auto& [shape, number] : local.layers())
            for (const int d : {0, 1})
            {
                const Segment side{corner, corner + grid_.spacing * Point::axis(d)};
                std::vector<double> shares;
                shape->addCrossings(side, shares);
                for (const double share : shares)
                    if (share >= 0 && share <= 1)
                        gaugeFrom(side.at(share), number - 1, tiles_.around(cell));
            }
    }

    void gaugeFrom(const Point& x, int solid, const ShapeStack& stack)
    {
        constexpr double nudge = leastStretch;
        const Point normal = mesh_.walls().solids[solid].shape->normal(x);
        const Point step = nudge * grid_.spacing * normal;
        if (stack.topAt(x + step) > 0 || stack.topAt(x - step) == 0 || !cellAt(x + step))
            return;
        for (const bool isGap : {false, true})
        {
            const Segment ray{x, x + (isGap ? 1 : -1) * (1 - nudge) * grid_.spacing * normal};
            if (const auto share = facingWall(ray, isGap, stack))
                places_.push_back({solid, isGap, *share * grid_.spacing, ray.at(*share / 2)});
        }
    }

    /// How far along the ray the fluid, or the solid, ends at a wall that faces the ray's start.
    std::optional<double> facingWall(const Segment& ray, bool isGap, const ShapeStack& stack) const
    {
        // Walls that meet at more than about 25 degrees make a corner, not a thin place.
        constexpr double facing = 0.9;
        const Point along = normalised(ray.to - ray.from);
        const std::vector<double> breaks = stack.breaksAlong(ray);
        for (std::size_t i = 1; i + 1 < breaks.size(); ++i)
        {
            const int before = stack.topAt(ray.at((breaks[i - 1] + breaks[i]) / 2));
            const int after = stack.topAt(ray.at((breaks[i] + breaks[i + 1]) / 2));
            if (breaks[i] < leastStretch || breaks[i + 1] - breaks[i] < leastStretch ||
                (after > 0) != isGap)
                continue;
            const Point end = ray.at(breaks[i]);
            const int layer = std::max(before, after);
            if (layer > 0 && cellAt(end) &&
                std::abs(dot(mesh_.walls().solids[layer - 1].shape->normal(end), along)) > facing)
                return breaks[i];
            return std::nullopt;
        }
        for (int side = 0; isGap && side < 4; ++side)
        {
            const int d = directionOf(side);
            const double edge = grid_.origin[d] + (side % 2) * grid_.cells[d] * grid_.spacing;
            const double share = (edge - ray.from[d]) / (ray.to[d] - ray.from[d]);
            if (!grid_.periodic[d] && outwardSign(side) * along[d] > facing &&
                share > leastStretch && share < 1)
                return share;
        }
        return std::nullopt;
    }

    const Mesh<2>& mesh_;
    const Grid<2>& grid_;
    ShapeTiles tiles_;
    std::vector<ThinPlace> places_;
};

void keepThinnest(std::vector<ThinPlace>& places)
{
    std::ranges::sort(
        places, {},
        [](const ThinPlace& place)
        { return std::tuple(place.solid, place.isGap, place.thickness, place.where.components); });
    const auto sameKind = [](const ThinPlace& a, const ThinPlace& b)
    { return a.solid == b.solid && a.isGap == b.isGap; };
    places.erase(std::unique(places.begin(), places.end(), sameKind), places.end());
}

/// Places in the same cell, or in cells that touch, are one feature. Collective.
int countFeatures(const std::vector<ThinPlace>& places, bool ofGaps, const Mesh<2>& mesh)
{
    std::vector<Coordinates<2>> cells;
    for (const ThinPlace& place : places)
        if (const Point at = (place.where - mesh.grid().origin) / mesh.finest().spacing;
            place.isGap == ofGaps)
            cells.push_back({int(at[0]), int(at[1])});
    mesh.ranks().gather(cells);
    int count = 0;
    for (std::set<Coordinates<2>> left(cells.begin(), cells.end()); !left.empty(); ++count)
        for (std::vector reached{left.extract(left.begin()).value()}; !reached.empty();)
        {
            const auto [i, j] = reached.back();
            reached.pop_back();
            for (int k = 0; k < 9; ++k)
                if (const Coordinates<2> next{i + k % 3 - 1, j + k / 3 - 1}; left.erase(next) > 0)
                    reached.push_back(next);
        }
    return count;
}

/// The fewest square cells that put two across `thickness`.
std::array<double, 2> cellsToResolve(double thickness, const Grid<2>& grid)
{
    const double common = std::gcd(grid.cells[0], grid.cells[1]);
    // A width of exactly one pixel must not cost a step more for its rounding.
    constexpr double rounding = leastStretch;
    const double steps = std::ceil((1 - rounding) * common * 2 * grid.spacing / thickness);
    return {grid.cells[0] / common * steps, grid.cells[1] / common * steps};
}

/// A picture may have thousands of thin places, so they share one line. Collective.
void warnOfPicture(const Solid& solid, std::vector<ThinPlace> places, const Mesh<2>& mesh,
                   const Log& log)
{
    const int gaps = countFeatures(places, true, mesh);
    const int walls = countFeatures(places, false, mesh);
    if (gaps + walls == 0)
        return;
    keepThinnest(places);
    mesh.ranks().gather(places);
    keepThinnest(places);
    const ThinPlace thinnest = std::ranges::min(places, {}, &ThinPlace::thickness);
    const auto [across, up] = cellsToResolve(thinnest.thickness, mesh.grid());
    log.warn(solid.where,
             fmt::format("the picture '{}' has {} {} too thin for the grid ({} of fluid, which may "
                         "be shut; {} of solid, which may leak). The narrowest is {:.3g} m, or "
                         "{:.2g} of a cell, near ({:.4g} {:.4g}); cells ({:.0f} {:.0f}) would "
                         "resolve {}",
                         solid.name, gaps + walls, gaps + walls == 1 ? "feature" : "features", gaps,
                         walls, thinnest.thickness, thinnest.thickness / mesh.finest().spacing,
                         thinnest.where[0], thinnest.where[1], across, up,
                         gaps + walls == 1 ? "it" : "them"));
}

} // namespace

void warnOfThinFeatures(const Mesh<2>& mesh, const Log& log)
{
    if (!mesh.hasSolids())
        return;
    std::vector<ThinPlace> places = Gauge(mesh).survey();
    for (int number = 0; const Solid& solid : mesh.walls().solids)
    {
        if (ShapeNotes::of(*solid.shape).isPicture)
        {
            const auto own =
                std::partition(places.begin(), places.end(),
                               [&](const ThinPlace& at) { return at.solid != number; });
            warnOfPicture(solid, {own, places.end()}, mesh, log);
            places.erase(own, places.end());
        }
        ++number;
    }
    keepThinnest(places);
    mesh.ranks().gather(places);
    keepThinnest(places);

    constexpr std::size_t mostWarnings = 10;
    for (const ThinPlace& place : std::span(places).first(std::min(places.size(), mostWarnings)))
    {
        const Solid& solid = mesh.walls().solids[place.solid];
        const double refinement = 2 * mesh.finest().spacing / place.thickness;
        log.warn(
            solid.where,
            fmt::format(
                "{} '{}' is too thin for the grid near ({:.4g} {:.4g}): {:.3g} m, or {:.2g} of a "
                "cell. It needs cells of {:.3g} m or less ({:.0f} x {:.0f} cells); on this grid it "
                "may {}",
                place.isGap ? "a gap beside the solid" : "the solid", solid.name, place.where[0],
                place.where[1], place.thickness, place.thickness / mesh.finest().spacing,
                place.thickness / 2, std::ceil(refinement * mesh.grid().cells[0]),
                std::ceil(refinement * mesh.grid().cells[1]),
                place.isGap ? "be shut" : "leak or vanish"));
    }
    if (places.size() > mostWarnings)
        log.warn(mesh.walls().solids[places[mostWarnings].solid].where,
                 fmt::format("{} more solids or gaps are too thin for the grid",
                             places.size() - mostWarnings));
}

} // namespace meniscus
