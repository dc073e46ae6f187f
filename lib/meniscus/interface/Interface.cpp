#include <meniscus/core/Registry.hpp>
#include <meniscus/interface/Curvature.hpp>
#include <meniscus/interface/Interface.hpp>
#include <meniscus/interface/NetForce.hpp>
#include <meniscus/interface/Specks.hpp>

#include <fmt/core.h>

#include <cassert>

namespace meniscus
{
namespace
{

constexpr Key interfaceKey{
    "interface", "how the interface is captured; by default arc with the arc model, and else plic"};
constexpr Key normalKey{"normal", "how its normal is found", "", "heights"};
constexpr Key cutCellFluxKey{
    "cutCellFlux",
    "how fluxes allow for the solid in cut cells; by default the wetting model's own"};

const SectionKeys schemesKeys{"schemes",
                              "How the interface is captured, and how it meets walls.",
                              {interfaceKey, normalKey, cutCellFluxKey}};

/// Split sweeps keep the volume fraction within bounds up to this.
constexpr double largestCourantNumber = 0.5;

/// Spares a second pair of sweeps where a step was chosen for exactly the limit.
constexpr double slack = 0.05;
/// No step that was chosen by the flow comes near this.
constexpr double divergedCourantNumber = 1e3;
/// Fluxes that differ by less are alike to the solver's tolerance.
constexpr double alike = 1e-4;
/// A diffuse interface ends this near to 0 and 1.
constexpr double diffuseTail = 0.1;

/// Sweeps alternate from this direction, so a case turned on its side gives the same answer.
/// -1 if nothing flows.
int strongerDirection(const FaceField<2>& phi)
{
    const Mesh<2>& mesh = phi.mesh();
    std::array<double, 2> largest{};
    for (const int d : {0, 1})
        largest[d] = largestOver(mesh.faces(d), phi.expression().bind(d));
    mesh.ranks().maxEach(largest);
    if (largest[0] + largest[1] == 0)
        return -1;
    return largest[1] > (1 + alike) * largest[0] ? 1 : 0;
}

} // namespace

InterfaceSchemes::InterfaceSchemes(const Dictionary& schemes, std::string_view defaultInterface,
                                   std::string_view defaultCutCellFlux)
    : interface(select<InterfaceScheme>(schemes.get(interfaceKey, defaultInterface))(schemes)),
      normal(select<NormalScheme>(schemes[normalKey])),
      cutCellFlux(select<CutCellFlux>(schemes.get(cutCellFluxKey, defaultCutCellFlux))),
      description(fmt::format("{}, normal {}, cutCellFlux {}", schemes[interfaceKey].text(),
                              schemes[normalKey].text(), schemes[cutCellFluxKey].text()))
{
}

Interface::Interface(const Mesh<2>& mesh, InterfaceSchemes schemes,
                     std::vector<Heights::Wall> columnEnds, const Advection::Inflows& inflows)
    : schemes_(std::move(schemes)), alpha_(mesh, schemes_.cutCellFlux.cells), band_(alpha_),
      heights_(alpha_, std::move(columnEnds)),
      advection_(alpha_, band_, *schemes_.interface, schemes_.cutCellFlux, inflows),
      knownCurvatures_(mesh), netForce_(std::make_unique<NetForce>(heights_, band_))
{
}

Interface::~Interface() = default;

void Interface::fill(const std::function<double(Index, const Polygon&)>& share)
{
    mesh().forEachCell([&](Index cell)
                       { alpha_.field.data()[cell] = share(cell, alpha_.polygon(cell)); });
    alpha_.field.updateHalo();
    band_.find();
}

int Interface::beginStep(const FaceField<2>& phi, double deltaT)
{
    const double courantNumber = courantRate(phi) * deltaT;
    if (!(courantNumber < divergedCourantNumber))
        throw Diverged(fmt::format("the Courant number has reached {:.3g}", courantNumber));
    const int pairs = std::max(1, int(std::ceil(courantNumber / largestCourantNumber - slack)));
    if (pairs > 1)
        countFallBack(mesh().ranks().profile(), "interface moved in several parts");
    fluxToVolume_ = deltaT / pairs / mesh().finest().cellVolume;
    if (firstDirection_ < 0)
        firstDirection_ = strongerDirection(phi);
    largestChange_ = 0;
    changesSeen_ = 0;
    advection_.forgetChanges();
    advection_.findOutlets(phi);
    if (firstDirection_ >= 0)
        return pairs;
    // Even if nothing flows, a wall's angle may have changed, so the old fits are cleared.
    band_.find({});
    return 0;
}

void Interface::firstSweep(const FaceField<2>& phi, Passenger* passenger)
{
    assert(firstDirection_ >= 0 && "beginStep must have found a flow");
    const Profile::Timer timer = mesh().ranks().time("advection");
    advection_.sweep(firstDirection_, phi, fluxToVolume_, passenger);
    followChanges();
}

void Interface::secondSweep(const FaceField<2>& phi, Passenger* passenger)
{
    assert(changesSeen_ == advection_.changes().size() && "the band must be up to date");
    const Profile::Timer timer = mesh().ranks().time("advection");
    firstDirection_ = 1 - firstDirection_;
    advection_.sweep(firstDirection_, phi, fluxToVolume_, passenger);
}

void Interface::endPair(std::span<const Transfer> transfers)
{
    const Profile::Timer timer = mesh().ranks().time("surplus volume");
    advection_.finishStep(transfers);
    followChanges();
    largestChange_ += advection_.largestChange();
}

void Interface::followChanges()
{
    band_.find(advection_.changes().subspan(changesSeen_));
    changesSeen_ = advection_.changes().size();
}

void Interface::reconstruct(std::span<const Index> ends)
{
    const bool isSharp = schemes_.interface->isSharp();
    for (const Index cell : ends)
        heights_.markContactLine(cell);
    for (InterfaceCell& item : band_)
    {
        const Point estimate = blockNormal(alpha_, item.cell);
        const auto fit =
            isSharp ? schemes_.interface->fit(heights_, item.cell, estimate) : std::nullopt;
        item.line = alpha_.lineIn(item.cell, schemes_.normal(estimate, fit));
        if (fit)
            item.bend = fit->bend;
    }
    heights_.clearContactLines();
}

void Interface::fixFluxCurvatures()
{
    for (InterfaceCell& item : band_)
        item.fluxCurvature = item.bend ? item.bend->curvature : 0;
}

void Interface::balanceForces(std::span<const Junction> junctions)
{
    if (schemes_.interface->fitsCircles() && !mesh().isAxisymmetric())
        netForce_->balance(junctions);
}

std::span<const FaceShift> Interface::faceShifts() const
{
    return netForce_->shifts();
}

void Interface::completeCurvature()
{
    for (InterfaceCell& item : band_)
        addHoopCurvature(mesh(), item);
    curveTheRest(band_, alpha_, knownCurvatures_);
    if (schemes_.interface->isSharp())
        curveSpecks(band_, alpha_, heights_);
}

double Interface::netInflow() const
{
    return mesh().ranks().sum(advection_.netInflow()) * mesh().finest().cellVolume;
}

double Interface::shareAtSide(const InterfaceCell& item, int side) const
{
    // In cells: thin, and yet the share does not jump as an interface passes the side.
    constexpr double width = 0.05;
    return alpha_.isMixed(item.cell) ? schemes_.interface->shareOf({side, width}, item, alpha_)
                                     : alpha_[item.cell];
}

bool Interface::isProper(const InterfaceCell& item) const
{
    const double margin = schemes_.interface->isSharp() ? VolumeFraction::wisp : diffuseTail;
    return item.isOwn && (alpha_.isMixed(item.cell, margin) || !alpha_.isMixed(item.cell));
}

double Interface::meanCurvature() const
{
    // The sum and the count, of resolved interfaces and then of specks.
    std::array<double, 4> sums{};
    for (const InterfaceCell& item : band_)
        if (isProper(item) && item.bend)
        {
            sums[item.isSpeck ? 2 : 0] += item.bend->curvature;
            sums[item.isSpeck ? 3 : 1] += 1;
        }
    mesh().ranks().sumEach(sums);
    return (sums[1] > 0 ? sums[0] / sums[1] : sums[2] / std::max(1.0, sums[3])) /
           mesh().finest().spacing;
}

void Interface::keep(Archive& archive)
{
    archive.keep("alpha", alpha_.field);
    archive.keep("alpha.firstDirection", firstDirection_);
    if (firstDirection_ > 1)
        archive.refuse("alpha.firstDirection");
    advection_.keep(archive);
    if (!archive.isLoading())
        return;
    alpha_.field.updateHalo();
    band_.find();
}

} // namespace meniscus
