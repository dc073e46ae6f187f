#pragma once

#include <meniscus/field/Archive.hpp>
#include <meniscus/interface/CutCellFlux.hpp>

namespace meniscus
{

/// First phase that an own cell hands to any other, in cells.
template <int dim>
struct BasicTransfer
{
    Index from;
    Coordinates<dim> to;
    double volume;
};

/// Something that the phases carry with them, by the very fluxes that move them.
template <int dim>
class BasicPassenger
{
public:
    virtual ~BasicPassenger() = default;

    /// First phase that crosses a face upwards, in cells.
    struct FaceFlux
    {
        Index face;
        double first;
    };

    struct Sweep
    {
        int d;
        /// The sweeps of a round, one along each axis, share one dilatation term.
        bool opensRound;
        /// Turns `phi` into cells.
        const FaceField<dim>& phi;
        double scale;
        /// Through the faces near the interface. The others pass the upwind cell's own phase.
        std::span<const FaceFlux> fluxes;
    };

    /// Called before the sweep changes alpha. Collective.
    virtual void follow(const Sweep& sweep) = 0;
};

/// Moves the volume fraction by direction-split sweeps, with Weymouth and Yue's dilatation term.
/// Only cells beside the interface are touched.
template <int dim>
class BasicAdvection : public MeshFollower
{
public:
    using CutFlux = typename BasicCutCellFlux<dim>::Factory;

    struct Inflow
    {
        /// The volume fraction of what flows in.
        double share = 0;
        /// Whether the side may turn into an outlet. If not, its own phase always lies beyond it.
        bool isFree = false;
    };
    /// For each side that is open.
    using Inflows = std::array<std::optional<Inflow>, Cube<dim>::sides>;

    BasicAdvection(BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                   const FluxScheme<dim>& scheme, const CutFlux& cutCellFlux,
                   const Inflows& inflows);

    const Inflows& inflows() const { return inflows_; }

    /// What waits to be placed comes back by `keep`.
    void followMesh() override;

    /// Call before a step. Beyond a free side that more leaves than enters lies what has left, so
    /// an eddy there brings back the phase of the cell that it enters. The side's own phase would
    /// be sown as specks, whose surface tension drives more eddies. Collective.
    void findOutlets(const FaceField<dim>& phi);

    /// One direction of a step, from the band's present surfaces. `scale` turns `phi` into cells.
    void sweep(int d, const FaceField<dim>& phi, double scale,
               BasicPassenger<dim>* passenger = nullptr);

    /// Ends a round of sweeps, with these transfers. Collective.
    void finishStep(std::span<const BasicTransfer<dim>> transfers = {});

    /// Every change of alpha since they were last forgotten, in order.
    std::span<const AlphaChange> changes() const { return changes_; }
    /// Call before a step.
    void forgetChanges();

    /// The largest change of this rank's volume fractions in the last step.
    double largestChange() const { return largestChange_; }
    /// First phase that has come in through this rank's sides, less what has left, in cells.
    double netInflow() const { return netInflow_; }

    /// The most that a sweep has ever taken a whole cell of this rank beyond its bounds, before the
    /// surplus went to its neighbours.
    double largestOvershoot() const { return largestOvershoot_; }

    void keep(Archive& archive);

private:
    /// What crosses a face upwards: all fluid, and the first phase.
    struct Crossing
    {
        double fluid = 0;
        double first = 0;
    };

    struct Touched
    {
        Index cell;
        double start;
        /// First phase that the cell cannot hold, or lacks.
        double surplus = 0;
        double gain = 0;
        /// Through its lower face, in this sweep.
        Crossing in{};
    };

    struct Parcel
    {
        Coordinates<dim> cell;
        double volume;
    };

    void markInflows();
    Touched& touch(Index cell);
    Crossing crossing(Index face, int d, double flux) const;
    void undoDivergenceOfTakeovers(const FaceField<dim>& phi, double scale);
    void add(Touched& item, double volume);
    void passOn(Touched& item);
    bool spreadSurplus();
    void deliverParcels();
    Array<double> distancesToInterface() const;
    bool deliverStranded();
    void placeSurplus();

    BasicVolumeFraction<dim>& alpha_;
    const Mesh<dim>& mesh_;
    const BasicBand<dim>& band_;
    const FluxScheme<dim>& scheme_;
    CutFlux cutCellFlux_;
    Inflows inflows_;
    /// What flows in through each side in this step; if not set, the inside cell's phases.
    std::array<std::optional<double>, Cube<dim>::sides> entering_;

    std::vector<Touched> touched_;
    std::vector<AlphaChange> changes_;
    /// Where the step's earlier rounds made the first phase prevail, with a gain of 1, or the
    /// second.
    std::vector<AlphaChange> takeovers_;
    /// For each index: one more than its place in `touched_`, or 0.
    Array<int> places_;
    /// For ghost cells beyond a side with an inflow, that side; else -1.
    std::vector<signed char> inflowSides_;
    std::vector<std::pair<Index, double>> localParcels_;
    std::vector<Parcel> remoteParcels_;
    std::vector<typename BasicPassenger<dim>::FaceFlux> fluxes_;
    /// Sweeps since the round began.
    int swept_ = 0;
    double largestOvershoot_ = 0;
    double largestChange_ = 0;
    double netInflow_ = 0;
};

using Transfer = BasicTransfer<2>;
using Passenger = BasicPassenger<2>;
using Advection = BasicAdvection<2>;

} // namespace meniscus
