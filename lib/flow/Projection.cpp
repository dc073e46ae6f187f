#include <meniscus/flow/Projection.hpp>
#include <meniscus/fv/fvm.hpp>
#include <meniscus/interface/Interface.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// The outflow is scaled to the inflow if they differ by less: sampling a profile does that much.
constexpr double largestImbalance = 0.05;

Conditions<2> pressureConditions(const Domain& domain)
{
    Conditions<2> conditions;
    for (int side = 0; side < 4; ++side)
        if (domain.side(side).pressure)
            conditions.sides[side][0] = SideCondition::fixedValue(0);
    return conditions;
}

Conditions<2, 2> accelerationConditions(const Domain& domain)
{
    Conditions<2, 2> conditions;
    for (int side = 0; side < 4; ++side)
        if (!domain.side(side).pressure)
            conditions.sides[side][directionOf(side)] = SideCondition::fixedValue(0);
    return conditions;
}

} // namespace

Projection::Projection(const Simulation& run, const Domain& domain, const Fluid& fluid,
                       const Clock& clock)
    : p("p", domain.mesh(), clock, pressureConditions(domain), run.solverSettings("p"),
        fluid.pressureTolerance()),
      phi(domain.mesh()), nextPhi(domain.mesh()),
      acceleration(domain.mesh(), accelerationConditions(domain)), domain_(domain),
      mesh_(domain.mesh()), fluid_(fluid), clock_(clock), stencils_(domain),
      slipWalls_(domain, fluid), drivenDivergence_(mesh_), volumeError_(mesh_),
      sideSums_(3 * std::size_t(mesh_.regions().count))
{
    for (int side = 0; side < 4; ++side)
    {
        const Boundary& boundary = domain.side(side);
        if (boundary.pressure && boundary.pressure->isConstant() &&
            fluid.potentialGravity[1 - directionOf(side)] != 0)
            run.log().warn(
                domain.whereIs(side),
                fmt::format("the uniform pressure on '{}' fights gravity, which acts along that "
                            "side: 'p' is the physical pressure, so give it its hydrostatic part",
                            sideNames[side]));
    }
}

void Projection::setSidePressures(double weight)
{
    for (int side = 0; side < 4; ++side)
        if (const std::optional<Formula>& given = domain_.side(side).pressure)
            p.setSideValues(side, 0,
                            [&](Index cell, const Point& x) {
                                return weight * ((*given)(x, clock_.time) -
                                                 fluid_.rho.at(0, cell) * fluid_.head(x));
                            });
}

/// A cell gets the plain mean of its faces' accelerations. With faces that get the mean of their
/// cells' velocities by mass, the pressure does no work, and a gas that rushes past drags no
/// liquid.
void Projection::weighByMass(const VectorField<2>& U, FaceField<2>& flux) const
{
    const CellValues<2>* density = fluid_.rho.varying();
    if (!weighsByMass || density == nullptr)
        return;
    for (const int d : {0, 1})
    {
        const Index s = mesh_.stride(d);
        const double* u = U.data(d);
        const double* rho = density->data();
        const auto area = fvc::area(mesh_).bind(d);
        double* to = flux.data(d);
        const auto contrast = [=](Index f)
        { return (rho[f] - rho[f - s]) / (rho[f] + rho[f - s]); };
        // The fourth-order part would reach across the jump, so it fades there.
        forEach(stencils_.innerFaces[d],
                [=](Index f)
                {
                    const double jump =
                        std::max(std::max(std::abs(contrast(f - s)), std::abs(contrast(f))),
                                 std::abs(contrast(f + s)));
                    to[f] += area(f) * (contrast(f) * (u[f] - u[f - s]) / 2 -
                                        jump * (u[f - s] + u[f] - u[f - 2 * s] - u[f + s]) / 12);
                });
        visitEach(stencils_.outerFaces[d],
                  [=](Index f)
                  {
                      if (area(f) > 0)
                          to[f] += area(f) * contrast(f) * (u[f] - u[f - s]) / 2;
                  });
    }
}

/// Returns what is wrong, if the flux into a region with no pressure side cannot equal that out.
std::string Projection::balanceSides(FaceField<2>& flux)
{
    const auto forEachOpenFace = [&](const auto& visit)
    {
        for (int side = 0; side < 4; ++side)
            if (domain_.side(side).inflow)
                for (const auto& [cell, face] : mesh_.boundaryFaces(side))
                    visit(side,
                          &sideSums_[3 * std::size_t(mesh_.regions().ofSpan[mesh_.spanOf(cell)])],
                          flux.data(directionOf(side))[face]);
    };
    std::ranges::fill(sideSums_, 0);
    forEachOpenFace(
        [&](int side, double* sums, double value)
        {
            sums[outwardSign(side) * value > 0 ? 1 : 0] += std::abs(value);
            sums[2] += domain_.side(side).pressure ? 1 : 0;
        });
    mesh_.ranks().sumEach(sideSums_);

    // An imbalance far below the fluxes inside is the rounding of a value meant to be zero.
    for (std::size_t r = 0; r < sideSums_.size(); r += 3)
        if (const double in = sideSums_[r], out = sideSums_[r + 1];
            sideSums_[r + 2] == 0 && std::abs(in - out) > largestImbalance * std::max(in, out) &&
            std::abs(in - out) > 1e-12 * largestMagnitude(flux))
            return fmt::format("{:.4g} m^{}/s flows in through the sides and {:.4g} out, with no "
                               "'pressure' side in reach to take up the difference",
                               in, mesh_.isAxisymmetric() ? 3 : 2, out);
    forEachOpenFace(
        [&](int side, const double* sums, double& value)
        {
            if (sums[2] == 0 && outwardSign(side) * value > 0)
                value *= sums[0] / sums[1];
        });
    return {};
}

void Projection::setFlux(const VectorField<2>& U)
{
    phi = fvc::flux(U);
    if (const std::string problem = balanceSides(phi); !problem.empty())
        for (int side = 0; side < 4; ++side)
            if (domain_.side(side).inflow && !domain_.side(side).pressure)
                throw InputError(domain_.whereIs(side), problem);
    courantRate_ = meniscus::courantRate(phi);
}

void Projection::start(VectorField<2>& U, double likelyDeltaT)
{
    const double residualUnit = 0.01 / square(likelyDeltaT);
    const auto& v = fluid_.specificVolume;
    setSidePressures(0);
    solve(fvm::laplacian(v, p) == fvc::div(phi) / likelyDeltaT, residualUnit);
    phi -= likelyDeltaT * fvc::area(mesh_) * v * fvc::snGrad(p);
    nextPhi = phi;
    courantRate_ = meniscus::courantRate(phi);
    stencils_.reconstruct(v * fvc::snGrad(p), acceleration);
    U -= likelyDeltaT * acceleration;

    p = 0;
    setSidePressures(1);
    solve(fvm::laplacian(v, p) ==
              fvc::div(fvc::area(mesh_) * (v * fluid_.force + fluid_.drivingGravity)),
          residualUnit);
    stencils_.reconstruct(faceAcceleration(), acceleration);
    p.forgetChange();
}

void Projection::prepare(double transportTime)
{
    // The slack forgives rounding in a step that is meant to be at the limit.
    isDamped_ = transportTime > (1 + 1e-3) * fluid_.longestUndampedStep();
    if (isDamped_)
        prepareDampedStep();
    slipWalls_.addTo(acceleration, 1);
}

void Projection::correct(SolvedField<2, 2>& U, double transportTime)
{
    const Profile::Timer timer = mesh_.ranks().time("projection");
    const double deltaT = clock_.deltaT;
    const auto& v = fluid_.specificVolume;

    slipWalls_.addTo(acceleration, -1);

    // The old `nextPhi` has been used, and lends its storage.
    FaceField<2>& predicted = nextPhi;
    if (isDamped_)
        predictDampedFlux(U, predicted);
    else
        stencils_.findFlux(
            U, deltaT * (v * fluid_.force + fluid_.drivingGravity - fvc::interpolate(acceleration)),
            predicted);
    weighByMass(U, predicted);
    if (const std::string problem = balanceSides(predicted); !problem.empty())
        throw Diverged(problem);

    std::optional<CellValues<2>> divergence;
    if (isDamped_)
        divergence.emplace(CellValues<2>::borrowed(mesh_)) =
            fvc::fluidShare(mesh_) *
            fvc::div(predicted - deltaT * fvc::area(mesh_) * v * fvc::snGrad(p));

    // One step's error is the difference of two remembered ones, so each may be half of it.
    setSidePressures(1);
    solve(fvm::laplacian(v, p) == (fvc::div(predicted) + volumeError_ / transportTime) / deltaT,
          0.5 / (deltaT * transportTime));
    applyPressure(U, transportTime);
    slipWalls_.measure(faceAcceleration(), acceleration);
    if (divergence)
        correctRotationally(*divergence);
    rememberDrivenDivergence();
}

/// Projects the predicted flux, which `nextPhi` holds, remembers the divergence that is left, and
/// gives `U` the change in the acceleration. The passes share their data, so they go band by band.
void Projection::applyPressure(SolvedField<2, 2>& U, double transportTime)
{
    const double deltaT = clock_.deltaT;
    const auto projected =
        bindAll(nextPhi - deltaT * fvc::area(mesh_) * fluid_.specificVolume * fvc::snGrad(p));
    const auto lost = (transportTime * fvc::div(phi)).bind(0);
    const auto accelerations = bindAll(faceAcceleration());

    std::array<SpanQueue, 2> faces{mesh_.faces(0), mesh_.faces(1)};
    std::array<SpanQueue, 2> plainCells{stencils_.plainCells[0], stencils_.plainCells[1]};
    SpanQueue cells = mesh_.cells();
    double rate = 0;
    for (Index end = cellsInBand; end - cellsInBand < mesh_.layout().storageSize();
         end += cellsInBand)
    {
        for (const int d : {0, 1})
        {
            forEach(faces[d].takeBefore(end + 2 * mesh_.stride(1)),
                    [value = projected[d], now = phi.data(d), next = nextPhi.data(d)](Index f)
                    {
                        const double flux = value(f);
                        next[f] = 1.5 * flux - 0.5 * now[f];
                        now[f] = flux;
                    });
            forEach(plainCells[d].takeBefore(end),
                    [deltaT, value = accelerations[d], s = mesh_.stride(d), u = U.data(d),
                     a = acceleration.data(d)](Index c)
                    {
                        const double updated = (value(c) + value(c + s)) / 2;
                        u[c] += deltaT * (updated - a[c]);
                        a[c] = updated;
                    });
        }
        rate = std::max(rate, largestOver(cells.takeBefore(end),
                                          [lost, error = volumeError_.data(),
                                           courant = throughput(phi)](Index c)
                                          {
                                              error[c] += lost(c);
                                              return courant(c);
                                          }));
    }
    courantRate_ = mesh_.ranks().max(rate);
    kickRim(U);
    U.updateHalo();
    acceleration.updateHalo();
}

void Projection::kickRim(SolvedField<2, 2>& U)
{
    auto kick = CellValues<2, 2>::borrowed(mesh_);
    for (const int d : {0, 1})
    {
        const auto value = faceAcceleration().bind(d);
        for (const auto& [c, lower, upper] : stencils_.rimCells[d])
        {
            const double updated = lower * value(c) + upper * value(c + mesh_.stride(d));
            kick.data(d)[c] =
                clock_.deltaT * (updated - std::exchange(acceleration.data(d)[c], updated));
        }
    }

    // Viscosity sees the change of acceleration only in the next step. In a sliver along a wall,
    // it would have stopped nearly all of it in this one.
    const SolidStencil<2>& stencil = U.solidStencil();
    for (const auto& wall : stencil.walls())
    {
        const Index cell = wall.segment->cell;
        const double diffusion = stencil.meanAround(fluid_.mu, cell, true) /
                                 fluid_.rho.at(0, cell) * clock_.deltaT / square(mesh_.spacing());
        // A whole cell on a wall has a conductance of 2, and is left as it is.
        const double kept = std::min(
            1.0, (1 + 2 * diffusion) / (1 + diffusion * wall.along / mesh_.volumeShare()[cell]));
        for (const int d : {0, 1})
            kick.data(d)[cell] *= kept;
    }
    for (const int d : {0, 1})
        for (const auto& rim : stencils_.rimCells[d])
            U.data(d)[rim.cell] += kick.at(d, rim.cell);
}

void Projection::keep(Archive& archive)
{
    if (archive.isLoading())
        setSidePressures(1);
    p.keep(archive);
    archive.keep("phi", phi);
    archive.keep("phi.next", nextPhi);
    archive.keep("phi.courantRate", courantRate_);
    archive.keep("phi.volumeError", volumeError_);
    archive.keep("acceleration", acceleration);
    archive.keep("acceleration.drivenDivergence", drivenDivergence_);
    slipWalls_.keep(archive);
    if (archive.isLoading())
        acceleration.updateHalo();
}

} // namespace meniscus
