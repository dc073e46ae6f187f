#include <meniscus/flow/monitors/SolidForces.hpp>
#include <meniscus/interface/Areas.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{

SolidForces::SolidForces(Simulation& run, const IncompressibleFlow& flow, const Fluid& fluid)
    : MeshFollower(flow.U.mesh()), flow_(flow), fluid_(fluid), interface_(run.outputs().interface),
      wetting_(run.outputs().wetting)
{
    const Mesh<2>& mesh = flow.U.mesh();
    for (const Solid& solid : mesh.walls().solids)
        for (const char* suffix : {".Fx", ".Fy"})
            run.outputs().columns.push_back(solid.name + suffix);
    findSamplers();
}

void SolidForces::findSamplers()
{
    wallPressures_.clear();
    for (const auto& wall : flow_.U.solidStencil().walls())
        wallPressures_.emplace_back(flow_.U.mesh(), wall.segment->cell, wall.segment->middle(),
                                    Sampler::Anchor::centre);
}

Point SolidForces::wettedPart(const WallSegment& segment) const
{
    // A line's own point is exact, and its pull must close the force of the pressure.
    constexpr double abreast = 0.25;
    const Mesh<2>& mesh = flow_.U.mesh();
    for (const ContactLine& line : wetting_->lines())
    {
        const Point x =
            (wetting_->positionOf(line) - mesh.centre(segment.cell)) / mesh.finest().spacing;
        const double share = segment.shareNearest(x);
        if (line.wall != segment.wall || segment.distanceTo(x) > abreast)
            continue;
        const Point end = share > 0 && share < 1 ? x : segment.at(share);
        const bool startsWet = cross(line.wallNormal, line.dryward) < 0;
        return leftOf(startsWet ? end - segment.from : segment.to - end);
    }
    return wettedShare(*interface_, segment) * segment.length() * segment.normal;
}

Point SolidForces::push(const WallSegment& segment, const Sampler& sampler) const
{
    // Samples whose alpha is this near to the cell's all lie in its phase.
    constexpr double samePhase = 1e-9;
    const Mesh<2>& mesh = flow_.U.mesh();
    const Index cell = segment.cell;
    const double* p = flow_.pressure().data();
    const double area = mesh.weight(cell, segment.middle()) * mesh.metricAt(cell).faceArea;
    const Point whole = segment.length() * segment.normal;
    if (interface_ == nullptr)
        return -area * sampler(p) * whole;
    const VolumeFraction& alpha = interface_->alpha();
    if (!alpha.isMixed(cell) && std::abs(sampler(alpha.field.data()) - alpha[cell]) < samePhase)
        return -area * sampler(p) * whole;

    // No curve can be fitted across the jump. A cell's pressure is the mean of its two phases'.
    const double own = p[cell] + fluid_.rho.at(0, cell) * mesh.metricAt(cell).spacing *
                                     dot(fluid_.potentialGravity, segment.middle());
    const InterfaceCell* item = interface_->band().at(cell);
    if (item == nullptr || !item->bend)
        return -area * own * whole;
    const double jump = fluid_.sigma * item->bend->curvature / mesh.finest().spacing;
    return -area * ((own - jump * alpha[cell]) * whole + jump * wettedPart(segment));
}

void SolidForces::measure(Measures& measures)
{
    const SolvedField<2, 2>& U = flow_.U;
    const Mesh<2>& mesh = U.mesh();
    if (!mesh.hasSolids())
        return;
    const std::size_t count = 2 * mesh.walls().solids.size();
    measures.more.resize(measures.more.size() + count);
    const std::span<double> forces = std::span(measures.more).last(count);
    const auto add = [&](int wall, const Point& force)
    {
        // Round an axis, radial forces cancel.
        for (int d = mesh.isAxisymmetric() ? 1 : 0; d < 2; ++d)
            forces[2 * (wall - firstSolidWall) + d] += force[d];
    };

    const SolidStencil<2>& stencil = U.solidStencil();
    for (std::size_t w = 0; w < wallPressures_.size(); ++w)
    {
        const auto& wall = stencil.walls()[w];
        const WallSegment& segment = *wall.segment;
        const Point drag{-stencil.gain(wall, U, 0), -stencil.gain(wall, U, 1)};
        const Metric metric = mesh.metricAt(segment.cell);
        add(segment.wall, stencil.meanAround(fluid_.mu, segment.cell, true) * metric.faceArea /
                                  metric.spacing * drag +
                              push(segment, wallPressures_[w]));
    }
    mesh.ranks().sumEach(forces);
    if (wetting_ != nullptr)
        for (const ContactLine& line : wetting_->lines())
            if (line.wall >= firstSolidWall)
                add(line.wall, fluid_.sigma *
                                   (mesh.isAxisymmetric()
                                        ? 2 * std::numbers::pi * wetting_->positionOf(line)[0]
                                        : 1) *
                                   line.departure());
}

} // namespace meniscus
