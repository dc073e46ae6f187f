#pragma once

#include <meniscus/flow/Fluid.hpp>
#include <meniscus/flow/TwoPhases.hpp>
#include <meniscus/interface/BandValues.hpp>

namespace meniscus
{

constexpr Key sigmaKey{"sigma", "the surface tension", "kg/s^2"};

class VaryingTension;

/// Two phases as one fluid, with surface tension and buoyancy as forces on their interface.
template <int dim>
class BasicMixture : public BasicFluid<dim>, public MeshFollower
{
public:
    using Fluid = BasicFluid<dim>;
    using Fluid::cellMu, Fluid::force, Fluid::mu, Fluid::rho, Fluid::specificVolume;
    using Fluid::densities, Fluid::sigma, Fluid::viscosities;
    using Fluid::drivingGravity, Fluid::potentialGravity;

    /// Call when the phases have moved.
    void update();
    /// The same, but faster, if nothing else has changed since the last update than what one
    /// advection has moved.
    void followAdvection();

    /// The jump in the solved pressure that would hold a cell's interface at rest.
    const BasicBandValues<dim>& jumps() const { return jumps_; }
    /// Makes `force` that of other jumps, until the next update. Collective.
    void forceBy(const BasicBandValues<dim>& jumps);

    double pressureTolerance() const override;
    double longestUndampedStep() const override { return undamped_.deltaT; }
    void shiftPressure(CellValues<dim>& p) const override;
    void limitByMotion(double rate, StepLimit& limit) const override;
    void followMesh() override;
    void describe(const Log& log) const override;
    void limitStep(StepLimit& limit) const override;
    void keep(Archive& archive) override;

protected:
    using ForcedFaces = std::array<std::vector<Index>, dim>;

    /// The kind of contact line that allows the shortest step, of those that there are.
    enum class Lines : char
    {
        /// Pinned, or following a dynamic law.
        stiff,
        other,
        /// In the plane, if the model of every wall is `arc`. There need be no line.
        arcs
    };

    /// A derived class then calls `update`.
    BasicMixture(Simulation& run, const BasicDomain<dim>& domain, const BasicTwoPhases<dim>& phases,
                 const BasicInterface<dim>& interface);

    const Mesh<dim>& mesh_;

private:
    /// These three are for a tension that varies.
    virtual double tensionAt(const BasicInterfaceCell<dim>& /*item*/) const { return sigma; }
    virtual std::optional<double> largestTension() const { return std::nullopt; }
    virtual void addTangentialForce(ForcedFaces& /*faces*/) {}
    /// May amend the force on faces that have one.
    virtual void shiftForce(const BasicBandValues<dim>& /*jumps*/) {}
    virtual Lines stiffestLines() const = 0;

    void findLimits(double largestSigma);
    template <class Assign>
    void mixProperties(const Assign& assign);
    void updateJumps();
    void addForceAtOpenings();

    const BasicDomain<dim>& domain_;
    const BasicInterface<dim>& interface_;
    double initialVolume_;
    BasicBandValues<dim> jumps_;
    ForcedFaces forcedFaces_;
    /// Work space.
    std::vector<Index> stirred_;
    /// For each of the interface's last changes, that times the jump in its cell.
    std::vector<std::pair<Index, double>> shifts_;
    /// On steps that apply the forces at once, if damped ones gain enough to be taken at all.
    StepLimit undamped_;
    /// On any step, for each kind of `Lines`.
    std::array<StepLimit, 3> longest_;
};

/// The same in the plane, where the tension may vary.
class Mixture final : public BasicMixture<2>
{
public:
    Mixture(Simulation& run, TwoPhases& phases);
    ~Mixture() override;

    using BasicMixture::update;
    /// The same, with a surface tension that varies: cell values, of which those at the interface
    /// count. Its gradient along the interface is Marangoni's force. Call it before the first step
    /// too.
    template <FieldLike T>
    void update(const T& surfaceTension)
    {
        tension() = surfaceTension;
        update();
    }

    void keep(Archive& archive) override;

private:
    ScalarField<2>& tension();
    double tensionAt(const InterfaceCell& item) const override;
    std::optional<double> largestTension() const override;
    void addTangentialForce(ForcedFaces& faces) override;
    void shiftForce(const BandValues& jumps) override;
    Lines stiffestLines() const override;

    const TwoPhases& phases_;
    std::unique_ptr<VaryingTension> varying_;
};

/// The same in three dimensions.
class Mixture3D final : public BasicMixture<3>
{
public:
    Mixture3D(Simulation& run, TwoPhases3D& phases);

private:
    void shiftForce(const BasicBandValues<3>& jumps) override;
    Lines stiffestLines() const override;

    const TwoPhases3D& phases_;
};

} // namespace meniscus
