#pragma once

#include <meniscus/field/Archive.hpp>
#include <meniscus/interface/CutCellFlux.hpp>

namespace meniscus
{

/// Moves the volume fraction by direction-split sweeps, with Weymouth and Yue's dilatation term.
/// Only cells beside the interface are touched.
class Advection
{
public:
    /// The volume fraction of what flows in through each side; if not set, the inside cell's.
    using Inflows = std::array<std::optional<double>, 4>;

    Advection(VolumeFraction& alpha, const Band& band, const InterfaceScheme& scheme,
              const CutCellFlux::Factory& cutCellFlux, const Inflows& inflows);

    /// One direction of a step, from the band's present lines. `scale` turns `phi` into cells.
    void sweep(int d, const FaceField<2>& phi, double scale);

    /// Ends a step of two sweeps. Collective.
    void finishStep();

    /// Every change of alpha since they were last forgotten, in order.
    std::span<const AlphaChange> changes() const { return changes_; }
    void forgetChanges() { changes_.clear(); }

    /// The largest change of this rank's volume fractions in the last step.
    double largestChange() const { return largestChange_; }
    /// First phase that has come in through this rank's sides, less what has left, in cells.
    double netInflow() const { return netInflow_; }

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
        Coordinates<2> cell;
        double volume;
    };

    Touched& touch(Index cell);
    Crossing crossing(Index face, int d, double flux) const;
    void add(Touched& item, double volume);
    void passOn(Touched& item);
    bool spreadSurplus();
    void deliverStranded();

    VolumeFraction& alpha_;
    const Mesh<2>& mesh_;
    const Band& band_;
    const InterfaceScheme& scheme_;
    CutCellFlux::Factory cutCellFlux_;
    Inflows inflows_;

    std::vector<Touched> touched_;
    std::vector<AlphaChange> changes_;
    /// For each index: one more than its place in `touched_`, or 0.
    Array<int> places_;
    /// For ghost cells beyond a side with an inflow, that side; else -1.
    std::vector<signed char> inflowSides_;
    std::vector<std::pair<Index, double>> localParcels_;
    std::vector<Parcel> remoteParcels_;
    double largestChange_ = 0;
    double netInflow_ = 0;
};

} // namespace meniscus
