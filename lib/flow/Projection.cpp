#include <meniscus/flow/Projection.hpp>
#include <meniscus/fv/fvm.hpp>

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

/// The faces with two whole cells on either side, or their mirror images.
Spans facesAmidFluid(const Domain& domain, int d)
{
    const Mesh<2>& mesh = domain.mesh();
    const auto isWhole = [&](Index cell)
    {
        const int at = mesh.layout().coordinates(cell)[d];
        const Boundary& side = domain.side(sideOf(d, at >= 0));
        return mesh.fraction()[cell] == 1 &&
               ((at >= 0 && at < mesh.grid().cells[d]) || side.isMirror || side.isPeriodic);
    };
    return mesh.layout().spansWhere(
        [&, s = mesh.stride(d)](Index f)
        { return isWhole(f - 2 * s) && isWhole(f - s) && isWhole(f) && isWhole(f + s); },
        d);
}

} // namespace

Projection::Projection(const Simulation& run, const Domain& domain, const Fluid& fluid,
                       const Clock& clock)
    : p("p", domain.mesh(), clock, pressureConditions(domain), run.solverSettings("p"),
        fluid.pressureTolerance()),
      phi(domain.mesh()), nextPhi(domain.mesh()),
      acceleration(domain.mesh(), accelerationConditions(domain)), domain_(domain),
      mesh_(domain.mesh()), fluid_(fluid), clock_(clock), freeFaces_(mesh_), volumeError_(mesh_),
      sideSums_(3 * std::size_t(mesh_.regions().count))
{
    for (const int d : {0, 1})
        innerFaces_[d] = facesAmidFluid(domain, d);
    freeFaces_ = fvc::openShare(mesh_);
    for (int side = 0; side < 4; ++side)
    {
        const Boundary& boundary = domain.side(side);
        for (const auto& at : mesh_.boundaryFaces(side))
            if (!boundary.pressure && !boundary.isMirror)
                freeFaces_.data(directionOf(side))[at.face] = 0;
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

void Projection::setSidePressures(double weight)
{
    for (int side = 0; side < 4; ++side)
        if (const std::optional<Formula>& given = domain_.side(side).pressure)
            p.setSideValues(side, 0,
                            [&](Index cell, const Point& x) {
                                return weight * ((*given)(x, clock_.time) -
                                                 fluid_.rho.data()[cell] * fluid_.head(x));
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
    U -= likelyDeltaT * fvc::reconstruct(v * fvc::snGrad(p), freeFaces_);

    p = 0;
    setSidePressures(1);
    solve(fvm::laplacian(v, p) ==
              fvc::div(fvc::area(mesh_) * (v * fluid_.force + fluid_.drivingGravity)),
          residualUnit);
    acceleration = fvc::reconstruct(faceAcceleration(), freeFaces_);
    p.forgetChange();
}

/// Makes the velocity's flux the fourth-order one of cell means. The mean of two cells smooths
/// it, and so slows every wave.
void Projection::sharpen(const VectorField<2>& U, FaceField<2>& flux) const
{
    for (const int d : {0, 1})
        forEach(innerFaces_[d], [to = flux.data(d), u = U.data(d), s = mesh_.stride(d),
                                 weight = mesh_.faceArea() / 12](Index f)
                { to[f] += weight * (u[f - s] + u[f] - u[f - 2 * s] - u[f + s]); });
}

void Projection::correct(SolvedField<2, 2>& U, double transportTime)
{
    const double deltaT = clock_.deltaT;
    const auto& v = fluid_.specificVolume;
    const auto area = fvc::area(mesh_);

    auto predicted = FaceField<2>::borrowed(mesh_);
    predicted = area * (fvc::interpolate(U - deltaT * acceleration) +
                        deltaT * (v * fluid_.force + fluid_.drivingGravity));
    sharpen(U, predicted);
    if (const std::string problem = balanceSides(predicted); !problem.empty())
        throw Diverged(problem);

    // One step's error is the difference of two remembered ones, so each may be half of it.
    setSidePressures(1);
    solve(fvm::laplacian(v, p) == (fvc::div(predicted) + volumeError_ / transportTime) / deltaT,
          0.5 / (deltaT * transportTime));

    const auto projected = predicted - deltaT * area * v * fvc::snGrad(p);
    nextPhi = 1.5 * projected - 0.5 * phi;
    phi = projected;
    volumeError_ += transportTime * fvc::div(phi);

    auto updated = CellValues<2, 2>::borrowed(mesh_);
    updated = fvc::reconstruct(faceAcceleration(), freeFaces_);
    auto kick = CellValues<2, 2>::borrowed(mesh_);
    kick = deltaT * (updated - acceleration);
    holdBackSlivers(U.solidStencil(), kick);
    U += kick;
    acceleration = updated;
}

/// Viscosity sees the change of acceleration only in the next step. In a sliver along a wall, it
/// would have stopped nearly all of it in this one.
void Projection::holdBackSlivers(const SolidStencil<2>& stencil, CellValues<2, 2>& kick) const
{
    for (const auto& wall : stencil.walls())
    {
        const Index cell = wall.segment->cell;
        const double diffusion = stencil.meanAround(fluid_.mu, cell, true) /
                                 fluid_.rho.data()[cell] * clock_.deltaT / square(mesh_.spacing());
        // A whole cell on a wall has a conductance of 2, and is left as it is.
        const double kept = std::min(
            1.0, (1 + 2 * diffusion) / (1 + diffusion * wall.along / mesh_.fraction()[cell]));
        for (const int d : {0, 1})
            kick.data(d)[cell] *= kept;
    }
}

} // namespace meniscus
