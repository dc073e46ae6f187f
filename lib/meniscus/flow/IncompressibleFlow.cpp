#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/flow/Speeds.hpp>
#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/flow/boundaries/BlindPores.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/flow/projection/Projection.hpp>
#include <meniscus/fv/NarrowGap.hpp>
#include <meniscus/interface/Interface.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/patch/Directions.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// The default of solvers.U.tolerance. What a solve leaves is taken up in the next step.
constexpr double velocityTolerance = 1e-4;
/// In cells. A narrower gap shortens the step no further.
constexpr double narrowestGap = 0.02;

} // namespace

template <int dim>
BasicIncompressibleFlow<dim>::BasicIncompressibleFlow(Simulation& run,
                                                      const BasicDomain<dim>& domain,
                                                      const BasicFluid<dim>& fluid,
                                                      const Clock& clock)
    : MeshFollower(domain.mesh()), U("U", domain.mesh(), clock, domain.velocityConditions(),
                                     run.solverSettings("U"), velocityTolerance),
      DUDt(domain.mesh()), run_(run), domain_(domain), fluid_(fluid),
      projection_(std::make_unique<Projection<dim>>(run, domain, fluid, clock))
{
    const Mesh<dim>& mesh = domain.mesh();
    if (norm(fluid.potentialGravity) > 0)
    {
        head_.emplace(mesh);
        findHeads();
        physical_.emplace(mesh, Conditions<dim>{}, nullptr, 2);
    }
    if (run.control().steadyTolerance && run.outputs().interfaceOf<dim>() == nullptr)
        lastU_.emplace(mesh);
    run.outputs().provide("U", U);
    run.outputs().provide("p", pressure());

    BasicInitialRegions<dim> regions(run.dictionary(), domain);
    const auto* adaptation = run.find<Adaptation<dim>>();
    do
        regions.setVelocity(U, fluid.densities);
    while (adaptation != nullptr && adaptation->refineForStart());
    shutBlindPores(domain, U, run.log());
    projection_->setFlux(U);
    findGaps();
}

template <int dim>
BasicIncompressibleFlow<dim>::~BasicIncompressibleFlow() = default;

template <int dim>
void BasicIncompressibleFlow<dim>::findHeads()
{
    const Mesh<dim>& mesh = domain_.mesh();
    if (head_)
        mesh.forEachCell([&, head = head_->data()](Index cell)
                         { head[cell] = fluid_.head(mesh.centre(cell)); });
}

template <int dim>
void BasicIncompressibleFlow<dim>::findGaps()
{
    const Mesh<dim>& mesh = domain_.mesh();
    gaps_.clear();
    for (const auto& cut : mesh.walls().cells)
        if (mesh.layout().depthInHalo(cut.cell) == 0 && isInNarrowGap(mesh, cut.cell))
            gaps_.emplace_back(cut.cell, widestAround(mesh, cut.cell));
}

template <int dim>
void BasicIncompressibleFlow<dim>::followMesh()
{
    findHeads();
    findGaps();
}

template <int dim>
const FaceField<dim>& BasicIncompressibleFlow<dim>::phi() const
{
    return projection_->phi;
}

template <int dim>
const FaceField<dim>& BasicIncompressibleFlow<dim>::nextPhi() const
{
    return projection_->nextPhi;
}

template <int dim>
const VectorField<dim>& BasicIncompressibleFlow<dim>::acceleration() const
{
    return projection_->acceleration;
}

template <int dim>
const ScalarField<dim>& BasicIncompressibleFlow<dim>::pressure() const
{
    return physical_ ? *physical_ : projection_->p;
}

template <int dim>
long BasicIncompressibleFlow<dim>::pressureIterations() const
{
    return projection_->p.iterations();
}

template <int dim>
void BasicIncompressibleFlow<dim>::project()
{
    projection_->correct(U, run_.clock().deltaT);
}

template <int dim>
void BasicIncompressibleFlow<dim>::weighFluxByMass()
{
    projection_->weighsByMass = true;
}

template <int dim>
void BasicIncompressibleFlow<dim>::beginStep()
{
    if (!run_.isStepImplicit())
        projection_->prepare(run_.clock().deltaT);
}

template <int dim>
void BasicIncompressibleFlow<dim>::describe(const Log& log) const
{
    const SolvedField<dim>& p = projection_->p;
    const bool hasOneDensity = fluid_.rho.level().has_value();
    log.note(fmt::format("solvers      p: {} to {:g}; U: {} to {:g}", p.method(hasOneDensity),
                         p.tolerance(), U.method(hasOneDensity && fluid_.mu.level()),
                         U.tolerance()));
}

template <int dim>
void BasicIncompressibleFlow<dim>::start(double likelyDeltaT)
{
    projection_->start(U, likelyDeltaT);
    DUDt = acceleration();
}

/// The largest speed that a side or solid drags or pushes the fluid beside it to.
template <int dim>
double BasicIncompressibleFlow<dim>::fastestWall() const
{
    const Mesh<dim>& mesh = domain_.mesh();
    double fastest = 0;
    for (int side = 0; side < Cube<dim>::sides; ++side)
    {
        // A mirror drags nothing, and half a case must take the steps of the whole.
        if (domain_.side(side).isMirror)
            continue;
        const int d = directionOf(side);
        for (const auto& at : mesh.boundaryFaces(side))
        {
            Vector<dim> along{perDirection<dim>(
                [&](int k) { return (U.at(k, at.face) + U.at(k, at.face - mesh.stride(d))) / 2; })};
            along[d] = 0;
            fastest = std::max(fastest, norm(along));
        }
    }
    for (const auto& wall : U.solidStencil().walls())
        if (wall.along > 0)
        {
            const Vector<dim> inflow{perDirection<dim>(
                [&](int k) { return U.solidStencil().inflow(wall, k, U.time()); })};
            fastest = std::max(fastest, norm(inflow) / wall.along);
        }
    return mesh.ranks().max(fastest);
}

template <int dim>
double BasicIncompressibleFlow<dim>::rateInGaps() const
{
    const auto courant = throughput(phi());
    double rate = 0;
    for (const auto& [cell, widest] : gaps_)
        rate = std::max(rate, courant(cell) / std::max(widest, narrowestGap));
    return domain_.mesh().hasSolids() ? domain_.mesh().ranks().max(rate) : 0;
}

/// With no interface, it is that of the whole flow.
template <int dim>
double BasicIncompressibleFlow<dim>::rateAtInterface() const
{
    const auto* interface = run_.outputs().template interfaceOf<dim>();
    if (interface == nullptr || std::isinf(fluid_.longestUndampedStep()))
        return projection_->courantRate;
    const auto courant = throughput(phi());
    double rate = 0;
    for (const BasicInterfaceCell<dim>& item : interface->band())
        rate = std::max(rate, item.isOwn ? courant(item.cell) : 0);
    return domain_.mesh().ranks().max(rate);
}

template <int dim>
void BasicIncompressibleFlow<dim>::limitStep(StepLimit& limit) const
{
    const double spacing = domain_.mesh().finest().spacing;
    if (run_.steps() == 0)
        limit.impose(std::sqrt(run_.control().maxCo * spacing / largestMagnitude(acceleration())),
                     "acceleration");
    const double atWalls = std::max(rateInGaps(), fastestWall() / spacing);
    limitByCourantNumber(run_, std::max(projection_->courantRate, atWalls), limit);
    fluid_.limitByMotion(std::max(rateAtInterface(), atWalls), limit);
}

template <int dim>
void BasicIncompressibleFlow<dim>::measure(Measures& measures)
{
    if (physical_ && head_)
    {
        bool hasLevel = false;
        for (int side = 0; side < Cube<dim>::sides; ++side)
            hasLevel = hasLevel || domain_.side(side).pressure;
        const auto total = projection_->p + fluid_.rho * *head_;
        *physical_ = total - (hasLevel ? 0 : integral(total) / domain_.fluidVolume());

        // The halo too is the solved pressure's plus the weight, so that probes see the slope.
        const Mesh<dim>& mesh = domain_.mesh();
        for (int side = 0; side < Cube<dim>::sides; ++side)
            for (const auto& at : mesh.boundaryFaces(side))
            {
                const int d = directionOf(side);
                const Index ghost = at.cell + outwardSign(side) * mesh.stride(d);
                physical_->data()[ghost] = physical_->data()[at.cell] +
                                           projection_->p.data()[ghost] -
                                           projection_->p.data()[at.cell] +
                                           fluid_.rho.at(0, at.cell) * fluid_.potentialGravity[d] *
                                               outwardSign(side) * mesh.metricAt(at.cell).spacing;
            }
    }
    std::tie(measures.pMin, measures.pMax) = range(pressure());
    measures.maxU = largestSpeed(U);
    measures.maxCa =
        fluid_.sigma > 0 ? std::ranges::max(fluid_.viscosities) * measures.maxU / fluid_.sigma : 0;
    if (lastU_)
    {
        relativeChange_ = measures.maxU > 0 ? largestMagnitude(U - *lastU_) / measures.maxU : 0;
        *lastU_ = U.expression();
    }
}

template <int dim>
std::optional<double> BasicIncompressibleFlow<dim>::change() const
{
    return relativeChange_;
}

template <int dim>
Vector<dim> BasicIncompressibleFlow<dim>::fastestSpot() const
{
    // The flux is still that of the last projection that worked.
    const Mesh<dim>& mesh = domain_.mesh();
    struct Spot
    {
        double flux;
        std::array<double, dim> centre;
    };
    std::vector<Spot> worst{{-1, {}}};
    mesh.forEachCell(
        [&](Index cell)
        {
            const double flux =
                std::apply([](auto... parts) { return std::hypot(parts...); },
                           perDirection<dim>([&](int d) { return phi().data(d)[cell]; }));
            if (flux > worst[0].flux)
                worst[0] = {flux, mesh.centre(cell).components};
        });
    mesh.ranks().gather(worst);
    return {std::ranges::max(worst, {},
                             [](const Spot& spot) { return std::pair(spot.flux, spot.centre); })
                .centre};
}

template <int dim>
void BasicIncompressibleFlow<dim>::keep(Archive& archive)
{
    U.keep(archive);
    archive.keep("U.rate", DUDt);
    projection_->keep(archive);
}

template class BasicIncompressibleFlow<2>;
template class BasicIncompressibleFlow<3>;

} // namespace meniscus
