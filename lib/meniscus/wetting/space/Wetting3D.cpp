#include <meniscus/core/Registry.hpp>
#include <meniscus/geometry/space/QuadricFit.hpp>
#include <meniscus/interface/space/Choice3D.hpp>
#include <meniscus/interface/space/Roughness.hpp>
#include <meniscus/interface/space/SurfaceBlend.hpp>
#include <meniscus/mesh/WallPolygons.hpp>
#include <meniscus/wetting/WallModels.hpp>
#include <meniscus/wetting/space/SmoothedCurvature3D.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

constexpr std::string_view smoothedModel = "Brackbill";

void refuseFlatModel(const Value& choice)
{
    choiceIn3D(WettingModel::family, choice, {"arc", std::string(smoothedModel)});
}

/// The chord along which a plane crosses a polygon.
std::optional<std::pair<Point3D, Point3D>> chordOf(std::span<const Point3D> corners,
                                                   const Flat<3>& flat)
{
    std::vector<Point3D> ends;
    const Point3D* before = &corners.back();
    for (const Point3D& corner : corners)
    {
        if (const double from = flat.level(*before), to = flat.level(corner);
            (from < 0) != (to < 0))
            ends.push_back(*before + from / (from - to) * (corner - *before));
        before = &corner;
    }
    return ends.size() >= 2 ? std::optional(std::pair(ends[0], ends[1])) : std::nullopt;
}

/// The surface that stands for a cell's contact line, and its plane. One that has no form is
/// replaced by its neighbours'; with none of those, it is a trace in a hollow, and has no line.
std::optional<std::pair<Quadric, Flat<3>>> shapeAtWall(const Interface3D& interface,
                                                       const Surfaces::Entry& entry)
{
    if (formlessnessOf(entry.surface) < 0.5)
        return std::pair(entry.surface.quadric, entry.surface.flat());
    const SurfaceBlend blend(interface.surfaces(), entry.site,
                             interface.mesh().walls().centroidOf(entry.site.cell));
    if (blend.trust < 1)
        return std::nullopt;
    const Quadric& quadric = blend.quadric;
    return std::pair(quadric, Flat<3>{quadric.normal, dot(quadric.normal, quadric.point)});
}

} // namespace

Wetting3D::Wetting3D(const Mesh<3>& mesh, const Dictionary& schemes,
                     const std::vector<std::optional<Dictionary>>& walls, WallVelocity wallVelocity,
                     const Log& log)
    : mesh_(mesh), solids_(mesh), wallVelocity_(std::move(wallVelocity))
{
    const Value caseWide = schemes.get(wallWettingKey, "arc");
    refuseFlatModel(caseWide);
    model_ = caseWide.text();
    interfaceScheme_ = select<WettingModel>(caseWide).interfaceScheme;
    if (model_ == smoothedModel)
        smoothed_ = std::make_unique<SmoothedCurvature3D>(mesh);
    for (const std::optional<Dictionary>& wall : walls)
    {
        std::optional<WallLaw3D>& law = laws_.emplace_back();
        if (!wall)
            continue;
        if (const std::optional<Value> own = wall->find(wallWettingKey);
            own && own->text() != model_)
        {
            refuseFlatModel(*own);
            own->fail(fmt::format("is {}, but in 3-D all walls have the model of 'schemes', {}",
                                  own->text(), model_));
        }
        law.emplace(AngleLaw::read(*wall, contactAngleKey, mesh.finest().spacing, log), mesh.grid(),
                    int(laws_.size()) - 1);
    }
}

Wetting3D::~Wetting3D() = default;

std::optional<double> Wetting3D::constantAngleOf(int wall) const
{
    const std::optional<WallLaw3D>& law = laws_[wall];
    return law ? law->constant() : std::nullopt;
}

void Wetting3D::setFluids(const std::array<double, 2>& viscosities, double sigma)
{
    fluids_ = {sigma > 0 ? std::ranges::max(viscosities) / sigma : 0,
               viscosities[0] >= viscosities[1]};
}

void Wetting3D::curve(Interface3D& interface)
{
    if (!smoothed_)
        return;
    smoothed_->curve(interface.alpha(), interface.band(),
                     [&](int wall, Index cell, const Point3D& x) -> std::optional<double>
                     {
                         const std::optional<WallLaw3D>& law = laws_[wall];
                         if (!law)
                             return std::nullopt;
                         if (const Surfaces::Entry* entry = interface.surfaces().at(cell))
                             if (const WallMemory* memory = entry->surface.memoryOf(wall))
                                 return memory->angle;
                         const auto [low, high] = law->atRest(
                             mesh_.centre(cell) + mesh_.finest().spacing * x, clock_.time);
                         return (low + high) / 2;
                     });
}

auto Wetting3D::crossingsOf(const Interface3D& interface) const -> std::vector<Crossing>
{
    std::vector<Crossing> crossings;
    for (const Surfaces::Entry& entry : interface.surfaces().entries())
    {
        const Surface& surface = entry.surface;
        const Index cell = entry.site.cell;
        if (!entry.isOwn || surface.walls[0].wall < 0 ||
            !interface.isProper(*interface.band().at(cell)))
            continue;
        const auto shape = shapeAtWall(interface, entry);
        if (!shape)
            continue;
        auto [quadric, flat] = *shape;
        // A full cell's plane lies on its face, which must count as crossing.
        flat.offset -= interface.alpha().isMixed(cell) ? 0 : BasicVolumeFraction<3>::wisp;
        const std::vector<WallPolygon> polygons = wallPolygonsOf(mesh_, cell);
        for (const WallMemory& memory : surface.walls)
        {
            Point3D middle;
            Point3D normal;
            double length = 0;
            for (const WallPolygon& polygon : polygons)
                if (const auto chord =
                        polygon.wall == memory.wall ? chordOf(polygon.corners, flat) : std::nullopt)
                {
                    const double piece = polygon.share * norm(chord->second - chord->first);
                    middle += piece / 2 * (chord->first + chord->second);
                    normal += piece * polygon.normal;
                    length += piece;
                }
            if (!(norm(normal) > 0))
                continue;
            middle = middle / length;
            normal = normalised(normal);
            const Descent descent(quadric, {normal, dot(normal, middle)}, memory.angle);
            // The plane is not quite the surface.
            const Point3D gradient = quadric.gradient(middle);
            if (const double slope = dot(gradient, descent.outward);
                std::abs(quadric.level(middle)) < slope / 2)
                middle += -quadric.level(middle) / slope * descent.outward;
            crossings.push_back(
                {cell, memory.wall, middle, length, memory.angle, memory.speed,
                 std::sin(memory.angle) * normal - std::cos(memory.angle) * descent.outward});
        }
    }
    return crossings;
}

} // namespace meniscus
