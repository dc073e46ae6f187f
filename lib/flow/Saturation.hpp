#pragma once

#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

/// Adds the first phase's share of the fluid to the history. Add it after TwoPhases.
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

} // namespace meniscus
