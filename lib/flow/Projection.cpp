#include <meniscus/flow/Projection.hpp>
#include <meniscus/fv/fvm.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// The outflow is scaled to the inflow if they differ by less: sampling a profile does that much.
constexpr double largestImbalance = 0.05;

/// The largest eigenvalue of the five-point Laplacian, in units of cells.
constexpr double largestLaplacian = 8;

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

/// Calls `take(cell, value)` with the cells' values along `d` of an expression on faces.
template <class OnFace, class Take, class TakeAtRim>
void reconstructAlong(int d, const ProjectionStencils& stencils, const OnFace& expression,
                      const Take& take, const TakeAtRim& takeAtRim)
{
    const Index s = expression.mesh->stride(d);
    const auto value = expression.bind(d);
    forEach(stencils.plainCells[d], [=](Index c) { take(c, (value(c) + value(c + s)) / 2); });
    for (const auto& [c, lower, upper] : stencils.rimCells[d])
        takeAtRim(c, lower * value(c) + upper * value(c + s));
}

template <class OnFace>
void reconstructInto(VectorField<2>& vectors, const ProjectionStencils& stencils,
                     const OnFace& expression)
{
    for (const int d : {0, 1})
    {
        const auto store = [to = vectors.data(d)](Index c, double value) { to[c] = value; };
        reconstructAlong(d, stencils, expression, store, store);
    }
    vectors.updateHalo();
}

} // namespace

Projection::Projection(const Simulation& run, const Domain& domain, const Fluid& fluid,
                       const Clock& clock)
    : p("p", domain.mesh(), clock, pressureConditions(domain), run.solverSettings("p"),
        fluid.pressureTolerance()),
      phi(domain.mesh()), nextPhi(domain.mesh()),
      acceleration(domain.mesh(), accelerationConditions(domain)), domain_(domain),
      mesh_(domain.mesh()), fluid_(fluid), clock_(clock), stencils_(domain), drivenDivergence_(mesh_), volumeError_(mesh_),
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

auto Projection::faceAcceleration() const
{
    return fluid_.specificVolume * (fluid_.force - fvc::snGrad(p)) + fluid_.drivingGravity;
}

/// The share of an acceleration that viscosity leaves within a step, if it varies from cell to
/// cell.
auto Projection::faceResponse() const
{
    const double damping = largestLaplacian * clock_.deltaT / square(mesh_.spacing());
    return 1 / (1 + damping * fluid_.mu * fluid_.specificVolume);
}

auto Projection::cellResponse() const
{
    const double damping = largestLaplacian * clock_.deltaT / square(mesh_.spacing());
    // Within solids, both are zero.
    return combine(fluid_.rho, damping * fluid_.cellMu,
                   [](double inertia, double friction)
                   { return inertia / (inertia > 0 ? inertia + friction : 1); });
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
            return fmt::format("{:.4g} m^2/s flows in through the sides and {:.4g} out, with no "
                               "'pressure' side in reach to take up the difference",
                               in, out);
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
}

void Projection::start(VectorField<2>& U, double likelyDeltaT)
{
    const double residualUnit = 0.01 / square(likelyDeltaT);
    const auto& v = fluid_.specificVolume;
    setSidePressures(0);
    solve(fvm::laplacian(v, p) == fvc::div(phi) / likelyDeltaT, residualUnit);
    phi -= likelyDeltaT * fvc::area(mesh_) * v * fvc::snGrad(p);
    nextPhi = phi;
    reconstructInto(acceleration, stencils_, v * fvc::snGrad(p));
    U -= likelyDeltaT * acceleration;

    p = 0;
    setSidePressures(1);
    solve(fvm::laplacian(v, p) ==
              fvc::div(fvc::area(mesh_) * (v * fluid_.force + fluid_.drivingGravity)),
          residualUnit);
    reconstructInto(acceleration, stencils_, faceAcceleration());
    p.forgetChange();
}

void Projection::prepare(double transportTime)
{
    // The slack forgives rounding in a step that is meant to be at the limit.
    isDamped_ = transportTime > (1 + 1e-3) * fluid_.longestUndampedStep();
    if (!isDamped_)
        return;
    const Profile::Timer timer = mesh_.ranks().time("forces for a damped step");
    fluid_.shiftPressure(p);
    setSidePressures(1);
    p.updateHalo();
    if (isUniform())
        return reconstructInto(acceleration, stencils_, faceAcceleration());

    rebalancePressure();

    // Two cells share their face's force by their resistance to it, viscous as well as inertial.
    reconstructInto(acceleration, stencils_, faceResponse() * faceAcceleration());
    acceleration = acceleration / cellResponse();
}

/// A cell that the viscous fluid has left still has that fluid's pressure, which would throw the
/// thin one about. So the pressure is first made to drive the same divergence as before.
void Projection::rebalancePressure()
{
    const auto& v = fluid_.specificVolume;
    const double allowed = 0.01 * courantRate(phi) / clock_.deltaT;
    p.forgetChange();
    solve(fvm::laplacian(faceResponse() * v, p) ==
              fvc::div(fvc::area(mesh_) * faceResponse() * (v * fluid_.force + fluid_.drivingGravity)) - drivenDivergence_,
          allowed / p.tolerance());
    p.forgetChange();
}

/// The flux of `U` plus that of an `extra` velocity on faces. Amid the fluid, the first is the
/// fourth-order one of cell means: the mean of two cells smooths it, and so slows every wave.
template <class Extra>
void Projection::predictFlux(const VectorField<2>& U, const Extra& extra, FaceField<2>& flux) const
{
    for (const int d : {0, 1})
    {
        const Index s = mesh_.stride(d);
        const double* u = U.data(d);
        double* to = flux.data(d);
        const auto added = extra.bind(d);
        forEach(stencils_.innerFaces[d],
                [=, area = mesh_.faceArea()](Index f)
                {
                    const double near = u[f - s] + u[f];
                    to[f] = area *
                            (near / 2 + (near - u[f - 2 * s] - u[f + s]) * (1.0 / 12) + added(f));
                });
        visitEach(
            stencils_.outerFaces[d], [&](Index f)
            { to[f] = mesh_.faceArea() * mesh_.open(d)[f] * ((u[f - s] + u[f]) / 2 + added(f)); });
    }
}

void Projection::correct(SolvedField<2, 2>& U, double transportTime)
{
    const Profile::Timer timer = mesh_.ranks().time("projection");
    const double deltaT = clock_.deltaT;
    const auto& v = fluid_.specificVolume;

    auto predicted = FaceField<2>::borrowed(mesh_);
    // A damped step's `acceleration` is already that of `p`, which the solve will replace.
    const auto predictDamped = [&](const auto& unseenByCells)
    { predictFlux(U, deltaT * (unseenByCells + v * fvc::snGrad(p)), predicted); };
    if (isDamped_ && isUniform())
    {
        const double response = faceResponse().bind(0)(mesh_.placeAmidZeros());
        predictDamped(response * (faceAcceleration() - fvc::interpolate(acceleration)));
    }
    else if (isDamped_)
    {
        predictDamped(faceResponse() * faceAcceleration() -
                      fvc::interpolate(cellResponse() * acceleration));
        reconstructInto(acceleration, stencils_, faceAcceleration());
    }
    else
        predictFlux(
            U, deltaT * (v * fluid_.force + fluid_.drivingGravity - fvc::interpolate(acceleration)),
            predicted);
    if (const std::string problem = balanceSides(predicted); !problem.empty())
        throw Diverged(problem);

    auto divergence = CellValues<2>::borrowed(mesh_);
    if (isDamped_)
        divergence = fvc::fluidShare(mesh_) *
                     fvc::div(predicted - deltaT * fvc::area(mesh_) * v * fvc::snGrad(p));

    // One step's error is the difference of two remembered ones, so each may be half of it.
    setSidePressures(1);
    solve(fvm::laplacian(v, p) == (fvc::div(predicted) + volumeError_ / transportTime) / deltaT,
          0.5 / (deltaT * transportTime));

    for (const int d : {0, 1})
        forEach(mesh_.faces(d),
                [projected = (predicted - deltaT * fvc::area(mesh_) * v * fvc::snGrad(p)).bind(d),
                 now = phi.data(d), next = nextPhi.data(d)](Index f)
                {
                    const double flux = projected(f);
                    next[f] = 1.5 * flux - 0.5 * now[f];
                    now[f] = flux;
                });
    volumeError_ += transportTime * fvc::div(phi);
    kick(U);
    if (isDamped_)
        correctRotationally(divergence);
    if (!isUniform() && std::isfinite(fluid_.longestUndampedStep()))
        drivenDivergence_ = fvc::div(fvc::area(mesh_) * faceResponse() * faceAcceleration());
}

/// Gives `U` the change in the acceleration.
void Projection::kick(SolvedField<2, 2>& U)
{
    auto atRim = CellValues<2, 2>::borrowed(mesh_);
    for (const int d : {0, 1})
    {
        const auto addTo = [a = acceleration.data(d), deltaT = clock_.deltaT](double* velocity)
        {
            return [=](Index c, double updated)
            {
                velocity[c] += deltaT * (updated - a[c]);
                a[c] = updated;
            };
        };
        for (const auto& rim : stencils_.rimCells[d])
            atRim.data(d)[rim.cell] = 0;
        reconstructAlong(d, stencils_, faceAcceleration(), addTo(U.data(d)), addTo(atRim.data(d)));
    }
    holdBackSlivers(U.solidStencil(), atRim);
    for (const int d : {0, 1})
        for (const auto& rim : stencils_.rimCells[d])
            U.data(d)[rim.cell] += atRim.at(d, rim.cell);
    U.updateHalo();
    acceleration.updateHalo();
}

/// The divergence that the projection took from the velocity had a viscous stress, which is a
/// pressure too. A cell's least viscosity keeps it from overshooting.
void Projection::correctRotationally(const CellValues<2>& divergence)
{
    forEach(mesh_.cells(),
            [to = p.data(), removed = divergence.data(), x = fluid_.mu.bind(0),
             y = fluid_.mu.bind(1), s = mesh_.stride(1)](Index c) {
                to[c] -= std::min(std::min(x(c), x(c + 1)), std::min(y(c), y(c + s))) * removed[c];
            });
    p.updateHalo();
}

/// Viscosity sees the change of acceleration only in the next step. In a sliver along a wall, it
/// would have stopped nearly all of it in this one.
void Projection::holdBackSlivers(const SolidStencil<2>& stencil, CellValues<2, 2>& kick) const
{
    for (const auto& wall : stencil.walls())
    {
        const Index cell = wall.segment->cell;
        const double diffusion = stencil.meanAround(fluid_.mu, cell, true) /
                                 fluid_.rho.at(0, cell) * clock_.deltaT / square(mesh_.spacing());
        // A whole cell on a wall has a conductance of 2, and is left as it is.
        const double kept = std::min(
            1.0, (1 + 2 * diffusion) / (1 + diffusion * wall.along / mesh_.fraction()[cell]));
        for (const int d : {0, 1})
            kick.data(d)[cell] *= kept;
    }
}

} // namespace meniscus
