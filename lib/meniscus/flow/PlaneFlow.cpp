#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/flow/boundaries/BlindPores.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/fv/NarrowGap.hpp>

namespace meniscus
{

IncompressibleFlow::IncompressibleFlow(Simulation& run, const Domain& domain, const Fluid& fluid,
                                       const Clock& clock)
    : BasicIncompressibleFlow(run, domain, fluid, clock)
{
    InitialRegions regions(run.dictionary(), domain);
    const auto* adaptation = run.find<Adaptation<2>>();
    do
        regions.setVelocity(U, fluid.densities);
    while (adaptation != nullptr && adaptation->refineForStart());
    shutBlindPores(domain, U, run.log());
    setFlux();
    findGaps();
}

void IncompressibleFlow::followMesh()
{
    BasicIncompressibleFlow::followMesh();
    findGaps();
}

void IncompressibleFlow::findGaps()
{
    const Mesh<2>& mesh = U.mesh();
    gaps_.clear();
    for (const WallCell& cut : mesh.walls().cells)
        if (mesh.layout().depthInHalo(cut.cell) == 0 && isInNarrowGap(mesh, cut.cell))
            gaps_.emplace_back(cut.cell, widestAround(mesh, cut.cell));
}

} // namespace meniscus
