#include <meniscus/flow/Space.hpp>
#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/flow/input/MeshReading.hpp>
#include <meniscus/fv/fvc.hpp>

namespace meniscus
{

template <int dim>
Space<dim>::Space(Simulation& run) : mesh_(readMesh<dim>(run, 200, "wall"))
{
    volume_ = integral(0 * fvc::fluidShare(*mesh_) + 1);
}

template <int dim>
void Space<dim>::addMonitors(Simulation& run) const
{
    recordCells(run, *mesh_);
}

template <int dim>
void Space<dim>::describe(const Log& log) const
{
    log.note(descriptionOf(*mesh_));
}

int dimensionsOf(const Simulation& run)
{
    const std::vector<Value> cells = run.dictionary().section("mesh")[Key{"cells"}].list();
    return cells.size() == 3 && cells[2].number() != 0 ? 3 : 2;
}

template class Space<2>;
template class Space<3>;

} // namespace meniscus
