// The part of Advection that finds room for what a cell cannot hold.

#include <meniscus/geometry/space/SpaceGeometry.hpp>
#include <meniscus/interface/Advection.hpp>

namespace meniscus
{
namespace
{

/// What these leave over waits for the next step, if it is less than this many cells.
constexpr int mostSpreadings = 12;
constexpr double largestWait = 1e-8;

} // namespace

/// Shares a surplus among the neighbours by the room that they have. Mixed ones come first, so
/// that no wisps are sown. A trace that has no room beside it waits, and is not spread ever wider.
template <int dim>
void BasicAdvection<dim>::passOn(Touched& item)
{
    // Cells of one phase, and then cells with no room, get a share only if no better one does.
    constexpr double pureCellWeight = 1e-9;
    constexpr double fullCellWeight = 1e-20;
    const Layout<dim>& layout = mesh_.layout();
    std::array<double, Cube<dim>::sides> weights{};
    const bool isTrace = std::abs(item.surplus) < largestWait;
    double total = 0;
    for (int side = 0; side < Cube<dim>::sides; ++side)
    {
        const int d = directionOf(side);
        const Index other = item.cell + outwardSign(side) * mesh_.stride(d);
        if (mesh_.open(d)[std::max(item.cell, other)] == 0)
            continue;
        const double room =
            alpha_.volume(other) * (item.surplus > 0 ? 1 - alpha_[other] : alpha_[other]);
        if ((isTrace && room == 0) || !layout.isInDomain(layout.coordinates(other)))
            continue;
        const double preference =
            alpha_.isMixed(other, BasicVolumeFraction<dim>::wisp) ? 1 : pureCellWeight;
        weights[side] = room * preference + fullCellWeight * alpha_.capacity(other);
        total += weights[side];
    }
    for (int side = 0; side < Cube<dim>::sides && total > 0; ++side)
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

template <int dim>
bool BasicAdvection<dim>::spreadSurplus()
{
    localParcels_.clear();
    remoteParcels_.clear();
    for (Touched& item : touched_)
        if (item.surplus != 0)
            passOn(item);
    if (!mesh_.ranks().any(!localParcels_.empty() || !remoteParcels_.empty()))
        return false;
    deliverParcels();
    return true;
}

template <int dim>
void BasicAdvection<dim>::deliverParcels()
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
template <int dim>
Array<double> BasicAdvection<dim>::distancesToInterface() const
{
    // In alpha. A cell with less of either phase has no room worth a journey.
    constexpr double leastRoom = 0.1;
    const double unreached = mesh_.grid().cellCount();
    Array<double> distances = mesh_.newArray(unreached);
    for (const BasicInterfaceCell<dim>& item : band_)
        if (item.isOwn && alpha_.isMixed(item.cell, leastRoom) &&
            alpha_.capacity(item.cell) > leastRoom)
            distances[item.cell] = 0;
    const auto shorten = [&](Index cell)
    {
        const double before = distances[cell];
        for (int d = 0; d < dim; ++d)
            for (const Index other : {cell - mesh_.stride(d), cell + mesh_.stride(d)})
                if (mesh_.open(d)[std::max(cell, other)] > 0)
                    distances[cell] = std::min(distances[cell], distances[other] + 1);
        return distances[cell] < before;
    };
    for (bool changed = true; changed; changed = mesh_.ranks().any(changed))
    {
        mesh_.layout().fillWithinLevels(distances.data(), 1);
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
/// and across periodic sides. Where there is none, it waits. Returns whether any was sent.
template <int dim>
bool BasicAdvection<dim>::deliverStranded()
{
    const Layout<dim>& layout = mesh_.layout();
    double waiting = 0;
    for (const Touched& item : touched_)
        waiting += std::abs(item.surplus);
    if (mesh_.ranks().sum(waiting) < largestWait)
        return false;

    countFallBack(mesh_.ranks().profile(), "stranded volume sent to an interface");
    const Array<double> distances = distancesToInterface();
    const auto nearer = [&](Index cell)
    {
        for (int d = 0; d < dim; ++d)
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
    return true;
}

template <int dim>
void BasicAdvection<dim>::placeSurplus()
{
    int round = 0;
    while (round < mostSpreadings && spreadSurplus())
        ++round;
    // The nearest interface is often in a cut cell, which one delivery fills.
    constexpr int mostDeliveries = 8;
    int delivery = 0;
    while (delivery < mostDeliveries && deliverStranded())
        ++delivery;
}

// The members that Advection.cpp calls but cannot see.
template void BasicAdvection<2>::deliverParcels();
template void BasicAdvection<2>::placeSurplus();
template void BasicAdvection<3>::deliverParcels();
template void BasicAdvection<3>::placeSurplus();

} // namespace meniscus
