#include <meniscus/geometry/space/SpaceGeometry.hpp>
#include <meniscus/interface/Advection.hpp>

#include <cassert>

namespace meniscus
{
namespace
{

/// Volumes below this, in cells, are rounding error.
constexpr double dust = 2e-15;

/// In a cut cell below this volume, the least flow changes alpha a lot, so it counts for less.
constexpr double smallCell = 0.01;

/// The only opening of a closed box is no outlet, whatever the solver leaves of its net flux.
constexpr double leastExcess = 1e-3;

} // namespace

template <int dim>
BasicAdvection<dim>::BasicAdvection(BasicVolumeFraction<dim>& alpha, const BasicBand<dim>& band,
                                    const FluxScheme<dim>& scheme, const CutFlux& cutCellFlux,
                                    const Inflows& inflows)
    : MeshFollower(alpha.mesh()), alpha_(alpha), mesh_(alpha.mesh()), band_(band), scheme_(scheme),
      cutCellFlux_(cutCellFlux), inflows_(inflows)
{
    markInflows();
}

template <int dim>
void BasicAdvection<dim>::followMesh()
{
    touched_.clear();
    forgetChanges();
    markInflows();
    // Traces that were too small for the band must not be spread over coarse cells.
    mesh_.forEachCell(
        [this, share = alpha_.field.data()](Index cell)
        {
            if (!alpha_.isMixed(cell) && share[cell] != 0 && share[cell] != 1 &&
                (share[cell] < 0 || share[cell] > 1 || mesh_.layout().coarsenessOf(cell) > 0))
                share[cell] = std::abs(std::round(share[cell]));
        });
}

template <int dim>
void BasicAdvection<dim>::markInflows()
{
    places_ = Array<int>(mesh_.layout().storageSize());
    inflowSides_.assign(places_.size(), -1);
    for (int side = 0; side < Cube<dim>::sides; ++side)
        for (const auto& at : mesh_.boundaryFaces(side))
            if (inflows_[side])
                inflowSides_[at.cell + outwardSign(side) * mesh_.stride(directionOf(side))] =
                    static_cast<signed char>(side);
}

template <int dim>
void BasicAdvection<dim>::forgetChanges()
{
    changes_.clear();
    takeovers_.clear();
}

template <int dim>
void BasicAdvection<dim>::findOutlets(const FaceField<dim>& phi)
{
    // For each side: what leaves, and what enters.
    std::array<double, std::size_t{2} * Cube<dim>::sides> sums{};
    bool hasFreeSide = false;
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (inflows_[side].value_or(Inflow{}).isFree)
        {
            hasFreeSide = true;
            for (const auto& at : mesh_.boundaryFaces(side))
            {
                const double outward = outwardSign(side) * phi.data(directionOf(side))[at.face];
                sums[2 * side + (outward > 0 ? 0 : 1)] += std::abs(outward);
            }
        }
    if (hasFreeSide)
        mesh_.ranks().sumEach(sums);
    for (std::size_t side = 0; side < Cube<dim>::sides; ++side)
    {
        const std::optional<Inflow>& inflow = inflows_[side];
        const bool isOutlet = sums[2 * side] > (1 + leastExcess) * sums[2 * side + 1];
        entering_[side] = inflow && !isOutlet ? std::optional(inflow->share) : std::nullopt;
    }
}

template <int dim>
auto BasicAdvection<dim>::touch(Index cell) -> Touched&
{
    assert(band_.isOwn(cell) && "only its owner changes a cell");
    if (places_[cell] == 0)
    {
        touched_.push_back({cell, alpha_[cell]});
        places_[cell] = int(touched_.size());
    }
    return touched_[places_[cell] - 1];
}

template <int dim>
auto BasicAdvection<dim>::crossing(Index face, int d, double flux) const -> Crossing
{
    if (flux == 0)
        return {};
    const Index donor = flux > 0 ? face - mesh_.stride(d) : face;
    if (inflowSides_[donor] >= 0 && entering_[inflowSides_[donor]])
        return {flux, flux * entering_[inflowSides_[donor]].value_or(0)};

    const BasicInterfaceCell<dim>* item = band_.at(donor);
    if (item == nullptr || !alpha_.isMixed(donor))
        return {flux, flux * (alpha_.isMixed(donor) ? alpha_[donor] : std::round(alpha_[donor]))};
    // Round an axis, the strip is drawn in the plane.
    const double weight = mesh_.areaShare(d)[face] / mesh_.open(d)[face];
    Outflow<dim> out{
        {sideOf(d, flux > 0), std::min(1.0, std::abs(flux) / mesh_.areaShare(d)[face])},
        std::abs(flux) / weight};
    if (alpha_.isCut(donor))
        out = cutCellFlux_.amend(out, alpha_.shapeOf(donor));
    const double fluid = std::copysign(out.volume * weight, flux);
    return {fluid, fluid * scheme_.shareOf(out.strip, *item, alpha_)};
}

template <int dim>
void BasicAdvection<dim>::sweep(int d, const FaceField<dim>& phi, double scale,
                                BasicPassenger<dim>* passenger)
{
    assert(d >= 0 && d < dim && &phi.mesh() == &mesh_);
    const Index s = mesh_.stride(d);
    const double* flux = phi.data(d);
    for (const BasicInterfaceCell<dim>& item : band_)
        for (const Index cell : {item.cell - s, item.cell, item.cell + s})
            if (band_.isOwn(cell))
                touch(cell);
    for (const int side : {sideOf(d, false), sideOf(d, true)})
        for (const auto& [cell, face] : mesh_.boundaryFaces(side))
        {
            netInflow_ -= outwardSign(side) * crossing(face, d, scale * flux[face]).first;
            if (entering_[side].value_or(alpha_[cell]) != alpha_[cell])
                touch(cell);
        }

    for (const AlphaChange& takeover : takeovers_)
        touch(takeover.cell);
    for (Touched& item : touched_)
        item.in = crossing(item.cell, d, scale * flux[item.cell]);

    fluxes_.clear();
    // The dilatation term fills the divergence of one sweep with the phase that prevailed at the
    // start of the step. It cancels over a round, and leaves pure regions exactly pure.
    for (Touched& item : touched_)
    {
        const double prevailing = item.start > 0.5 ? 1 : 0;
        const Index next = item.cell + s;
        const Crossing& in = item.in;
        const Crossing out = places_[next] > 0 ? touched_[places_[next] - 1].in
                                               : crossing(next, d, scale * flux[next]);
        item.gain = (in.first - prevailing * in.fluid) - (out.first - prevailing * out.fluid);
        if (passenger != nullptr)
            fluxes_.insert(fluxes_.end(), {{item.cell, in.first}, {next, out.first}});
    }
    if (swept_ == 0)
        undoDivergenceOfTakeovers(phi, scale);
    if (passenger != nullptr)
        passenger->follow({d, swept_ == 0, phi, scale, fluxes_});
    swept_ = (swept_ + 1) % dim;
    for (Touched& item : touched_)
    {
        if (const double share = alpha_[item.cell] + item.gain / alpha_.volume(item.cell);
            alpha_.capacity(item.cell) == 1)
            largestOvershoot_ = std::max({largestOvershoot_, -share, share - 1});
        add(item, item.gain);
    }
    alpha_.field.updateHalo();
}

/// What a solver leaves of the divergence adds up to nothing over the cells in which a phase
/// prevailed when the step began, so it must stay with that phase in every round.
template <int dim>
void BasicAdvection<dim>::undoDivergenceOfTakeovers(const FaceField<dim>& phi, double scale)
{
    for (const auto [cell, gain] : takeovers_)
        for (int d = 0; d < dim; ++d)
            touch(cell).gain -=
                gain * scale * (phi.at(d, cell + mesh_.stride(d)) - phi.at(d, cell));
}

template <int dim>
void BasicAdvection<dim>::add(Touched& item, double volume)
{
    volume += std::exchange(item.surplus, 0);
    if (volume == 0)
        return;
    const double capacity = alpha_.volume(item.cell);
    double& share = alpha_.field.data()[item.cell];
    const double before = share;
    const double rounding = dust * std::max(1.0, capacity);
    const double held = share * capacity + volume;
    share = std::clamp(share + volume / capacity, 0.0, 1.0);
    if (const double pure = std::round(share); std::abs(share - pure) * capacity < rounding)
    {
        share = pure;
        if (const double surplus = held - pure * capacity; std::abs(surplus) > rounding)
            item.surplus = surplus;
    }
    if (share != before)
        changes_.push_back({item.cell, share - before});
}

template <int dim>
void BasicAdvection<dim>::finishStep(std::span<const BasicTransfer<dim>> transfers)
{
    if (mesh_.ranks().any(!transfers.empty()))
    {
        localParcels_.clear();
        remoteParcels_.clear();
        for (const auto& [from, to, volume] : transfers)
        {
            localParcels_.emplace_back(from, -volume);
            remoteParcels_.push_back({to, volume});
        }
        deliverParcels();
    }
    placeSurplus();

    largestChange_ = 0;
    for (const Touched& item : touched_)
    {
        const double weight = std::min(1.0, alpha_.capacity(item.cell) / smallCell);
        largestChange_ =
            std::max(largestChange_, weight * std::abs(alpha_[item.cell] - item.start));
        places_[item.cell] = 0;
        if (const int gain = int(alpha_[item.cell] > 0.5) - int(item.start > 0.5); gain != 0)
            takeovers_.push_back({item.cell, double(gain)});
    }
    std::erase_if(touched_, [](const Touched& item) { return item.surplus == 0; });
    for (int place = 0; Touched & item : touched_)
    {
        places_[item.cell] = ++place;
        item.start = alpha_[item.cell];
    }
}

template <int dim>
void BasicAdvection<dim>::keep(Archive& archive)
{
    std::vector<std::pair<Index, double>> waiting;
    for (const Touched& item : touched_)
        waiting.emplace_back(item.cell, item.surplus);
    archive.keep("alpha.waiting", mesh_, waiting);
    std::vector<double> inflows{netInflow_};
    mesh_.ranks().gather(inflows);
    archive.keep("alpha.netInflows", inflows);
    if (!archive.isLoading())
        return;
    for (const auto& [cell, surplus] : waiting)
        touch(cell).surplus = surplus;
    netInflow_ = 0;
    for (std::size_t k = mesh_.ranks().rank(); k < inflows.size(); k += mesh_.ranks().size())
        netInflow_ += inflows[k];
}

template class BasicAdvection<2>;
template class BasicAdvection<3>;

} // namespace meniscus
