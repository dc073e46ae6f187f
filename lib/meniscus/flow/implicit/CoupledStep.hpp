#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/Mixture.hpp>
#include <meniscus/flow/implicit/Chatter.hpp>
#include <meniscus/flow/implicit/Stiffness.hpp>
#include <meniscus/flow/implicit/StokesRows.hpp>
#include <meniscus/flow/implicit/SystemSolver.hpp>

namespace meniscus
{

/// Finds the velocity, the pressure and the curvature at the end of a step together:
///
///     (rho / dt + A) u + grad p + sigma B^T (kappa + dt J B u) = rho u0 / dt,    div u = 0.
///
/// A is the viscous operator, B u the rate at which the interface's elements gain volume, and J
/// their Stiffness.
class CoupledStep
{
public:
    CoupledStep(TwoPhases& phases, Mixture& mixture, IncompressibleFlow& flow, SystemSolver& solver,
                Chatter& chatter);

    /// Solves for the open step, and changes nothing. Collective, as the others are.
    void solve();
    /// The flux that was found.
    const FaceField<2>& flux() const { return flux_; }
    /// The farthest that it would move an element, in cells.
    double longestMove() const;
    /// Makes the solution the flow's, and moves the phases with it.
    void accept(bool isStalled);

private:
    void findJumps(const Menisci& menisci, std::span<const Slide> slides,
                   const Stiffness& stiffness);
    Stiffness stiffnessOf(const Menisci& menisci, std::span<const Slide> slides) const;
    CoupledSystem assemble(const Menisci& menisci, const Stiffness& stiffness);
    void addWeightAtOpenings(const Menisci& menisci, std::map<long, Row>& rows) const;
    void findFlux();
    void findMoves(const Menisci& menisci, const Stiffness& stiffness);
    void setPressure(const Menisci& menisci);
    void setVelocity();
    void review(bool isStalled);

    TwoPhases& phases_;
    const Mesh<2>& mesh_;
    Mixture& mixture_;
    IncompressibleFlow& flow_;
    SystemSolver& solver_;
    Chatter& chatter_;
    Unknowns unknowns_;
    StokesRows stokes_;

    /// StokesRows::Inputs::unit.
    double unit_ = 1;
    std::optional<Menisci> menisci_;
    std::vector<double> solution_;
    FaceField<2> flux_;
    /// For each element: its displacement in cells, and its jump at the end of the step.
    std::vector<double> moves_;
    std::vector<double> jumps_;
    BandValues cellJumps_;
};

} // namespace meniscus
