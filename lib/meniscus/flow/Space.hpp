#pragma once

#include <meniscus/run/Simulation.hpp>

namespace meniscus
{

/// A mesh of `dim` dimensions for a solver without phases or momentum. It reads `mesh`, which sides
/// of `boundaries` are periodic or an axis, and the shapes of `solids`.
template <int dim>
class Space final : public Part
{
public:
    explicit Space(Simulation& run);

    const Mesh<dim>& mesh() const { return *mesh_; }

    void addMonitors(Simulation& run) const override;
    void describe(const Log& log) const override;
    void measure(Measures& measures) override { measures.volume = volume_; }

private:
    std::unique_ptr<Mesh<dim>> mesh_;
    double volume_ = 0;
};

/// 2 or 3, by the case's `mesh.cells`.
int dimensionsOf(const Simulation& run);

} // namespace meniscus
