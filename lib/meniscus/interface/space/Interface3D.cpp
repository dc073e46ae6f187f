#include <meniscus/interface/CourantRate.hpp>
#include <meniscus/interface/Interface.hpp>
#include <meniscus/interface/space/Choice3D.hpp>
#include <meniscus/interface/space/Cycles.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/interface/space/PlaneFluxes.hpp>
#include <meniscus/interface/space/SmallCells.hpp>

#include <fmt/format.h>

namespace meniscus
{
namespace
{

const PlaneFluxes planeFluxes{};

constexpr int orderCount = 6;

std::string choiceAmong(const Dictionary& schemes, std::string_view family,
                        std::string_view fallback, const std::vector<std::string>& offered)
{
    return choiceIn3D(family, schemes.get(Key{family}, fallback), offered);
}

} // namespace

Interface3D::Interface3D(const Mesh<3>& mesh, const Dictionary& schemes,
                         std::string_view defaultInterface, const Cube<3>::PerSide<bool>& isWall,
                         const BasicAdvection<3>::Inflows& inflows)
    : BasicInterface(mesh, planeFluxes, true,
                     {[](const Outflow<3>& plain, const Polyhedron&) { return plain; }}, inflows),
      description_(
          choiceAmong(schemes, InterfaceScheme::family, defaultInterface, {"arc", "plic"})),
      isCurved_(description_ == "arc"), surfaces_(alpha_, band_, isWall)
{
    choiceAmong(schemes, NormalScheme::family, "heights", {"heights"});
    description_ +=
        fmt::format(", by fitted quadrics, cutCellFlux {}",
                    choiceAmong(schemes, CutCellFlux::family, "corrected", {"corrected"}));
}

void Interface3D::guessSurfaces()
{
    surfaces_.followBand([this](const Site3D& site) { return firstSurface(site); });
}

void Interface3D::findPlane(Index cell, Surface& surface) const
{
    // In cells. Its square is below what a sweep must keep alpha's bounds to.
    constexpr double lastStep = 1e-6;
    const Point3D& normal = surface.quadric.normal;
    if (!alpha_.isCut(cell))
    {
        surface.offset = cubeFlatHolding(alpha_[cell], normal).offset;
        return;
    }
    const Quadric plane{surface.quadric.point - surface.sag * normal, normal};
    surface.offset =
        dot(normal, plane.point) +
        cutHolding(alpha_.shapeOf(cell), plane, alpha_[cell] * alpha_.capacity(cell), lastStep)
            .shift;
}

/// Between sweeps a surface is carried, not fitted. That leaves an error of second order, as the
/// planes' own is.
void Interface3D::followSweep(int d, const FaceField<3>& phi)
{
    const Profile::Timer timer = mesh().ranks().time("reconstruction");
    guessSurfaces();
    for (auto& [site, isOwn, surface] : surfaces_.entries())
    {
        if (!isOwn)
            continue;
        Quadric& quadric = surface.quadric;
        const Index next = site.cell + mesh().stride(d);
        const double open = mesh().open(d)[site.cell] + mesh().open(d)[next];
        const double way = fluxToVolume_ * (phi.data(d)[site.cell] + phi.data(d)[next]) / 2;
        if (open == 2)
            quadric.normal = normalised(quadric.gradient(quadric.point - way * Point3D::axis(d)));
        findPlane(site.cell, surface);
        const double shift = surface.offset + surface.sag - dot(quadric.normal, quadric.point);
        quadric.point += shift * quadric.normal;
        surface.travel += shift;
    }
}

void Interface3D::shareWithBand()
{
    surfaces_.share();
    auto entry = surfaces_.entries().begin();
    for (Item& item : band_)
        item.line = (entry++)->surface.flat();
}

/// A round is followed by its reverse, which cancels the error of splitting, and each axis leads in
/// turn.
void Interface3D::sweepRound(const FaceField<3>& phi, BasicPassenger<3>* passenger)
{
    // Polyhedra that the band has left are dropped once they outnumber it.
    constexpr std::size_t keptForEachCell = 2;
    if (mesh().walls().built.size() > keptForEachCell * surfaces_.entries().size())
        mesh().walls().built.clear();
    const auto volumeThrough =
        [rateIn = throughput(phi), deltaT = fluxToVolume_ * mesh().finest().cellVolume](Index cell)
    { return deltaT * rateIn(cell); };
    const std::vector<BasicTransfer<3>> transfers = [&]
    {
        const Profile::Timer timer = mesh().ranks().time("small cells");
        return transfersOfSmallCells(alpha_, band_, surfaces_, densities_, inflows(),
                                     volumeThrough);
    }();
    // After the transfers, which must see the same account in the halo as its owners have.
    for (auto& [site, isOwn, surface] : surfaces_.entries())
        if (isOwn && surface.idleTurns > 0)
            noteFlow(surface, volumeThrough(site.cell) /
                                  std::max(Surfaces::smallCell, alpha_.capacity(site.cell)));
    for (int k = 0; k < 3; ++k)
    {
        const int d = (order_ / 2 + (order_ % 2 == 0 ? k : 2 - k)) % 3;
        {
            const Profile::Timer timer = mesh().ranks().time("advection");
            sweep(d, phi, passenger);
            k < 2 ? followChanges() : endRound(transfers);
        }
        followSweep(d, phi);
        if (k < 2)
            shareWithBand();
    }
    order_ = (order_ + 1) % orderCount;
}

void Interface3D::keep(Archive& archive)
{
    keepFractions(archive);
    archive.keep("alpha.order", order_);
    if (order_ < 0 || order_ >= orderCount)
        archive.refuse("alpha.order");
    surfaces_.keep(archive);
    if (!archive.isLoading())
        return;
    shareWithBand();
    for (Item& item : band_)
        if (item.isOwn)
            surfaces_.at(item.cell)->surface.giveBendTo(item);
}

} // namespace meniscus
