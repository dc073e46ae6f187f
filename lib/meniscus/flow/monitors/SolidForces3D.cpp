#include <meniscus/flow/monitors/SolidForces3D.hpp>
#include <meniscus/interface/space/Areas3D.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

namespace meniscus
{

SolidForces3D::SolidForces3D(Simulation& run, const IncompressibleFlow3D& flow,
                             const BasicFluid<3>& fluid)
    : flow_(flow), fluid_(fluid), interface_(run.outputs().interface3D),
      wetting_(run.outputs().wetting3D)
{
    for (const Solid& solid : flow.U.mesh().walls().solids)
        for (const char* suffix : {".Fx", ".Fy", ".Fz"})
            run.outputs().columns.push_back(solid.name + suffix);
}

/// From the cell's own, by its slope through the open faces. A mixed cell's pressure is the mean of
/// its two phases', and no slope can be taken across the jump.
double SolidForces3D::pressureOn(const WallFacet& facet) const
{
    const Mesh<3>& mesh = flow_.U.mesh();
    const Index cell = facet.cell;
    const double* p = flow_.pressure().data();
    const double spacing = mesh.finest().spacing;
    const auto isAlike = [&](Index other)
    {
        constexpr double samePhase = 1e-9;
        return interface_ == nullptr ||
               (!interface_->alpha().isMixed(cell, samePhase) &&
                std::abs(interface_->alpha()[other] - interface_->alpha()[cell]) < samePhase);
    };
    double pressure = p[cell];
    for (int d = 0; d < 3; ++d)
    {
        const Index s = mesh.stride(d);
        const double lower = isAlike(cell - s) ? mesh.open(d)[cell] : 0;
        const double upper = isAlike(cell + s) ? mesh.open(d)[cell + s] : 0;
        pressure += facet.centre[d] *
                    (lower + upper > 0
                         ? (lower * (p[cell] - p[cell - s]) + upper * (p[cell + s] - p[cell])) /
                               (lower + upper)
                         : fluid_.rho.at(0, cell) * spacing * fluid_.potentialGravity[d]);
    }
    if (const auto* item = interface_ != nullptr ? interface_->band().at(cell) : nullptr;
        item != nullptr && item->bend)
        pressure += fluid_.sigma * item->bend->curvature / spacing *
                    (wettedShare(*interface_, cell, facet.wall) - interface_->alpha()[cell]);
    return pressure;
}

void SolidForces3D::measure(Measures& measures)
{
    const SolvedField<3, 3>& U = flow_.U;
    const Mesh<3>& mesh = U.mesh();
    if (!mesh.hasSolids())
        return;
    const std::size_t count = 3 * mesh.walls().solids.size();
    measures.more.resize(measures.more.size() + count);
    const std::span<double> forces = std::span(measures.more).last(count);
    const auto add = [&](int wall, const Point3D& force)
    {
        for (int d = 0; d < 3; ++d)
            forces[3 * (wall - Walls3D::firstSolid) + d] += force[d];
    };
    const Metric metric = mesh.finest();
    const SolidStencil<3>& stencil = U.solidStencil();
    for (const auto& wall : stencil.walls())
    {
        const WallFacet& facet = *wall.segment;
        const Point3D drag{-stencil.gain(wall, U, 0), -stencil.gain(wall, U, 1),
                           -stencil.gain(wall, U, 2)};
        add(facet.wall, stencil.meanAround(fluid_.mu, facet.cell, true) * metric.spacing * drag -
                            metric.faceArea * facet.area * pressureOn(facet) * facet.normal);
    }
    if (wetting_ != nullptr)
        for (const Wetting3D::Crossing& line : wetting_->crossingsOf(*interface_))
            if (line.wall >= Walls3D::firstSolid)
                add(line.wall, fluid_.sigma * metric.spacing * line.length * line.departure);
    mesh.ranks().sumEach(forces);
}

} // namespace meniscus
