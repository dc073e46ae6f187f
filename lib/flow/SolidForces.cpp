#include <meniscus/flow/SolidForces.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{

SolidForces::SolidForces(Simulation& run, const IncompressibleFlow& flow, const Fluid& fluid)
    : flow_(flow), fluid_(fluid), wetting_(run.outputs().wetting)
{
    const Mesh<2>& mesh = flow.U.mesh();
    for (const Solid& solid : mesh.walls().solids)
        for (const char* suffix : {".Fx", ".Fy"})
            run.outputs().columns.push_back(solid.name + suffix);
    for (const auto& wall : flow.U.solidStencil().walls())
        wallPressures_.emplace_back(mesh, wall.segment->cell, wall.segment->middle(),
                                    Sampler::Anchor::centre);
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
        const double push = wallPressures_[w](flow_.pressure().data()) * segment.length() *
                            mesh.weight(segment.cell, segment.middle()) * mesh.faceArea();
        add(segment.wall, stencil.meanAround(fluid_.mu, segment.cell, true) * mesh.faceArea() /
                                  mesh.spacing() * drag -
                              push * segment.normal);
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
