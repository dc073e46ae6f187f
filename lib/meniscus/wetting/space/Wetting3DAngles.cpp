// The part of Wetting3D that finds each surface's nearest point of a contact line.

#include <meniscus/geometry/space/QuadricFit.hpp>

#include <meniscus/wetting/space/Wetting3D.hpp>

#include <boost/container/small_vector.hpp>

namespace meniscus
{
namespace
{

/// In cells along the interface. A line's say fades to nothing here, where a cell has whole
/// neighbours on both sides.
constexpr double lineReach = 1.8;
/// Of the angle's equation at the line, beside points' weights of about 1.
constexpr double angleWeight = 1.5;
/// A film is thinner than its phase's wedge is this far from the tip, and than half a cell. The
/// other phase then counts as touching the wall, and drives it out.
constexpr double tipLength = 0.25;
constexpr double thickestFilm = 0.5;
/// In cells. A line that lies this deep within another wall is none.
constexpr double buriedDepth = 0.75;
/// Each takes the error of the point down by about the wall's curvature, in cells.
constexpr int searchSteps = 3;

/// A side or a solid, as one cell sees it.
struct NearWall
{
    int number;
    /// Null for a side.
    SampledWalls* solids;
    /// The cell's centre, for a solid; and else the side.
    Point3D centre;
    Flat<3> side;

    double distance(const Point3D& x) const
    {
        return solids != nullptr ? solids->at(number, centre + x).distance : side.level(x);
    }

    /// With the fluid outside. Its normal is zero if there is none.
    Flat<3> planeNear(const Point3D& x) const
    {
        if (solids == nullptr)
            return side;
        const auto [height, normal] = solids->at(number, centre + x);
        return {normal, dot(normal, x) - height};
    }
};

using NearWalls = boost::container::small_vector<NearWall, 4>;

/// From 1 for a surface that reaches the wall, to 0 for one that passes it by more than a film.
double attachmentOf(const Quadric& surface, const Descent& descent, const NearWall& wall,
                    double angle, double roughness)
{
    constexpr int samples = 4;
    constexpr double lookAhead = lineReach + tipLength;
    // In radians. A surface that grazes the next bump is turned away by the line that it makes
    // there. Over a narrower range of slopes, it would attach and let go in turn.
    constexpr double grazingSlope = 0.15;
    const double wedge = descent.slope < 90 * degree ? angle : 180 * degree - angle;
    const double film =
        wedge < std::atan(thickestFilm / tipLength) ? tipLength * std::tan(wedge) : thickestFilm;
    double apart = wall.distance(surface.point) / film;
    for (int k = 1; k <= samples && apart > 0; ++k)
    {
        // A bend towards the wall does not count, since the wall's pull would make one.
        const Point3D way = lookAhead * k / samples * descent.down;
        const double rise = -dot(way, surface.bend * way) / 2;
        const double gap = wall.distance(
            surface.point + way + (rise * std::cos(descent.slope) > 0 ? rise : 0) * surface.normal);
        const double margin = roughness * grazingSlope * lookAhead * k / samples;
        apart = std::min(apart, (gap + margin) / (std::max(film, margin) + margin));
    }
    return 1 - smoothStep(apart);
}

/// A side that one phase wets completely pins the other's line in the corner. The fits of the two
/// walls alone would leave it a little on that side. So just before it, the wall's angle opens
/// until the interface lies along the side.
double heldBackFrom(const NearWall& side, std::optional<double> itsAngle, const Point3D& foot,
                    const Point3D& wallNormal, double angle)
{
    // In cells. The fits place a line no more finely.
    constexpr double openingLength = 0.6;
    if (!itsAngle || std::sin(*itsAngle) > std::sin(AngleLaw::smallest / 2))
        return angle;
    const double share = std::clamp(1 - side.distance(foot) / openingLength, 0.0, 1.0);
    const double cosine = std::clamp(dot(wallNormal, side.side.normal), -1.0, 1.0);
    return std::lerp(angle,
                     *itsAngle > 90 * degree ? std::max(angle, std::acos(-cosine))
                                             : std::min(angle, std::acos(cosine)),
                     share);
}

} // namespace

class Wetting3D::Finder
{
public:
    Finder(Wetting3D& wetting, const Surfaces& surfaces)
        : wetting_(wetting), mesh_(wetting.mesh_), surfaces_(surfaces)
    {
    }

    struct Found
    {
        WallMemory memory;
        Flat<3> plane;
    };

    /// The walls that have a say in a cell, the strongest first.
    auto linesOf(const Surfaces::Entry& entry) const
    {
        boost::container::small_vector<Found, 4> lines;
        const NearWalls walls = wallsNear(entry.site);
        for (const NearWall& wall : walls)
            if (const std::optional<Found> line = lineOn(wall, walls, entry))
                lines.push_back(*line);
        std::ranges::stable_sort(lines, std::greater(),
                                 [](const Found& line) { return line.memory.weight; });
        return lines;
    }

private:
    NearWalls wallsNear(const Site3D& site) const
    {
        NearWalls walls;
        if (!site.isNearWall)
            return walls;
        const Coordinates<3> at = mesh_.layout().coordinates(site.cell);
        for (int side = 0; side < Cube<3>::sides; ++side)
        {
            const int d = directionOf(side);
            const double height =
                (outwardSign(side) < 0 ? at[d] : mesh_.grid().cells[d] - 1 - at[d]) + 0.5;
            if (wetting_.isWall(side) && height < lineReach + 0.5)
                walls.push_back(
                    {side, nullptr, {}, {-outwardSign(side) * Point3D::axis(d), -height}});
        }
        const auto addSolidsOf = [&](Index cell, const Coordinates<3>& steps)
        {
            if (const WallCell3D* cut = mesh_.walls().at(cell))
                for (const WallFacet& facet : mesh_.walls().segmentsOf(*cut))
                    if (std::ranges::count(walls, facet.wall, &NearWall::number) == 0)
                    {
                        // Across a periodic seam, the solid stands where that cell does.
                        const Coordinates<3> home =
                            mesh_.layout().wrapped(mesh_.layout().coordinates(cell));
                        const auto centre = [&](int d) { return home[d] - steps[d] + 0.5; };
                        walls.push_back(
                            {facet.wall, &wetting_.solids_, {centre(0), centre(1), centre(2)}, {}});
                    }
        };
        if (mesh_.isNearSolid(site.cell))
        {
            addSolidsOf(site.cell, {});
            surfaces_.forEachCellAround(site, addSolidsOf);
        }
        return walls;
    }

    /// What the line did in the last step, from the cells round it as they count.
    struct Past
    {
        std::optional<double> angle;
        double meanSpeed = 0;
        double travel = 0;
    };

    Past pastOf(int wall, const Surfaces::Entry& entry) const
    {
        const Surface& own = entry.surface;
        double total = 0;
        WallMemory mean;
        double travel = 0;
        const auto add = [&](const Surface& surface, double nearness)
        {
            // Not zero, so that a line within small cells has a past too.
            constexpr double leastWeight = 1e-9;
            if (const WallMemory* memory = surface.memoryOf(wall))
            {
                const double weight = nearness * (surface.weight + leastWeight) * memory->weight;
                total += weight;
                mean.angle += weight * memory->angle;
                mean.meanSpeed += weight * memory->meanSpeed;
                travel += weight * surface.travel;
            }
        };
        add(own, 1);
        surfaces_.forEachAround(
            entry.site, [&](const Neighbour& near)
            { add(near.surface, near.nearness(own.quadric.point, own.quadric.normal)); });
        if (!(total > 0))
            return {};
        // A mean angle would spread along the line, and let it creep.
        const WallMemory* memory = own.memoryOf(wall);
        return {memory != nullptr ? memory->angle : mean.angle / total, mean.meanSpeed / total,
                travel / total};
    }

    /// From 1 to 0 for a surface that comes down to the wall the other way than its neighbours do.
    /// At a low angle it could meet the wall so too, and the line would hold it there.
    double agreementOf(const Surfaces::Entry& entry, const Descent& descent) const
    {
        // The sine of the neighbours' slope against the wall, well within any wedge that is
        // resolved.
        constexpr double opposedSlope = 0.2;
        const Quadric& own = entry.surface.quadric;
        double total = 0;
        double slope = 0;
        surfaces_.forEachAround(entry.site,
                                [&](const Neighbour& near)
                                {
                                    const double weight =
                                        near.surface.weight * near.nearness(own.point, own.normal);
                                    total += weight;
                                    slope += weight * dot(near.normal(), descent.outward);
                                });
        return slope < 0 ? 1 - smoothStep(-slope / total / opposedSlope) : 1;
    }

    std::optional<Found> lineOn(const NearWall& wall, const NearWalls& all,
                                const Surfaces::Entry& entry) const
    {
        const Quadric& surface = entry.surface.quadric;
        const std::optional<WallLaw3D>& law = wetting_.laws_[wall.number];
        Flat<3> plane = wall.planeNear(surface.point);
        if (!law || plane.level(surface.point) > lineReach || plane.normal == Point3D{})
            return std::nullopt;

        const Past past = pastOf(wall.number, entry);
        // A sphere has this angle at the wall.
        const auto asItStands = [&]
        {
            const Descent free(surface, plane, 90 * degree);
            return std::acos(std::clamp(
                std::cos(free.slope) - free.curvature * plane.level(surface.point), -1.0, 1.0));
        };
        const double before =
            std::clamp(law->constant().value_or(past.angle.value_or(asItStands())),
                       AngleLaw::smallest, AngleLaw::largest);
        for (int step = 1; step < searchSteps && wall.solids != nullptr; ++step)
            if (const Flat<3> next = wall.planeNear(Descent(surface, plane, before).foot);
                next.normal != Point3D{})
                plane = next;

        const Descent descent(surface, plane, before);
        double weight = std::pow(std::max(0.0, 1 - square(descent.chord / lineReach)), 3);
        for (const NearWall& other : all)
            if (&other != &wall && weight > 0)
                weight *= 1 - smoothStep(-other.distance(descent.foot) / buriedDepth);
        if (weight > 0)
            weight *= attachmentOf(surface, descent, wall, before, entry.surface.roughness);
        if (weight > 0)
            weight *= agreementOf(entry, descent);
        if (!(weight > 0))
            return std::nullopt;

        const Clock& clock = wetting_.clock_;
        const double spacing = mesh_.finest().spacing;
        const Point3D x = mesh_.centre(entry.site.cell) + spacing * descent.foot;
        const double toSpeed = clock.deltaT > 0 ? spacing / clock.deltaT / std::sin(before) : 0;
        WallMemory memory{wall.number, law->constant().value_or(0), 0, weight,
                          toSpeed * past.travel};
        if (!law->constant())
        {
            const double dragged = dot(
                wetting_.wallVelocity_(wall.number, x, plane.normal, clock.time), descent.outward);
            std::tie(memory.angle, memory.meanSpeed) = law->follow(
                {x, before, past.travel - (toSpeed > 0 ? dragged / toSpeed : 0), past.meanSpeed},
                clock, wetting_.fluids_);
        }
        for (const NearWall& other : all)
            if (&other != &wall && other.solids == nullptr)
                memory.angle = heldBackFrom(other, wetting_.constantAngleOf(other.number),
                                            descent.foot, plane.normal, memory.angle);
        return Found{memory, plane};
    }

    Wetting3D& wetting_;
    const Mesh<3>& mesh_;
    const Surfaces& surfaces_;
};

std::vector<WallAngle> Wetting3D::findAngles(Interface3D& interface)
{
    const std::span<Surfaces::Entry> entries = interface.surfaces().entries();
    // For each cell of the band: several times what its lines need at once.
    constexpr std::size_t keptNodes = 100;
    solids_.trim(keptNodes * entries.size());
    const Finder finder(*this, interface.surfaces());
    std::vector<WallAngle> angles;
    std::vector<WallMemory> memories;
    for (std::size_t k = 0; k < entries.size(); ++k)
        if (entries[k].isOwn)
            for (const auto& [memory, plane] : finder.linesOf(entries[k]))
            {
                angles.push_back({k, plane, memory.angle, angleWeight * memory.weight});
                memories.push_back(memory);
            }

    for (Surfaces::Entry& entry : entries)
    {
        entry.surface.walls = {};
        entry.surface.travel = 0;
    }
    bool isStiff = false;
    for (std::size_t k = 0, slot = 0; k < angles.size(); ++k)
    {
        slot = k > 0 && angles[k - 1].entry == angles[k].entry ? slot + 1 : 0;
        if (auto& walls = entries[angles[k].entry].surface.walls; slot < walls.size())
            walls[slot] = memories[k];
        isStiff = isStiff || !constantAngleOf(memories[k].wall);
    }
    hasStiffLines_ = mesh_.ranks().any(isStiff);
    return angles;
}

} // namespace meniscus
