#include <meniscus/wetting/lines/LineFinder.hpp>
#include <meniscus/wetting/lines/SolidCorners.hpp>
#include <meniscus/wetting/lines/WallWalk.hpp>

#include <cassert>

namespace meniscus
{

LineFinder::LineFinder(const Mesh<2>& mesh, const WallModels& walls, const LineHistory& history,
                       const WettingContext& context)
    : MeshFollower(mesh), mesh_(mesh), walls_(walls), history_(history), context_(context),
      watch_(mesh, walls.isWall)
{
}

WallCover LineFinder::coverBy(const VolumeFraction& alpha) const
{
    return {alpha, walls_.isWall,
            [this](const WallSegment& segment)
            {
                const Point centre = mesh_.wrappedCentre(segment.cell);
                return walls_.walls[segment.wall].law->limits(
                    {centre + mesh_.finest().spacing * segment.middle(), context_.clock.time});
            }};
}

/// Before it is solved for. A flat wedge's two ends are several cells apart, and must agree on it.
double LineFinder::likelyAngle(const ContactLine& line) const
{
    const WallModels::Wall& wall = walls_.walls[line.wall];
    if (wall.law->isConstant())
        return wall.angle;
    if (const ContactLine* old = history_.predecessorOf(line, Heights::reach))
        return std::min(old->angle, AngleLaw::largest);
    const auto [low, high] =
        wall.law->limits({mesh_.grid().centre(line.cell) + mesh_.finest().spacing * line.point,
                          context_.clock.time});
    return (low + high) / 2;
}

/// Of the two segments at a line, it is found from the one that holds its wedge.
void LineFinder::findByCover(const WallCover& cover, const WallSegment& segment,
                             const Found& found) const
{
    if (segment.length() < WallCover::shortestSegment)
        return;
    const bool isWet = cover.isWet(segment);
    for (const int way : {-1, 1})
    {
        const WallSegment* other = cover.neighbour(segment, way);
        if (other == nullptr || cover.isWet(*other) == isWet)
            continue;
        const double angle =
            (walls_.walls[segment.wall].angle + walls_.walls[other->wall].angle) / 2;
        if (walls_.modelOf(segment.wall).tracksFirstPhase(angle) == isWet &&
            cover.bordersTwoBodies(segment))
            found({segment.wall, mesh_.layout().coordinates(segment.cell), segment.middle(),
                   segment.normal, (isWet ? way : -way) * segment.tangent()});
    }
}

void LineFinder::findAtPhasesEnd(const VolumeFraction& alpha, const WallSegment& segment,
                                 const Found& found) const
{
    const WallModels::Wall& wall = walls_.walls[segment.wall];
    const WettingModel& model = walls_.modelOf(segment.wall);
    for (const bool tracksFirst : {true, false})
    {
        const WallWalk walk(alpha, walls_.isWall, tracksFirst, leastShare_);
        if (!walk.holds(segment) ||
            (wall.law->isConstant() && model.tracksFirstPhase(wall.angle) != tracksFirst))
            continue;
        for (const int way : {-1, 1})
        {
            const bool ends = walk.endsAt(segment, way);
            if (!ends && !alpha.isMixed(segment.cell))
                continue;
            ContactLine rough{segment.wall, mesh_.layout().coordinates(segment.cell),
                              segment.middle(), segment.normal,
                              (tracksFirst ? way : -way) * segment.tangent()};
            const double angle = likelyAngle(rough);
            const bool breaksFilm =
                tracksFirst == (angle <= 90 * degree) && walk.breaksFilm(segment, angle);
            if (model.tracksFirstPhase(angle) == tracksFirst &&
                (breaksFilm ? walk.neighbour(segment, -way) != nullptr : ends))
                found(rough);
        }
    }
}

ContactLine LineFinder::fit(ContactSite site, const ContactLine& rough, bool endsStep) const
{
    assert(walls_.isWall[rough.wall] && site.segment.isOwn);
    const WettingModel& model = walls_.modelOf(rough.wall);
    site.wallAngles = walls_.angles;
    ContactLine before;
    if (const ContactLine* old = history_.predecessorOf(rough))
    {
        before = *old;
        before.point = rough.point - displacement(mesh_.grid(), *old, rough);
        site.previous = &before;
        site.gapBehind = history_.gapBehind(*old);
    }
    const std::optional<Corner> corner =
        model.knowsCorners()
            ? cornerNear(mesh_, site.segment, site.previous != nullptr ? before.point : rough.point)
            : std::nullopt;
    return LineSolver(site, rough.dryward, model, *walls_.walls[rough.wall].law, context_, endsStep)
        .solve(corner);
}

void LineFinder::find(const VolumeFraction& alpha, const Heights& heights, bool endsStep,
                      std::vector<ContactLine>& lines) const
{
    lines.clear();
    const WallCover cover = coverBy(alpha);
    const WallSegment* segment = nullptr;
    const Found found = [&](const ContactLine& rough) {
        lines.push_back(fit({alpha, heights, *segment, nullptr}, rough, endsStep));
    };
    watch_.forEachActive(alpha,
                         [&](std::span<const WallSegment> segments)
                         {
                             for (const WallSegment& own : segments)
                             {
                                 if (!walls_.isWall[own.wall] ||
                                     own.length() < WallWalk::shortestSegment)
                                     continue;
                                 segment = &own;
                                 if (walls_.modelOf(own.wall).breaksFilms())
                                     findByCover(cover, own, found);
                                 else
                                     findAtPhasesEnd(alpha, own, found);
                             }
                         });
    mesh_.ranks().gather(lines);
    std::ranges::sort(lines, {},
                      [](const ContactLine& line)
                      { return std::tuple(line.wall, line.cell, line.dryward.components); });
}

} // namespace meniscus
