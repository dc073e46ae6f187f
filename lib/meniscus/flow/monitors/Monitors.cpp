#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/flow/monitors/Balances.hpp>
#include <meniscus/flow/monitors/OpenSides.hpp>
#include <meniscus/flow/monitors/SolidForces.hpp>

namespace meniscus
{
namespace
{

class Saturation final : public Part
{
public:
    Saturation(Simulation& run, const Domain& domain) : fluidVolume_(domain.fluidVolume())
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

} // namespace

void Domain::addMonitors(Simulation& run) const
{
    if (const auto* flow = run.find<IncompressibleFlow>())
    {
        run.add<SolidForces>(*flow, *run.find<Fluid>());
        run.add<OpenSides<2>>(*this, *flow);
    }
    if (run.outputs().interface != nullptr)
        run.add<Saturation>(*this);
    if (const auto* flow = run.find<IncompressibleFlow>())
        run.add<Balances>(*this, *flow, *run.find<Fluid>());
    recordCells(run, mesh());
}

} // namespace meniscus
