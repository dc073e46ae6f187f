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

/// Fluxes that differ by less are alike to the solver's tolerance.
constexpr double alike = 1e-4;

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
    : BasicInterface(mesh, *schemes.interface, schemes.interface->isSharp(), schemes.cutCellFlux,
                     inflows),
      schemes_(std::move(schemes)), heights_(alpha_, std::move(columnEnds)),

      knownCurvatures_(mesh), netForce_(std::make_unique<NetForce>(heights_, band_))
{
}

Interface::~Interface() = default;

int Interface::beginStep(const FaceField<2>& phi, double deltaT)
{
    const int pairs = beginRounds(phi, deltaT);
    if (firstDirection_ < 0)
        firstDirection_ = strongerDirection(phi);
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
    sweep(firstDirection_, phi, passenger);
    followChanges();
}

void Interface::secondSweep(const FaceField<2>& phi, Passenger* passenger)
{

    const Profile::Timer timer = mesh().ranks().time("advection");
    firstDirection_ = 1 - firstDirection_;
    sweep(firstDirection_, phi, passenger);
}

void Interface::endPair(std::span<const Transfer> transfers)
{
    endRound(transfers);
}

void Interface::reconstruct(std::span<const Index> ends)
{
    reconstruct(ends, {}, true);
}

void Interface::reconstruct(std::span<const Index> ends, std::span<const Index> governed,
                            bool endsStep)
{
    const InterfaceScheme& scheme = *schemes_.interface;
    const bool isSharp = scheme.isSharp();
    for (const Index cell : ends)
        heights_.markContactLine(cell);
    for (InterfaceCell& item : band_)
    {
        if (std::ranges::binary_search(governed, item.cell))
            continue;
        const Point estimate = blockNormal(alpha_, item.cell);
        const auto fit = !isSharp   ? std::nullopt
                         : endsStep ? scheme.fit(heights_, item.cell, estimate)
                                    : scheme.fitForFluxes(heights_, item.cell, estimate);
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
        curveSpecks(band_, alpha_, heights_, inflows());
}

void Interface::keep(Archive& archive)
{
    keepFractions(archive);
    archive.keep("alpha.firstDirection", firstDirection_);
    if (firstDirection_ > 1)
        archive.refuse("alpha.firstDirection");
}

} // namespace meniscus
