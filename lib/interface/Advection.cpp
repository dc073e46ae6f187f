#include <meniscus/interface/Advection.hpp>

namespace meniscus
{
namespace
{

/// Volumes below this, in cells, are rounding error.
constexpr double dust = 2e-15;

/// In a cut cell below this volume, the least flow changes alpha a lot, so it counts for less.
constexpr double smallCell = 0.01;

/// What these leave over waits for the next step, if it is less than this many cells.
constexpr int mostSpreadings = 12;
constexpr double largestWait = 1e-8;

/// The only opening of a closed box is no outlet, whatever the solver leaves of its net flux.
constexpr double leastExcess = 1e-3;

} // namespace

Advection::Advection(VolumeFraction& alpha, const Band& band, const InterfaceScheme& scheme,
                     const CutCellFlux::Factory& cutCellFlux, const Inflows& inflows)
    : alpha_(alpha), mesh_(alpha.mesh()), band_(band), scheme_(scheme), cutCellFlux_(cutCellFlux),
      inflows_(inflows), places_(mesh_.layout().storageSize()), inflowSides_(places_.size(), -1)
{
    for (int side = 0; side < 4; ++side)
        for (const auto& at : mesh_.boundaryFaces(side))
            if (inflows[side])
                inflowSides_[at.cell + outwardSign(side) * mesh_.stride(directionOf(side))] =
                    static_cast<signed char>(side);
}

void Advection::findOutlets(const FaceField<2>& phi)
{
    // For each side: what leaves, and what enters.
    std::array<double, 8> sums{};
    bool hasFreeSide = false;
    for (int side = 0; side < 4; ++side)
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
    for (std::size_t side = 0; side < 4; ++side)
    {
        const std::optional<Inflow>& inflow = inflows_[side];
        const bool isOutlet = sums[2 * side] > (1 + leastExcess) * sums[2 * side + 1];
        entering_[side] = inflow && !isOutlet ? std::optional(inflow->share) : std::nullopt;
    }
}

Advection::Touched& Advection::touch(Index cell)
{
    if (places_[cell] == 0)
    {
        touched_.push_back({cell, alpha_[cell]});
        places_[cell] = int(touched_.size());
    }
    return touched_[places_[cell] - 1];
}

Advection::Crossing Advection::crossing(Index face, int d, double flux) const
{
    if (flux == 0)
        return {};
    const Index donor = flux > 0 ? face - mesh_.stride(d) : face;
    if (inflowSides_[donor] >= 0 && entering_[inflowSides_[donor]])
        return {flux, flux * entering_[inflowSides_[donor]].value_or(0)};

    const InterfaceCell* item = band_.at(donor);
    if (item == nullptr || !alpha_.isMixed(donor))
        return {flux, flux * (alpha_.isMixed(donor) ? alpha_[donor] : std::round(alpha_[donor]))};
    // Round an axis, the strip is drawn in the plane.
    const double weight = mesh_.areaShare(d)[face] / mesh_.open(d)[face];
    Outflow out{{sideOf(d, flux > 0), std::min(1.0, std::abs(flux) / mesh_.areaShare(d)[face])},
                std::abs(flux) / weight};
    if (alpha_.isCut(donor))
        out = cutCellFlux_.amend(out, alpha_.polygon(donor));
    const double fluid = std::copysign(out.volume * weight, flux);
    return {fluid, fluid * scheme_.shareOf(out.strip, *item, alpha_)};
}

void Advection::sweep(int d, const FaceField<2>& phi, double scale, Passenger* passenger)
{
    const Index s = mesh_.stride(d);
    const double* flux = phi.data(d);
    for (const InterfaceCell& item : band_)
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

    for (Touched& item : touched_)
        item.in = crossing(item.cell, d, scale * flux[item.cell]);

    fluxes_.clear();
    // The dilatation term fills the divergence of one sweep with the phase that prevailed at the
    // start of the step. It cancels over both sweeps, and leaves pure regions exactly pure.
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
    if (passenger != nullptr)
        passenger->follow({d, opensPair_, phi, scale, fluxes_});
    opensPair_ = !opensPair_;
    for (Touched& item : touched_)
    {
        if (const double share = alpha_[item.cell] + item.gain / alpha_.volume(item.cell);
            alpha_.capacity(item.cell) == 1)
            largestOvershoot_ = std::max({largestOvershoot_, -share, share - 1});
        add(item, item.gain);
    }
    alpha_.field.updateHalo();
}

void Advection::add(Touched& item, double volume)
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

/// Shares a surplus among the neighbours by the room that they have. Mixed ones come first, so
/// that no wisps are sown.
void Advection::passOn(Touched& item)
{
    const Layout<2>& layout = mesh_.layout();
    std::array<double, 4> weights{};
    double total = 0;
    for (int side = 0; side < 4; ++side)
    {
        const int d = directionOf(side);
        const Index other = item.cell + outwardSign(side) * mesh_.stride(d);
        if (mesh_.open(d)[std::max(item.cell, other)] == 0 ||
            !layout.isInDomain(layout.coordinates(other)))
            continue;
        const double room =
            alpha_.volume(other) * (item.surplus > 0 ? 1 - alpha_[other] : alpha_[other]);
        const double preference = alpha_.isMixed(other, VolumeFraction::wisp) ? 1 : 1e-9;
        weights[side] = room * preference + 1e-20 * alpha_.capacity(other);
        total += weights[side];
    }
    for (int side = 0; side < 4 && total > 0; ++side)
    {
        const Index other = item.cell + outwardSign(side) * mesh_.stride(directionOf(side));
        const double volume = item.surplus * weights[side] / total;
        if (volume != 0 && band_.isOwn(other))
            localParcels_.emplace_back(other, volume);
        else if (volume != 0)
            remoteParcels_.push_back({layout.wrapped(layout.coordinates(other)), volume});
    }
    if (total > 0)
        item.surplus = 0;
}

bool Advection::spreadSurplus()
{
    if (!mesh_.ranks().any(
            std::ranges::any_of(touched_, [](auto& item) { return item.surplus != 0; })))
        return false;
    localParcels_.clear();
    remoteParcels_.clear();
    for (Touched& item : touched_)
        if (item.surplus != 0)
            passOn(item);
    deliverParcels();
    return true;
}

void Advection::deliverParcels()
{
    mesh_.ranks().gather(remoteParcels_);
    for (const Parcel& parcel : remoteParcels_)
        if (const auto cell = mesh_.layout().ownIndex(parcel.cell))
            localParcels_.emplace_back(*cell, parcel.volume);

    for (const auto& [cell, volume] : localParcels_)
        touch(cell).surplus += volume;
    for (Touched& item : touched_)
        add(item, 0);
    alpha_.field.updateHalo();
}

/// For each cell, how many faces lie between it and the nearest interface. Collective.
Array<double> Advection::distancesToInterface() const
{
    const double unreached = mesh_.grid().cellCount();
    Array<double> distances = mesh_.newArray(unreached);
    for (const InterfaceCell& item : band_)
        if (item.isOwn && alpha_.isMixed(item.cell, 0.1))
            distances[item.cell] = 0;
    const auto shorten = [&](Index cell)
    {
        const double before = distances[cell];
        for (const int d : {0, 1})
            for (const Index other : {cell - mesh_.stride(d), cell + mesh_.stride(d)})
                if (mesh_.open(d)[std::max(cell, other)] > 0)
                    distances[cell] = std::min(distances[cell], distances[other] + 1);
        return distances[cell] < before;
    };
    for (bool changed = true; changed; changed = mesh_.ranks().any(changed))
    {
        mesh_.layout().fillMirrored(distances.data(), 1);
        changed = false;
        mesh_.forEachCell([&](Index cell) { changed = shorten(cell) || changed; });
        for (auto span = mesh_.cells().rbegin(); span != mesh_.cells().rend(); ++span)
            for (Index cell = span->first + span->count - 1; cell >= span->first; --cell)
                changed = shorten(cell) || changed;
    }
    return distances;
}

/// A surplus deep within one phase has no room near it. Spreading would take hundreds of steps, so
/// it goes straight to the nearest interface, by the way that the fluid could take: round solids,
/// and across periodic sides. Where there is none, it waits.
void Advection::deliverStranded()
{
    const Layout<2>& layout = mesh_.layout();
    double waiting = 0;
    for (const Touched& item : touched_)
        waiting += std::abs(item.surplus);
    if (mesh_.ranks().sum(waiting) < largestWait)
        return;

    const Array<double> distances = distancesToInterface();
    const auto nearer = [&](Index cell)
    {
        for (const int d : {0, 1})
            for (const Index other : {cell - mesh_.stride(d), cell + mesh_.stride(d)})
                if (mesh_.open(d)[std::max(cell, other)] > 0 && distances[other] < distances[cell])
                    return other;
        return cell;
    };
    std::vector<Parcel> travelling;
    for (Touched& item : touched_)
        if (item.surplus != 0)
            travelling.push_back({layout.coordinates(item.cell), std::exchange(item.surplus, 0)});
    localParcels_.clear();
    remoteParcels_.clear();
    // Each round takes a parcel to the edge of its patch.
    for (mesh_.ranks().gather(travelling); !travelling.empty(); mesh_.ranks().gather(travelling))
        for (const auto& [place, volume] : std::exchange(travelling, {}))
            if (const std::optional<Index> start = layout.ownIndex(place))
            {
                Index cell = *start;
                while (band_.isOwn(cell) && nearer(cell) != cell)
                    cell = nearer(cell);
                if (band_.isOwn(cell))
                    localParcels_.emplace_back(cell, volume);
                else
                    travelling.push_back({layout.wrapped(layout.coordinates(cell)), volume});
            }
    deliverParcels();
}

void Advection::finishStep(std::span<const Transfer> transfers)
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
    int round = 0;
    while (round < mostSpreadings && spreadSurplus())
        ++round;
    if (round == mostSpreadings)
        deliverStranded();

    largestChange_ = 0;
    for (const Touched& item : touched_)
    {
        const double weight = std::min(1.0, alpha_.capacity(item.cell) / smallCell);
        largestChange_ =
            std::max(largestChange_, weight * std::abs(alpha_[item.cell] - item.start));
        places_[item.cell] = 0;
    }
    std::erase_if(touched_, [](const Touched& item) { return item.surplus == 0; });
    for (int place = 0; Touched & item : touched_)
    {
        places_[item.cell] = ++place;
        item.start = alpha_[item.cell];
    }
}

void Advection::keep(Archive& archive)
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

} // namespace meniscus
