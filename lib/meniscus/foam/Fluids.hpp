#pragma once

#include <meniscus/foam/Meshes.hpp>
#include <meniscus/foam/Solver.hpp>

namespace meniscus::foam
{

struct Phases
{
    Phases(Case& foamCase, const Solver& solver);

    std::array<std::string, 2> names;
    /// The name of the first one's volume fraction.
    std::string alpha;
    std::array<double, 2> densities{};
    std::array<double, 2> viscosities{};
    double sigma = 0;
};

/// The two phases, and gravity.
template <int dim>
struct Fluids : Phases
{
    Fluids(Case& foamCase, const Solver& solver, const MeshOf<dim>& mesh);

    /// The entries from `phases` to `g`.
    std::string text() const;
    /// The pressure less p_rgh, over the density.
    double potentialAt(const Vector<dim>& x) const { return dot(gravity, x) + potentialAtOrigin; }

    Vector<dim> gravity;
    double potentialAtOrigin = 0;
    /// What openfoam.org adds to p_rgh.
    double referencePressure = 0;
};

} // namespace meniscus::foam
