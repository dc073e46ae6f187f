#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/boundaries/BlindPores.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/fv/NarrowGap.hpp>

namespace meniscus
{

IncompressibleFlow::IncompressibleFlow(Simulation& run, const Domain& domain, const Fluid& fluid,
                                       const Clock& clock)
    : BasicIncompressibleFlow(run, domain, fluid, clock)
{
    InitialRegions(run.dictionary(), domain).setVelocity(U, fluid.densities);
    shutBlindPores(domain, U, run.log());
    setFlux();

    const Mesh<2>& mesh = domain.mesh();
    for (const WallCell& cut : mesh.walls().cells)
        if (mesh.layout().depthInHalo(cut.cell) == 0 && isInNarrowGap(mesh, cut.cell))
            gaps_.emplace_back(cut.cell, widestAround(mesh, cut.cell));
}

} // namespace meniscus
