#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/flow/input/InputWarnings.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

#include <fmt/core.h>

#include <numbers>

namespace meniscus
{
namespace
{

void warnOfUnseenSolids(const Mesh<3>& mesh, const Log& log)
{
    const std::vector<Solid>& solids = mesh.walls().solids;
    std::vector<double> areas(solids.size());
    for (const WallFacet& facet : mesh.walls().segments)
        areas[facet.wall - Walls3D::firstSolid] += facet.isOwn ? facet.area : 0;
    mesh.ranks().sumEach(areas);
    for (std::size_t k = 0; k < solids.size(); ++k)
        if (areas[k] == 0)
            log.warn(solids[k].where,
                     fmt::format("the solid '{}' makes no wall: it lies outside the mesh or within "
                                 "another solid, or is thinner than a cell; is it given in metres?",
                                 solids[k].name));
}

void warnOfRegions(const Domain3D& domain, const Dictionary& dictionary, bool hasTwoPhases,
                   const Log& log)
{
    const Mesh<3>& mesh = domain.mesh();
    BasicInitialRegions<3> regions(dictionary, domain);
    const std::vector<double> volumes = regions.roughVolumes();
    // A mirror shows only a half of what it cuts.
    double images = 1;
    for (int d = 0; d < 3; ++d)
        images *=
            domain.side(sideOf(d, false)).isMirror || domain.side(sideOf(d, true)).isMirror ? 2 : 1;
    const bool isSlab = std::ranges::min(mesh.grid().cells) < fewestCellsAcross;
    for (int region = 1; region <= regions.count(); ++region)
    {
        const Dictionary& entry = regions.entryOf(region);
        const double across = std::cbrt(6 / std::numbers::pi * images * volumes[region]);
        if (volumes[region] == 0)
            log.warn(
                entry.where(),
                fmt::format("the region '{}' holds no fluid: it lies outside the mesh, within a "
                            "solid or under a later region, or is smaller than a cell; is it "
                            "given in metres?",
                            entry.name()));
        else if (hasTwoPhases && !isSlab && across < fewestCellsAcross)
            log.warn(
                entry.where(),
                fmt::format("the region '{}' holds as much as a drop of {:.2g} cells across; it "
                            "needs {:g}",
                            entry.name(), across, fewestCellsAcross));
    }
}

void warnOfRadians(const Domain3D& domain, const Wetting3D& wetting, const Log& log)
{
    for (int wall = 0; wall < std::ssize(domain.walls()); ++wall)
        if (const std::optional<double> angle = wetting.constantAngleOf(wall);
            domain.walls()[wall] && angle && *angle / degree <= std::numbers::pi)
            log.warn(
                (*domain.walls()[wall])[Key{"contactAngle"}].where(),
                fmt::format("'contactAngle' is {:g} degrees; if that is in radians, write {:.4g}",
                            *angle / degree, *angle / degree / degree));
}

} // namespace

void Domain3D::warnOfInput(const Simulation& run) const
{
    const Wetting3D* wetting = run.outputs().wetting3D;
    warnOfUnseenSolids(mesh(), run.log());
    // Another solver may mean something else by `initial`.
    if (wetting != nullptr || run.find<IncompressibleFlow3D>() != nullptr)
        warnOfRegions(*this, run.dictionary(), wetting != nullptr, run.log());
    if (wetting != nullptr)
        warnOfRadians(*this, *wetting, run.log());
}

} // namespace meniscus
