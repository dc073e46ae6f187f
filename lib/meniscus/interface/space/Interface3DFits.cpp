// The part of Interface3D that finds the surfaces and their curvatures.

#include <meniscus/geometry/space/QuadricFit.hpp>
#include <meniscus/interface/space/Cycles.hpp>
#include <meniscus/interface/space/ForceCurvature.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/interface/space/Roughness.hpp>
#include <meniscus/interface/space/Specks3D.hpp>
#include <meniscus/interface/space/SurfaceBlend.hpp>

namespace meniscus
{
namespace
{

/// For the force, a cell's own point counts this much more than a neighbour's. A fit through it has
/// a curvature that rises with the cell's volume and falls with each neighbour's, so no ripple can
/// grow. The surface itself is the even fit, which a misplaced point cannot curl.
constexpr double ownWeight = 30;
/// The share of its old surface that a cell on a contact line keeps. There the normal moves the
/// point that it is fitted at, and whole steps would overshoot. On a rough wall they would do so
/// wherever the line has any say.
constexpr double keptAtLine = 0.6;
/// The pull that turns the surface of an unresolved cell into a plane.
constexpr double planeWeight = 0.5;

/// Nothing puts a passive cell's point back in place, so it must not bend its neighbours' fits.
double sayOf(const Surface& surface)
{
    const double inBulk = smoothStep((surface.weight - Surface::passiveWeight) /
                                     (Surface::decisiveWeight - Surface::passiveWeight));
    return (inBulk + (1 - inBulk) * surface.onLine()) * (1 - doubtIn(surface));
}

/// Minus the gradient of alpha over the block, mirror images included, with Youngs's weights.
Point3D descentOf(const BasicVolumeFraction<3>& alpha, const Site3D& site)
{
    Point3D descent;
    for (std::size_t k = 0; k < Cube<3>::block.size(); ++k)
        if ((site.reached >> k & 1) != 0)
        {
            const Coordinates<3>& steps = Cube<3>::block[k];
            const Index other = site.cell + alpha.mesh().layout().shift(steps);
            const Point3D way{double(steps[0]), double(steps[1]), double(steps[2])};
            descent += (alpha[site.cell] - alpha[other]) * alpha.capacity(other) /
                       (1 << int(dot(way, way))) * way;
        }
    return descent;
}

/// Calls `visit(outward normal, open share, fall of alpha)` for each face of a cell.
template <class Visit>
void forEachFace(const BasicVolumeFraction<3>& alpha, Index cell, const Visit& visit)
{
    const Mesh<3>& mesh = alpha.mesh();
    for (int d = 0; d < 3; ++d)
        for (const int way : {-1, 1})
        {
            const Index other = cell + way * mesh.stride(d);
            if (const double open = mesh.open(d)[std::max(cell, other)]; open > 0)
                visit(way * Point3D::axis(d), open, alpha[cell] - alpha[other]);
        }
}

/// A cell with next to none of a phase may hold a wisp, whose place means nothing. Beside a cell
/// that is full of that phase, it is the interface itself.
double trustIn(const BasicVolumeFraction<3>& alpha, Index cell)
{
    constexpr double trustedShare = 0.01;
    constexpr double gentlestStep = 0.9;
    const double byShare = std::min(alpha[cell], 1 - alpha[cell]) / trustedShare;
    if (byShare >= 1)
        return 1;
    double step = 0;
    forEachFace(alpha, cell,
                [&](const Point3D&, double open, double fall)
                { step = std::max(step, open * std::abs(fall)); });
    return std::max(byShare, smoothStep((step - gentlestStep) / (1 - gentlestStep)));
}

/// From 0 where one phase is only a thin tongue or film, whose shape the cells cannot tell, to 1
/// where both fill a part of the block.
double bodyAround(const Surfaces& surfaces, const Site3D& site)
{
    // The tip of a wedge of 20 degrees has from a third of this on.
    constexpr double leastShare = 0.08;
    const double first = surfaces.firstShareAround(site);
    return smoothStep(std::min(first, 1 - first) / leastShare);
}

/// Points tell no inside from outside. After a merger, a surface may be left facing the wrong way.
bool facesBackwards(const BasicVolumeFraction<3>& alpha, Index cell, const Point3D& normal)
{
    Point3D descent;
    forEachFace(alpha, cell,
                [&](const Point3D& outward, double open, double fall)
                { descent += open * fall * outward; });
    // A cosine. In a cut cell the descent is too rough to judge a right angle by.
    constexpr double backwards = -0.2;
    return dot(descent, normal) < backwards * norm(descent);
}

Quadric planeAcross(const Point3D& descent, const Point3D& x)
{
    return norm(descent) > 0 ? Quadric{x, normalised(descent)} : Quadric{x};
}

} // namespace

Surface Interface3D::firstSurface(const Site3D& site) const
{
    const Point3D middle = mesh().walls().centroidOf(site.cell);
    const SurfaceBlend blend(surfaces_, site, middle);
    if (blend.parts.empty())
        return {.quadric = planeAcross(descentOf(alpha_, site), middle), .isNew = true};
    return {.quadric = blend.quadric, .travel = blend.travel, .isNew = true};
}

void Interface3D::holdIn(const Site3D& site, Surface& surface) const
{
    // In cells. The next pass starts from this one's result.
    constexpr double lastStep = 1e-3;
    const Index cell = site.cell;
    Quadric& quadric = surface.quadric;
    if (surface.weight > 0 && facesBackwards(alpha_, cell, quadric.normal))
        quadric = planeAcross(descentOf(alpha_, site), quadric.point);
    Point3D middle;
    if (alpha_.isMixed(cell))
    {
        const QuadricCut found = cutHolding(
            alpha_.shapeOf(cell), isCurved_ ? quadric : Quadric{quadric.point, quadric.normal},
            alpha_[cell] * alpha_.capacity(cell), lastStep);
        surface.area = found.area;
        surface.travel += found.shift;
        quadric.point += found.shift * quadric.normal;
        middle = found.middle;
    }
    else
    {
        // A full cell is in the band for its faces against empty ones.
        surface.area = 0;
        forEachFace(alpha_, cell,
                    [&](const Point3D& outward, double open, double fall)
                    {
                        const double area = fall > 1 - 2 * BasicVolumeFraction<3>::trace ? open : 0;
                        surface.area += area;
                        middle += area / 2 * outward;
                    });
        middle = surface.area > 0 ? middle / surface.area : middle;
        quadric.point = middle;
    }
    quadric = Quadric::near(middle, 0, quadric.gradient(middle), quadric.bend, sharpestQuadric);
    surface.trustedArea = surface.area * trustIn(alpha_, cell);
    surface.weight = site.isSmall ? 0 : surface.trustedArea * bodyAround(surfaces_, site);
}

void Interface3D::hold()
{
    for (auto& [site, isOwn, surface] : surfaces_.entries())
        if (isOwn)
            holdIn(site, surface);
    surfaces_.share();
    for (auto& [site, isOwn, surface] : surfaces_.entries())
        if (isOwn && site.isNearWall)
        {
            double& roughness = surface.roughness = surface.wallRoughness;
            if (roughness < 1 && mesh().hasSolids())
                roughness = std::max(roughness, roughnessOfLinesAround(surfaces_, site));
            if (roughness < 1)
                roughness = std::max(roughness, thinnessAround(surfaces_, site, surface));
        }
}

void Interface3D::fit(std::span<const WallAngle> angles)
{
    // The contact lines have just said which cells they govern.
    surfaces_.share();
    const std::span<Surfaces::Entry> entries = surfaces_.entries();
    std::vector<std::pair<Quadric, double>> fitted(entries.size());
    auto angle = angles.begin();
    for (std::size_t k = 0; k < entries.size(); ++k)
    {
        if (!entries[k].isOwn)
            continue;
        Surface& surface = entries[k].surface;
        const Quadric& own = surface.quadric;
        QuadricFit fit(own);
        fit.addPoint(own.point, surface.weight);
        auto& [next, support] = fitted[k];
        surfaces_.forEachAround(entries[k].site,
                                [&, &support = support](const Neighbour& near)
                                {
                                    const double weight =
                                        near.surface.weight * near.nearness(own.point, own.normal);
                                    support += weight;
                                    if (weight > 0)
                                        fit.addPoint(near.point(), weight * sayOf(near.surface));
                                });
        const double resolved =
            smoothStep(support / Surface::leastSupport) * (1 - formlessnessOf(surface));
        for (; angle != angles.end() && angle->entry == k; ++angle)
            fit.addAngle(angle->wall, angle->angle, resolved * angle->weight);
        if (resolved < 1)
            fit.addPlane(planeAcross(descentOf(alpha_, entries[k].site), {}).normal,
                         planeWeight * (1 - resolved));
        const auto [quadric, curvature, position] =
            fit.solve(sharpestQuadric, ownWeight * surface.weight);

        const double kept =
            std::lerp(1.0, keptAtLine * std::max(surface.walls[0].weight, surface.roughness),
                      pliancyOf(surface));
        next = {own.point, normalised((1 - kept) * quadric.normal + kept * own.normal),
                (1 - kept) * quadric.bend + kept * own.bend};
        if (entries[k].site.isNearWall)
            noteTurn(surface, next.normal);
        surface.fitted = position;
        surface.curvature = std::clamp(curvature, -sharpestCurvature, sharpestCurvature);
    }
    for (std::size_t k = 0; k < entries.size(); ++k)
        if (Surface& surface = entries[k].surface; entries[k].isOwn)
            std::tie(surface.quadric, surface.support) = fitted[k];
    curveSpecks(mesh(), surfaces_, angles, inflows());
}

void Interface3D::finishFits()
{
    for (auto& [site, isOwn, surface] : surfaces_.entries())
        if (isOwn)
        {
            findPlane(site.cell, surface);
            surface.sag = dot(surface.quadric.normal, surface.quadric.point) - surface.offset;
        }
    shareWithBand();
    blendForceCurvatures(alpha_, surfaces_);
    auto entry = surfaces_.entries().begin();
    for (Item& item : band_)
        if (const Surface& surface = (entry++)->surface; item.isOwn)
            surface.giveBendTo(item);
}

} // namespace meniscus
