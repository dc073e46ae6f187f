#pragma once

#include <meniscus/interface/Advection.hpp>

namespace meniscus
{

/// The interface between two phases, as far as the dimension does not matter: its volume fraction,
/// its band, and the sweeps that move them.
template <int dim>
class BasicInterface
{
public:
    using Item = BasicInterfaceCell<dim>;

    const Mesh<dim>& mesh() const { return alpha_.mesh(); }
    const BasicVolumeFraction<dim>& alpha() const { return alpha_; }
    const BasicBand<dim>& band() const { return band_; }
    BasicBand<dim>& band() { return band_; }

    /// Sets each cell to `share(cell, the shape that it fills)`.
    void fill(const std::function<double(Index, const typename Geometry<dim>::Cell&)>& share);

    /// What the last step changed in this rank's cells. A cell may come several times.
    std::span<const AlphaChange> changes() const { return advection_.changes(); }
    /// The largest change of alpha in any cell in the last step.
    double largestChange() const { return mesh().ranks().max(largestChange_); }
    /// How far a sweep has ever taken alpha beyond [0, 1] in a whole cell, before it was clamped.
    double largestOvershoot() const { return mesh().ranks().max(advection_.largestOvershoot()); }
    /// The volume of first phase that has come in through the sides, less what has left.
    double netInflow() const;

    /// The first phase's share of what would leave a cell through one of its sides.
    double shareAtSide(const Item& item, int side) const;
    /// The same on a `pressure` side of the domain, whose own phase may always cover it.
    double shareAtOpening(const Item& item, int side) const;

    /// Whether a cell of the band counts in results: its wisps, or a diffuse tail, do not.
    bool isProper(const Item& item) const;
    /// Over the proper cells, in 1/m; 0 if there are none. Specks count only if they are all there
    /// is.
    double meanCurvature() const;

protected:
    /// `scheme` must outlive it.
    BasicInterface(const Mesh<dim>& mesh, const FluxScheme<dim>& scheme, bool isSharp,
                   const typename BasicAdvection<dim>::CutFlux& cutCellFlux,
                   const typename BasicAdvection<dim>::Inflows& inflows);

    const typename BasicAdvection<dim>::Inflows& inflows() const { return advection_.inflows(); }

    /// Returns the rounds of sweeps that a step with the divergence-free flux `phi` takes: several
    /// if the Courant number is over one half. These three are collective.
    int beginRounds(const FaceField<dim>& phi, double deltaT);
    void sweep(int d, const FaceField<dim>& phi, BasicPassenger<dim>* passenger);
    void endRound(std::span<const BasicTransfer<dim>> transfers);
    /// Brings the band up to date with the sweeps.
    void followChanges();
    /// Holds the volume fractions, and no geometry.
    void keepFractions(Archive& archive);

    BasicVolumeFraction<dim> alpha_;
    BasicBand<dim> band_;
    /// Turns a flux into the volume of one sweep, in cells.
    double fluxToVolume_ = 0;

private:
    const FluxScheme<dim>& scheme_;
    bool isSharp_;
    BasicAdvection<dim> advection_;
    /// How many of the step's changes the band has followed.
    std::size_t changesSeen_ = 0;
    double largestChange_ = 0;
};

} // namespace meniscus
