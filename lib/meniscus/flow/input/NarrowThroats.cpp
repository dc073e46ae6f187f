// A throat is a short way across the fluid from wall to wall, with a passage on either hand that is
// no narrower. So the corner where two walls meet is none, however sharp.

#include <meniscus/cut/CellCutter.hpp>
#include <meniscus/flow/input/InputWarnings.hpp>
#include <meniscus/flow/input/ShapeSurvey.hpp>

#include <fmt/core.h>

#include <set>

namespace meniscus
{
namespace
{

/// Widths that differ by a smaller share count as equal.
constexpr double slack = 1e-3;
/// A throat that is this close to enough cells is no slip, and not worth a finer grid.
constexpr double nearlyEnough = 0.95;
/// The cosine of 60 degrees. Neighbours along one wall look past each other by more.
constexpr double leastFacing = 0.5;
/// Walls that face each other as squarely as this are what warnOfThinFeatures looks for.
constexpr double squareFacing = 0.9;

struct WallPoint
{
    Point x;
    Point normal;
    int wall;
};

struct Gap
{
    WallPoint from;
    WallPoint to;
    /// Then `to` is the image of `from`.
    bool isToMirror = false;

    double width() const { return norm(to.x - from.x); }
    double facing() const
    {
        return std::min(dot(from.normal, to.x - from.x), dot(to.normal, from.x - to.x)) / width();
    }
    /// Narrowest first, in an order that does not depend on the partition.
    auto order() const
    {
        return std::tuple(width(), from.wall, to.wall, from.x.components, to.x.components);
    }
};

class ThroatFinder
{
public:
    explicit ThroatFinder(const Domain& domain)
        : domain_(domain), mesh_(domain.mesh()), extent_(mesh_.grid().canvas().extent),
          survey_(domain, stackOf(mesh_.walls().solids)),
          leastWidth_(nearlyEnough * fewestCellsAcross * mesh_.finest().spacing)
    {
    }

    /// The narrowest throat beside each solid that has one, in order. The same on all ranks.
    std::vector<Gap> throats()
    {
        std::vector<WallPoint> own;
        for (int wall = firstSolidWall; const Solid& solid : mesh_.walls().solids)
        {
            for (const RimPoint& point : rimOf(*solid.shape, mesh_))
                if (survey_.layerAt(point.outside) == 0)
                    own.push_back({point.x, point.normal, wall});
            ++wall;
        }
        sortIntoBins(own);
        std::vector<Gap> gaps;
        for (const WallPoint& point : own)
            addGapsFrom(point, gaps);
        dropSolidsWithThinGaps(gaps);
        keepNarrowestThroats(gaps);
        mesh_.ranks().gather(gaps);
        keepNarrowestThroats(gaps);
        return gaps;
    }

private:
    Coordinates<2> binOf(const Point& x) const
    {
        const Point at = (x - extent_.min) / leastWidth_;
        return {int(std::floor(at[0])), int(std::floor(at[1]))};
    }

    /// The points of all ranks, and their images beyond periodic sides.
    void sortIntoBins(std::vector<WallPoint> points)
    {
        mesh_.ranks().gather(points);
        for (const int d : {0, 1})
            for (std::size_t i = 0, count = points.size(); mesh_.grid().periodic[d] && i < count;
                 ++i)
                for (const double way : {-1, 1})
                {
                    WallPoint image = points[i];
                    image.x[d] += way * (extent_.max[d] - extent_.min[d]);
                    points.push_back(image);
                }
        for (const WallPoint& point : points)
            bins_[binOf(point.x)].push_back(point);
    }

    void addGapsFrom(const WallPoint& point, std::vector<Gap>& gaps) const
    {
        const auto isNarrow = [this](const Gap& gap)
        { return gap.width() < leastWidth_ && gap.facing() > leastFacing; };
        std::optional<Gap> nearest;
        const auto [i, j] = binOf(point.x);
        for (int k = 0; k < 9; ++k)
            if (const auto bin = bins_.find({i + k % 3 - 1, j + k / 3 - 1}); bin != bins_.end())
                for (const WallPoint& other : bin->second)
                    if (const Gap gap{point, other};
                        isNarrow(gap) && (!nearest || gap.order() < nearest->order()))
                        nearest = gap;
        if (nearest)
            gaps.push_back(*nearest);

        for (int side = 0; side < 4; ++side)
        {
            const int d = directionOf(side);
            const Boundary& boundary = domain_.side(side);
            const double edge = outwardSign(side) > 0 ? extent_.max[d] : extent_.min[d];
            WallPoint opposite{point.x, -outwardSign(side) * Point::axis(d), side};
            opposite.x[d] = boundary.isMirror ? 2 * edge - point.x[d] : edge;
            if ((boundary.isWall || boundary.isMirror) && isNarrow({point, opposite}))
                gaps.push_back({point, opposite, boundary.isMirror});
        }
    }

    /// A gap under one cell has had its own warning, which asks for a finer grid already.
    void dropSolidsWithThinGaps(std::vector<Gap>& gaps) const
    {
        std::vector<double> isThin(domain_.walls().size());
        for (const Gap& gap : gaps)
            if (gap.width() < (1 - slack) * (gap.isToMirror ? 2 : 1) * mesh_.finest().spacing &&
                gap.facing() > squareFacing)
                isThin[gap.from.wall] = 1;
        mesh_.ranks().maxEach(isThin);
        std::erase_if(gaps, [&](const Gap& gap) { return isThin[gap.from.wall] > 0; });
    }

    /// Beyond an open side there is fluid too.
    bool isFluid(const Point& x)
    {
        const std::optional<int> side = survey_.sideBefore(x);
        return side ? !domain_.side(*side).isWall : survey_.layerAt(x) == 0;
    }

    /// Whether the fluid through `x` is as long as `across`, in that direction.
    bool hasRoom(const Point& x, const Point& across)
    {
        const auto holds = [this](const Point& y) { return isFluid(y); };
        return isFluid(x) &&
               survey_.reach({x, x + across}, holds) + survey_.reach({x, x - across}, holds) >
                   1 - slack;
    }

    bool isThroat(const Gap& gap)
    {
        const Point across = gap.to.x - gap.from.x;
        const Point middle = gap.from.x + across / 2;
        const Point along = mesh_.finest().spacing * leftOf(normalised(across));
        return hasRoom(middle + along, across) && hasRoom(middle - along, across) &&
               hasRoom(middle, across);
    }

    void keepNarrowestThroats(std::vector<Gap>& gaps)
    {
        std::ranges::sort(gaps, {}, &Gap::order);
        std::set<int> walls;
        std::vector<Gap> throats;
        for (const Gap& gap : gaps)
            if (!walls.contains(gap.from.wall) && isThroat(gap))
            {
                walls.insert(gap.from.wall);
                throats.push_back(gap);
            }
        gaps = std::move(throats);
    }

    const Domain& domain_;
    const Mesh<2>& mesh_;
    Rectangle extent_;
    ShapeSurvey survey_;
    double leastWidth_;
    std::map<Coordinates<2>, std::vector<WallPoint>> bins_;
};

} // namespace

void warnOfNarrowThroats(const Domain& domain, const Log& log)
{
    const Mesh<2>& mesh = domain.mesh();
    const std::vector<Gap> throats = ThroatFinder(domain).throats();
    if (throats.empty())
        return;

    const Gap& gap = throats.front();
    const std::string other = mesh.walls().nameOf(gap.to.wall);
    const std::string place = gap.to.wall == gap.from.wall ? "between its own walls"
                              : gap.isToMirror ? fmt::format("about the side '{}'", other)
                              : gap.to.wall < firstSolidWall
                                  ? fmt::format("against the side '{}'", other)
                                  : fmt::format("against 'solids.{}'", other);
    const auto more = std::ranges::count_if(
        throats, [&](const Gap& next)
        { return next.from.wall != gap.from.wall && next.from.wall != gap.to.wall; });
    const Solid& solid = mesh.walls().solids[gap.from.wall - firstSolidWall];
    const Point middle = (gap.from.x + gap.to.x) / 2;
    const double cells = gap.width() / mesh.finest().spacing;
    log.warn(
        solid.where,
        fmt::format("'solids.{}' leaves a throat {} near ({:.4g} {:.4g}) that is only {:.2g} "
                    "cells across ({:.3g} m); {}{}",
                    solid.name, place, middle[0], middle[1], cells, gap.width(),
                    adviceToResolve(cells, mesh.grid()),
                    more > 0 ? fmt::format(". Other solids with such throats: {}", more) : ""));
}

} // namespace meniscus
