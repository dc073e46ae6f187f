#include <meniscus/flow/MomentumEquation.hpp>
#include <meniscus/flow/fluids/Momentum.hpp>

namespace meniscus
{

template <int dim>
BasicMomentumEquation<dim>::BasicMomentumEquation(Simulation& run, Phases& phases,
                                                  const BasicMixture<dim>& mixture,
                                                  BasicIncompressibleFlow<dim>& flow)
    : phases_(phases), mixture_(mixture), flow_(flow),
      momentum_(run.add<BasicMomentum<dim>>(phases.alpha(), mixture, flow))
{
}

template <int dim>
void BasicMomentumEquation<dim>::step()
{
    step(0);
}

template <int dim>
CellValues<dim, dim> BasicMomentumEquation<dim>::convection()
{
    return static_cast<BasicMomentum<dim>&>(momentum_).convection();
}

template <int dim>
void BasicMomentumEquation<dim>::finish(const CellValues<dim, dim>& convection)
{
    flow_.DUDt = fvc::ddt(flow_.U) + convection;
    flow_.project();
    phases_.advect(flow_.phi(), static_cast<BasicMomentum<dim>&>(momentum_).passenger());
}

template class BasicMomentumEquation<2>;
template class BasicMomentumEquation<3>;

} // namespace meniscus
