#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/flow/monitors/Balances.hpp>
#include <meniscus/flow/monitors/OpenSides.hpp>
#include <meniscus/flow/monitors/SolidForces.hpp>
#include <meniscus/flow/monitors/SolidForces3D.hpp>

namespace meniscus
{
namespace
{

class Saturation final : public Part
{
public:
    Saturation(Simulation& run, double fluidVolume) : fluidVolume_(fluidVolume)
    {
        run.outputs().columns.emplace_back("saturation");
    }

    void measure(Measures& measures) override
    {
        measures.more.push_back(measures.volume / fluidVolume_);
    }

private:
    double fluidVolume_;
};

template <class Flow, class Forces, int dim>
void addMonitorsOf(const BasicDomain<dim>& domain, Simulation& run)
{
    const auto* flow = run.find<Flow>();
    const auto* fluid = run.find<BasicFluid<dim>>();
    if (flow != nullptr)
    {
        run.add<Forces>(*flow, *fluid);
        run.add<OpenSides<dim>>(domain, *flow);
    }
    if (run.outputs().interfaceOf<dim>() != nullptr)
        run.add<Saturation>(domain.fluidVolume());
    if (flow != nullptr)
        run.add<BasicBalances<dim>>(domain, *flow, *fluid);
    recordCells(run, domain.mesh());
}

} // namespace

void Domain::addMonitors(Simulation& run) const
{
    addMonitorsOf<IncompressibleFlow, SolidForces>(*this, run);
}

void Domain3D::addMonitors(Simulation& run) const
{
    addMonitorsOf<IncompressibleFlow3D, SolidForces3D>(*this, run);
}

} // namespace meniscus
