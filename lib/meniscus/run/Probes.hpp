#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/run/Outputs.hpp>
#include <meniscus/run/Part.hpp>

namespace meniscus
{

/// Reads `probes`, and adds the fields' values at those points to the history.
class Probes final : public Part, public MeshFollower
{
public:
    Probes(const Dictionary& probes, const Communicator& ranks, Outputs& outputs);

    void measure(Measures& measures) override;
    void followMesh() override;

private:
    struct Reading
    {
        std::function<Sampler()> find;
        Sampler sampler;
        const double* values;
        double constant;
        bool isFraction;
    };

    template <int dim>
    void addProbe(const Mesh<dim>& mesh, const std::string& name, const Value& value,
                  Outputs& outputs);

    Communicator ranks_;
    std::vector<Reading> readings_;
};

} // namespace meniscus
