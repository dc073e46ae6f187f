
#include <meniscus/interface/BasicInterface.hpp>
#include <meniscus/interface/CourantRate.hpp>

#include <fmt/core.h>

#include <cassert>

namespace meniscus
{
namespace
{

/// Split sweeps keep the volume fraction within bounds up to this. It counts all that enters a
/// cell, so it is the same in any dimension.
constexpr double largestCourantNumber = 0.5;
/// Spares a second round of sweeps where a step was chosen for exactly the limit.
constexpr double slack = 0.05;
/// No step that was chosen by the flow comes near this.
constexpr double divergedCourantNumber = 1e3;
/// A diffuse interface ends this near to 0 and 1.
constexpr double diffuseTail = 0.1;

} // namespace

template <int dim>
BasicInterface<dim>::BasicInterface(const Mesh<dim>& mesh, const FluxScheme<dim>& scheme,
                                    bool isSharp,
                                    const typename BasicAdvection<dim>::CutFlux& cutCellFlux,
                                    const typename BasicAdvection<dim>::Inflows& inflows)
    : alpha_(mesh, cutCellFlux.cells), band_(alpha_), scheme_(scheme), isSharp_(isSharp),
      advection_(alpha_, band_, scheme, cutCellFlux, inflows)
{
}

template <int dim>
void BasicInterface<dim>::fill(
    const std::function<double(Index, const typename Geometry<dim>::Cell&)>& share)
{
    mesh().forEachCell(
        [&](Index cell)
        {
            alpha_.field.data()[cell] = share(cell, alpha_.shapeOf(cell));
            if constexpr (dim == 3)
                mesh().walls().built.erase(cell);
        });
    alpha_.field.updateHalo();
    band_.find();
}

template <int dim>
int BasicInterface<dim>::beginRounds(const FaceField<dim>& phi, double deltaT)
{
    const double courantNumber = courantRate(phi) * deltaT;
    if (!(courantNumber < divergedCourantNumber))
        throw Diverged(fmt::format("the Courant number has reached {:.3g}", courantNumber));
    const int rounds = std::max(1, int(std::ceil(courantNumber / largestCourantNumber - slack)));
    if (rounds > 1)
        countFallBack(mesh().ranks().profile(), "interface moved in several parts");
    fluxToVolume_ = deltaT / rounds / mesh().finest().cellVolume;
    largestChange_ = 0;
    changesSeen_ = 0;
    advection_.forgetChanges();
    advection_.findOutlets(phi);
    return rounds;
}

template <int dim>
void BasicInterface<dim>::sweep(int d, const FaceField<dim>& phi, BasicPassenger<dim>* passenger)
{
    assert(changesSeen_ == advection_.changes().size() && "the band must be up to date");
    advection_.sweep(d, phi, fluxToVolume_, passenger);
}

template <int dim>
void BasicInterface<dim>::endRound(std::span<const BasicTransfer<dim>> transfers)
{
    const Profile::Timer timer = mesh().ranks().time("surplus volume");
    advection_.finishStep(transfers);
    followChanges();
    largestChange_ += advection_.largestChange();
}

template <int dim>
void BasicInterface<dim>::followChanges()
{
    band_.find(advection_.changes().subspan(changesSeen_));
    changesSeen_ = advection_.changes().size();
}

template <int dim>
double BasicInterface<dim>::netInflow() const
{
    return mesh().ranks().sum(advection_.netInflow()) * mesh().finest().cellVolume;
}

template <int dim>
double BasicInterface<dim>::shareAtSide(const Item& item, int side) const
{
    // In cells: thin, and yet the share does not jump as an interface passes the side.
    constexpr double width = 0.05;
    return alpha_.isMixed(item.cell) ? scheme_.shareOf({side, width}, item, alpha_)
                                     : alpha_[item.cell];
}

template <int dim>
double BasicInterface<dim>::shareAtOpening(const Item& item, int side) const
{
    const auto& inflow = advection_.inflows()[side];
    return inflow && !inflow->isFree ? inflow->share : shareAtSide(item, side);
}

template <int dim>
bool BasicInterface<dim>::isProper(const Item& item) const
{
    const double margin = isSharp_ ? BasicVolumeFraction<dim>::wisp : diffuseTail;
    return item.isOwn && (alpha_.isMixed(item.cell, margin) || !alpha_.isMixed(item.cell));
}

template <int dim>
double BasicInterface<dim>::meanCurvature() const
{
    // The sum and the count, of resolved interfaces and then of specks.
    std::array<double, 4> sums{};
    for (const Item& item : band_)
        if (isProper(item) && item.bend)
        {
            sums[item.isSpeck ? 2 : 0] += item.bend->curvature;
            sums[item.isSpeck ? 3 : 1] += 1;
        }
    mesh().ranks().sumEach(sums);
    return (sums[1] > 0 ? sums[0] / sums[1] : sums[2] / std::max(1.0, sums[3])) /
           mesh().finest().spacing;
}

template <int dim>
void BasicInterface<dim>::keepFractions(Archive& archive)
{
    archive.keep("alpha", alpha_.field);
    advection_.keep(archive);
    if (!archive.isLoading())
        return;
    alpha_.field.updateHalo();
    band_.find();
}

template class BasicInterface<2>;
template class BasicInterface<3>;

} // namespace meniscus
