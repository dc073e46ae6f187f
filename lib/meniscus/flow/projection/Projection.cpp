#include <meniscus/flow/projection/Projection.hpp>
#include <meniscus/fv/fvm.hpp>
#include <meniscus/interface/Interface.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/patch/Directions.hpp>

#include <cassert>

namespace meniscus
{

template <int dim>
Projection<dim>::Projection(const Simulation& run, const BasicDomain<dim>& domain,
                            const BasicFluid<dim>& fluid, const Clock& clock)
    : ProjectionFields<dim>(run, domain, fluid, clock), slipWalls_(domain, fluid), sides_(domain),
      outputs_(run.outputs()), phases_(domain, fluid), volumeError_(mesh)
{
    kinds_.push_back(makeDampedStep(*this));
    kinds_.push_back(makePlainStep(*this));
    kind_ = kinds_.back().get();
}

template <int dim>
void Projection<dim>::setFlux(const VectorField<dim>& U)
{
    phi = fvc::flux(U);
    if (const std::string problem = sides_.balance(phi); !problem.empty())
        for (int side = 0; side < Cube<dim>::sides; ++side)
            if (domain.side(side).inflow && !domain.side(side).pressure)
                throw InputError(domain.whereIs(side), problem);
    courantRate = meniscus::courantRate(phi);
}

template <int dim>
void Projection<dim>::start(VectorField<dim>& U, double likelyDeltaT)
{
    // The start has no guess to lean on, so it is solved this much more tightly than a step.
    constexpr double tighter = 0.01;
    const double residualUnit = tighter / square(likelyDeltaT);
    const auto& v = fluid.specificVolume;
    setSidePressures(0);
    solve(fvm::laplacian(v, p) == fvc::div(phi) / likelyDeltaT, residualUnit);
    phi -= likelyDeltaT * fvc::area(mesh) * v * fvc::snGrad(p);
    nextPhi = phi;
    courantRate = meniscus::courantRate(phi);
    stencils.reconstruct(v * fvc::snGrad(p), acceleration);
    U -= likelyDeltaT * acceleration;

    p = 0;
    setSidePressures(1);
    solve(fvm::laplacian(v, p) ==
              fvc::div(fvc::area(mesh) * (v * fluid.force + fluid.drivingGravity)),
          residualUnit);
    stencils.reconstruct(faceAcceleration(), acceleration);
    p.forgetChange();
}

template <int dim>
void Projection<dim>::prepare(double transportTime)
{
    kind_ =
        std::ranges::find_if(kinds_, [&](const auto& kind) { return kind->suits(transportTime); })
            ->get();
    kind_->prepare();
    slipWalls_.spread(clock.deltaT);
    slipWalls_.addTo(acceleration, 1);
}

template <int dim>
void Projection<dim>::correct(SolvedField<dim, dim>& U, double transportTime)
{
    assert(clock.deltaT > 0 && transportTime > 0 && "a step must be open");
    const Profile::Timer timer = mesh.ranks().time("projection");
    const double deltaT = clock.deltaT;
    const auto& v = fluid.specificVolume;

    slipWalls_.addTo(acceleration, -1);

    // The old `nextPhi` has been used, and lends its storage.
    FaceField<dim>& predicted = nextPhi;
    kind_->predictFlux(U, predicted);
    if (weighsByMass && fluid.rho.varying() != nullptr)
        stencils.weighByMass(U, *fluid.rho.varying(), predicted);
    if (const std::string problem = sides_.balance(predicted); !problem.empty())
        throw Diverged(problem);

    kind_->beforePressure(predicted);

    // One step's error is the difference of two remembered ones, so each may be half of it.
    const double looseness =
        std::max(1.0, this->flowTolerance.share() * courantRate * transportTime / p.tolerance());
    setSidePressures(1);
    solve(fvm::laplacian(v, p) == (fvc::div(predicted) + volumeError_ / transportTime) / deltaT,
          0.5 * looseness / (deltaT * transportTime));
    applyPressure(U, transportTime);
    if (const auto* interface = outputs_.template interfaceOf<dim>())
        phases_.balance(interface->alpha(), interface->band(), phi);
    slipWalls_.measure(faceAcceleration(), acceleration, deltaT);
    kind_->afterPressure();
    for (const auto& kind : kinds_)
        kind->endAnyStep();
}

template <int dim>
void Projection<dim>::findGivenFlux(const VectorField<dim>& U, FaceField<dim>& flux)
{
    flux = fvc::flux(U);
    if (const std::string problem = sides_.balance(flux); !problem.empty())
        throw Diverged(problem);
}

template <int dim>
void Projection<dim>::adopt(const FaceField<dim>& flux)
{
    phi = flux.expression();
    nextPhi = flux.expression();
    courantRate = meniscus::courantRate(phi);
    p.updateHalo();
    p.forgetChange();
    stencils.reconstruct(faceAcceleration(), acceleration);
    slipWalls_.forget();
    for (const auto& kind : kinds_)
        kind->endAnyStep();
}

/// Projects the predicted flux, which `nextPhi` holds, remembers the divergence that is left, and
/// gives `U` the change in the acceleration. The passes share their data, so they go band by band.
template <int dim>
void Projection<dim>::applyPressure(SolvedField<dim, dim>& U, double transportTime)
{
    const double deltaT = clock.deltaT;
    const auto projected =
        bindAll(nextPhi - deltaT * fvc::area(mesh) * fluid.specificVolume * fvc::snGrad(p));
    const auto accelerations = bindAll(faceAcceleration());

    auto faces = perDirection<dim>([&](int d) { return SpanQueue(mesh.faces(d)); });
    auto plainCells = perDirection<dim>([&](int d) { return SpanQueue(stencils.plainCells[d]); });
    SpanQueue cells = mesh.cells();
    double rate = 0;
    // Between levels the flux is mended before cells read it, so all is one band.
    const Index band = mesh.hasLevels() ? mesh.layout().storageSize() : cellsInBand;
    for (Index end = band; end - band < mesh.layout().storageSize(); end += band)
    {
        for (int d = 0; d < dim; ++d)
        {
            forEach(faces[d].takeBefore(end + 2 * mesh.stride(dim - 1)),
                    [value = projected[d], now = phi.data(d), next = nextPhi.data(d)](Index f)
                    {
                        const double flux = value(f);
                        next[f] = 1.5 * flux - 0.5 * now[f];
                        now[f] = flux;
                    });
            forEach(plainCells[d].takeBefore(end),
                    [deltaT, value = accelerations[d], s = mesh.stride(d), u = U.data(d),
                     a = acceleration.data(d)](Index c)
                    {
                        const double updated = (value(c) + value(c + s)) / 2;
                        u[c] += deltaT * (updated - a[c]);
                        a[c] = updated;
                    });
        }
        phi.finishFlux();
        nextPhi.finishFlux();
        rate = std::max(
            rate, largestOver(cells.takeBefore(end),
                              [lost = (transportTime * fvc::div(phi)).bind(0),
                               error = volumeError_.data(), courant = throughput(phi)](Index c)
                              {
                                  error[c] += lost(c);
                                  return courant(c);
                              }));
    }
    courantRate = mesh.ranks().max(rate);
    kickRim(U);
    U.updateHalo();
    acceleration.updateHalo();
}

template <int dim>
void Projection<dim>::kickRim(SolvedField<dim, dim>& U)
{
    // In cells: volume over open area. A thicker cell has mass enough that its momentum must be
    // kept.
    constexpr double thickestSliver = 0.02;
    auto kick = CellValues<dim, dim>::borrowed(mesh);
    for (int d = 0; d < dim; ++d)
    {
        const auto value = faceAcceleration().bind(d);
        for (const auto& [c, lower, upper] : stencils.rimCells[d])
        {
            const double updated = lower * value(c) + upper * value(c + mesh.stride(d));
            kick.data(d)[c] =
                clock.deltaT * (updated - std::exchange(acceleration.data(d)[c], updated));
        }
    }

    // Viscosity sees the change of acceleration only in the next step. In a sliver along a wall,
    // it would have stopped nearly all of it in this one.
    const SolidStencil<dim>& stencil = U.solidStencil();
    for (const auto& wall : stencil.walls())
    {
        const Index cell = wall.segment->cell;
        const double diffusion = stencil.meanAround(fluid.mu, cell, true) / fluid.rho.at(0, cell) *
                                 clock.deltaT / square(mesh.metricAt(cell).spacing);
        // Where the fluid slips, it is the neighbours that hold a sliver back.
        const double volume = mesh.volumeShare()[cell];
        double openArea = 0;
        for (int d = 0; d < dim; ++d)
            openArea += mesh.areaShare(d)[cell] + mesh.areaShare(d)[cell + mesh.stride(d)];
        const double conductance = wall.along + std::max(0.0, openArea - volume / thickestSliver);
        // A whole cell on a wall has a conductance of 2, and is left as it is.
        const double kept =
            std::min(1.0, (1 + 2 * diffusion) / (1 + diffusion * conductance / volume));
        for (int d = 0; d < dim; ++d)
            kick.data(d)[cell] *= kept;
    }
    for (int d = 0; d < dim; ++d)
        for (const auto& rim : stencils.rimCells[d])
            U.data(d)[rim.cell] += kick.at(d, rim.cell);
}

template <int dim>
void Projection<dim>::keep(Archive& archive)
{
    if (archive.isLoading())
        setSidePressures(1);
    p.keep(archive);
    archive.keep("phi", phi);
    archive.keep("phi.next", nextPhi);
    archive.keep("phi.courantRate", courantRate);
    archive.keep("phi.volumeError", volumeError_);
    archive.keep("acceleration", acceleration);
    for (const auto& kind : kinds_)
        kind->keep(archive);
    slipWalls_.keep(archive);
    if (archive.isLoading())
        acceleration.updateHalo();
}

template class Projection<2>;
template class Projection<3>;

} // namespace meniscus
