#pragma once

#include <meniscus/flow/Simulation.hpp>

namespace meniscus
{

/// Reads `probes`, and adds the fields' values at those points to the history.
class Probes final : public Part
{
public:
    /// Add it after the parts whose fields it reports.
    explicit Probes(Simulation& run);

    void measure(Measures& measures) override;

private:
    struct Reading
    {
        Sampler sampler;
        const double* values;
        double constant;
        bool isFraction;
    };

    Communicator ranks_;
    std::vector<Reading> readings_;
};

} // namespace meniscus
