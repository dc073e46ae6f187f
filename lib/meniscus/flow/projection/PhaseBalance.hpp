#pragma once

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/interface/Band.hpp>

namespace meniscus
{

/// The sweeps change a phase's volume by the divergence that is left in the cells where it
/// prevails. A uniform pressure in each phase removes the sum of that, and drives flux only through
/// the faces between the two and through `pressure` sides. This solves for those two pressures
/// exactly, so the volumes do not depend on the tolerance of the solver for the rest.
template <int dim>
class PhaseBalance
{
public:
    PhaseBalance(const BasicDomain<dim>& domain, const BasicFluid<dim>& fluid)
        : domain_(domain), fluid_(fluid)
    {
    }

    /// Mends a flux that has been projected. Collective.
    void balance(const BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                 FaceField<dim>& flux);

private:
    /// The two phases are 0 and 1.
    static constexpr int outside = 2;

    /// A face, with what lies below and above it.
    struct Border
    {
        double* flux;
        /// Zero where the flux is given.
        double conductance;
        int below;
        int above;
        /// Two patches hold the face between them, but only one may count it.
        bool counts;
    };

    void findBorders(const BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                     FaceField<dim>& flux);

    const BasicDomain<dim>& domain_;
    const BasicFluid<dim>& fluid_;
    std::vector<Border> borders_;
};

} // namespace meniscus
