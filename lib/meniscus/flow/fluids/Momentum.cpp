#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/fluids/Momentum.hpp>
#include <meniscus/fv/fvc.hpp>
#include <meniscus/patch/Selection.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

constexpr Key momentumKey{"momentum",
                          "consistent, which carries it with the fluxes of the phases; or velocity",
                          "", "consistent"};

const SectionKeys schemesKeys{"schemes", "", {momentumKey}};

/// A cut cell may pass more than it holds. It then changes as if it held this share of that, which
/// is stable from one half on.
constexpr double leastHeld = 0.75;
/// In cells. What holds less than this has no velocity of its own.
constexpr double dust = 1e-12;

/// One sweep of the heavy phase's velocity. Volumes are in cells.
struct Carrier
{
    /// The velocity, and what it gains in half a step.
    std::array<const double*, 2> u;
    std::array<const double*, 2> rate;
    double halfStep;
    /// The heavy phase's share is `shareOffset + shareSign * alpha`.
    const double* alpha;
    double shareOffset;
    double shareSign;
    const double* fluid;
    OffsetArray open;
    OffsetArray perWeight;
    Index s;

    double share(Index c) const { return shareOffset + shareSign * alpha[c]; }

    /// From 0 in a cell that is half heavy to 1 in a full one.
    double fullness(Index c) const { return std::max(0.0, 2 * share(c) * fluid[c] - 1); }

    /// What the donor hands through a face: Fromm's scheme amid the heavy phase. It turns to plain
    /// upwinding in a cell that may run empty, and takes no slope from the light phase, which has
    /// too little mass to give one.
    Point onFace(Index f, double flux) const
    {
        const auto upwind = [flux](double below, double above) { return flux > 0 ? below : above; };
        const double own = upwind(fullness(f - s), fullness(f));
        const double ahead = upwind(fullness(f), fullness(f - s)) * open(f);
        const double behind =
            upwind(fullness(f - 2 * s) * open(f - s), fullness(f + s) * open(f + s));
        const double reach = own * (1 - std::abs(flux) * upwind(perWeight(f - s), perWeight(f))) /
                             (2 * std::max(ahead + behind, 1.0));
        const auto component = [&](int k)
        {
            const double donor = upwind(u[k][f - s], u[k][f]);
            return donor +
                   reach * (ahead * (upwind(u[k][f], u[k][f - s]) - donor) +
                            behind * (donor - upwind(u[k][f - 2 * s], u[k][f + s]))) +
                   own * halfStep * upwind(rate[k][f - s], rate[k][f]);
        };
        return {component(0), component(1)};
    }
};

} // namespace

Momentum::Momentum(Simulation& run, const TwoPhases& phases, const Mixture& mixture,
                   IncompressibleFlow& flow)
    : phases_(phases), mixture_(mixture), flow_(flow)
{
    const Value choice = run.dictionary().optionalSection("schemes")[momentumKey];
    if (choice.text() != "consistent" && choice.text() != "velocity")
        choice.fail(fmt::format("must be consistent or velocity, but is '{}'", choice.text()));
    if (choice.text() == "velocity" || mixture.densities[0] == mixture.densities[1])
        return;
    const Mesh<2>& mesh = flow.U.mesh();
    heavy_.emplace(Heavy{CellValues<2, 2>(mesh), CellValues<2>(mesh)});
    flow.weighFluxByMass();
}

auto Momentum::heavyShare() const
{
    const bool isFirst = mixture_.densities[0] > mixture_.densities[1];
    return (isFirst ? 0 : 1) + (isFirst ? 1 : -1) * phases_.alpha();
}

CellValues<2, 2> Momentum::convection()
{
    const SolvedField<2, 2>& U = flow_.U;
    CellValues<2, 2> result = meniscus::convection(flow_.nextPhi(), U, &flow_.DUDt,
                                                   heavy_ ? nullptr : mixture_.steepDensity());
    if (!heavy_)
        return result;
    const auto [light, heavy] = std::ranges::minmax(mixture_.densities);
    const double perTime = std::exchange(hasSwept_, false) ? 1 / U.clock().deltaT : 0;
    forEach(U.mesh().cells(),
            [light = light, excess = (heavy - light) * perTime, share = heavyShare().bind(0),
             rho = mixture_.rho.bind(), lag = bindAll(U - heavy_->U),
             to = std::array{result.data(0), result.data(1)}](Index c)
            {
                const double perMass = 1 / rho(c);
                to[0][c] = perMass * (light * to[0][c] + excess * share(c) * lag[0](c));
                to[1][c] = perMass * (light * to[1][c] + excess * share(c) * lag[1](c));
            });
    return result;
}

void Momentum::follow(const Sweep& sweep)
{
    if (!heavy_)
        return;
    const SolvedField<2, 2>& U = flow_.U;
    const Mesh<2>& mesh = U.mesh();
    const Profile::Timer timer = mesh.ranks().time("momentum");
    const int d = sweep.d;
    const Index s = mesh.stride(d);
    const bool isFirstSweep = !std::exchange(hasSwept_, true);
    for (int k = 0; isFirstSweep && k < 2; ++k)
        mesh.layout().fillMirrored(flow_.DUDt.data(k), 1);

    if (sweep.opensPair)
        heavy_->prevails = combine(
            heavyShare(), 0.5, [](double held, double half) { return held > half ? 1.0 : 0.0; });
    if (isFirstSweep)
        heavy_->U = U.expression();
    for (int k = 0; !isFirstSweep && k < 2; ++k)
        U.fillHalo(heavy_->U.data(k), k, 2, false);
    const CellValues<2, 2>& before = isFirstSweep ? std::as_const(U) : std::as_const(heavy_->U);
    const bool isFirstHeavy = mixture_.densities[0] > mixture_.densities[1];
    const Carrier carrier{{before.data(0), before.data(1)},
                          {flow_.DUDt.data(0), flow_.DUDt.data(1)},
                          U.clock().deltaT / 2,
                          phases_.alpha().data(),
                          isFirstHeavy ? 0.0 : 1.0,
                          isFirstHeavy ? 1.0 : -1.0,
                          mesh.fraction(),
                          sharesOf(mesh, mesh.open(d)),
                          inverseWeightsOf(mesh),
                          s};

    const auto fluxes = mesh.borrowArray();
    double* flux = fluxes->data();
    const auto volume = [phi = sweep.phi.data(d), scale = sweep.scale](Index f)
    { return scale * phi[f]; };
    forEach(mesh.faces(d),
            [=](Index f)
            {
                const double below = carrier.share(f - s);
                const double above = carrier.share(f);
                flux[f] = volume(f) * (volume(f) > 0 ? below : above);
            });
    for (const auto& [face, first] : sweep.fluxes)
        flux[face] = isFirstHeavy ? first : volume(face) - first;

    // Where no heavy phase passes, any finite velocity does.
    auto onFaces = CellValues<2, 2>::borrowed(mesh);
    const std::array carried{onFaces.data(0), onFaces.data(1)};
    selectWhere(
        mesh.faces(d), [=](Index f) { return std::abs(flux[f]); }, selected_);
    forEach(selected_,
            [=](Index f)
            {
                const Point velocity = carrier.onFace(f, flux[f]);
                carried[0][f] = velocity[0];
                carried[1][f] = velocity[1];
            });
    for (const int side : {sideOf(d, false), sideOf(d, true)})
        for (const auto& at : mesh.boundaryFaces(side))
            for (int k = 0; k < 2 && outwardSign(side) * flux[at.face] < 0; ++k)
                carried[k][at.face] = (before.at(k, at.face) + before.at(k, at.face - s)) / 2;

    // The dilatation term carries the velocity of before the sweeps, so that it cancels.
    const double* prevails = heavy_->prevails.data();
    selectWhere(
        mesh.cells(),
        [=](Index c) { return std::abs(flux[c]) + std::abs(flux[c + s]) + prevails[c]; },
        selected_);
    forEach(selected_,
            [=, u = std::array{heavy_->U.data(0), heavy_->U.data(1)},
             start = std::array{U.data(0), U.data(1)},
             capacity = sharesOf(mesh, mesh.volumeShare())](Index c)
            {
                const double in = flux[c];
                const double out = flux[c + s];
                const double dilatation = prevails[c] * (volume(c + s) - volume(c));
                const double held = carrier.share(c) * capacity(c) + in - out + dilatation;
                const double passed =
                    std::max(in, 0.0) + std::max(-out, 0.0) + std::abs(dilatation);
                const double perHeld = 1 / std::max(std::max(held, leastHeld * passed), dust);
                const auto carry = [&](int k)
                {
                    const double own = u[k][c];
                    u[k][c] = own + perHeld * (in * (carried[k][c] - own) -
                                               out * (carried[k][c + s] - own) +
                                               dilatation * (start[k][c] - own));
                };
                carry(0);
                carry(1);
            });
}

double Momentum::bytesPerCell() const
{
    return heavy_ ? 3 * sizeof(double) : 0;
}

void Momentum::keep(Archive& archive)
{
    if (!heavy_ || (archive.isLoading() && !archive.has("U.hasSwept")))
        return;
    archive.keep("U.hasSwept", hasSwept_);
    archive.keep("U.heavy", heavy_->U);
}

} // namespace meniscus
