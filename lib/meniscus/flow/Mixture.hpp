#pragma once

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/flow/TwoPhases.hpp>
#include <meniscus/interface/BandValues.hpp>

namespace meniscus
{

constexpr Key sigmaKey{"sigma", "the surface tension", "kg/s^2"};

class VaryingTension;

/// Two phases as one fluid, with surface tension and buoyancy as forces on their interface.
class Mixture final : public Fluid, public MeshFollower
{
public:
    Mixture(Simulation& run, TwoPhases& phases);
    ~Mixture() override;

    /// Call when the phases have moved.
    void update();

    /// The same, with a surface tension that varies: cell values, of which those at the interface
    /// count. Its gradient along the interface is Marangoni's force. Call it before the first step
    /// too.
    template <FieldLike T>
    void update(const T& surfaceTension)
    {
        tension() = surfaceTension;
        update();
    }

    /// The jump in the solved pressure that would hold a cell's interface at rest.
    const BandValues& jumps() const { return jumps_; }
    /// Makes `force` that of other jumps, until the next update. Collective.
    void forceBy(const BandValues& jumps);

    double pressureTolerance() const override;
    double longestUndampedStep() const override { return undamped_.deltaT; }
    void shiftPressure(CellValues<2>& p) const override;
    void limitByMotion(double rate, StepLimit& limit) const override;
    void followMesh() override;
    void describe(const Log& log) const override;
    void limitStep(StepLimit& limit) const override;
    void keep(Archive& archive) override;

private:
    ScalarField<2>& tension();
    void findLimits(double largestSigma);
    void updateJumps();
    void addForceAtOpenings();

    const TwoPhases& phases_;
    const Mesh<2>& mesh_;
    BandValues jumps_;
    std::array<std::vector<Index>, 2> forcedFaces_;
    /// For each of the interface's last changes, that times the jump in its cell.
    std::vector<std::pair<Index, double>> shifts_;
    /// On steps that apply the forces at once, and on those that viscosity damps. The second is
    /// the first where it would gain too little.
    StepLimit undamped_;
    StepLimit damped_;
    double pinnedStep_ = 0;
    std::unique_ptr<VaryingTension> varying_;
};

} // namespace meniscus
