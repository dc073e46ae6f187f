#pragma once

#include <meniscus/mesh/Demand.hpp>
#include <meniscus/run/Simulation.hpp>

namespace meniscus
{

/// The entry `mesh.adapt`.
template <int dim>
struct AdaptSettings
{
    /// Sets the grid's `levels`.
    AdaptSettings(const Dictionary& adapt, Grid<dim>& grid, const Log& log);

    double tolerance;
    /// Of the regions.
    Demand<dim> demand;
};

/// With `adapt`, adds the column `cells`. It must be the last, so that the history of a single
/// level can go on.
template <int dim>
void recordCells(Simulation& run, const Mesh<dim>& mesh)
{
    if (run.dictionary().section("mesh").isSection("adapt"))
        run.record("cells", [&mesh] { return mesh.cellCount(); });
}

/// Decides when and how a mesh of several levels changes. The finest follows the interface, and the
/// others the velocity's error.
template <int dim>
class Adaptation final : public Part
{
public:
    Adaptation(Simulation& run, Mesh<dim>& mesh, double tolerance);

    /// Before the first step: refines where the velocity asks for it. False if it does nowhere.
    bool refineForStart() const;
    /// Makes all cells the finest, as an implicit step needs them.
    void refineEverywhere() const;

    void keepMesh(Archive& archive) override;
    void prepareStep() override;
    void keep(Archive& archive) override;

private:
    struct Findings;

    /// Calls `visit(coordinates, coarseness)` for the own cells that
    /// hold interface, or that the other phase may flow into.
    template <class Visit>
    void forEachAtInterface(const Visit& visit) const;
    bool nearsEdge() const;
    void followVelocity(Findings& findings) const;
    Findings survey() const;
    void regrid(const Demand<dim>& demand) const;

    Simulation& run_;
    Mesh<dim>& mesh_;
    double tolerance_;
    /// How far the fastest fluid has come since the last survey, in the finest cells, and in how
    /// many steps.
    double travel_ = 0;
    long stepsSinceSurvey_ = 0;
    /// The step before which nothing is coarsened.
    long holdsUntil_ = 0;
};

} // namespace meniscus
