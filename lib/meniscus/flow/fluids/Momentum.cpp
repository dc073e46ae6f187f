#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/fluids/Momentum.hpp>
#include <meniscus/fv/fvc.hpp>
#include <meniscus/patch/Directions.hpp>
#include <meniscus/patch/Levels.hpp>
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

template <int dim>
auto componentsOf(const CellValues<dim, dim>& vectors)
{
    return perDirection<dim>([&](int k) { return vectors.data(k); });
}

template <int dim>
auto componentsOf(CellValues<dim, dim>& vectors)
{
    return perDirection<dim>([&](int k) { return vectors.data(k); });
}

/// One sweep of the heavy phase's velocity. Volumes are in cells.
template <int dim>
struct Carrier
{
    /// The velocity, and what it gains in half a step.
    std::array<const double*, dim> u;
    std::array<const double*, dim> rate;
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

    /// Positive unless the four cells along a face are whole, and hold the heavy phase alone.
    double lacking(Index f) const
    {
        const auto held = [&](Index c) { return share(c) * fluid[c]; };
        return 4 - (held(f - 2 * s) + held(f - s) + held(f) + held(f + s));
    }

    /// What `onFace` comes to where nothing is lacking, for a third of the work.
    Vector<dim> amidHeavy(Index f, double flux) const
    {
        const auto upwind = [flux](double below, double above) { return flux > 0 ? below : above; };
        const double reach = (1 - std::abs(flux) * upwind(perWeight(f - s), perWeight(f))) / 4;
        return {perDirection<dim>(
            [&](int k)
            {
                return upwind(
                    u[k][f - s] + reach * (u[k][f] - u[k][f - 2 * s]) + halfStep * rate[k][f - s],
                    u[k][f] + reach * (u[k][f - s] - u[k][f + s]) + halfStep * rate[k][f]);
            })};
    }

    /// What the donor hands through a face: Fromm's scheme amid the heavy phase. It turns to plain
    /// upwinding in a cell that may run empty, and takes no slope from the light phase, which has
    /// too little mass to give one.
    Vector<dim> onFace(Index f, double flux) const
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
        return {perDirection<dim>(component)};
    }
};

} // namespace

template <int dim>
BasicMomentum<dim>::BasicMomentum(Simulation& run, const ScalarField<dim>& alpha,
                                  const BasicFluid<dim>& mixture,
                                  BasicIncompressibleFlow<dim>& flow)
    : run_(run), alpha_(alpha), mixture_(mixture), flow_(flow)
{
    const Value choice = run.dictionary().optionalSection("schemes")[momentumKey];
    if (choice.text() != "consistent" && choice.text() != "velocity")
        choice.fail(fmt::format("must be consistent or velocity, but is '{}'", choice.text()));
    if (choice.text() == "velocity" || mixture.densities[0] == mixture.densities[1])
        return;
    const Mesh<dim>& mesh = flow.U.mesh();
    heavy_.emplace(Heavy{CellValues<dim, dim>(mesh), CellValues<dim>(mesh)});
    flow.weighFluxByMass();
}

template <int dim>
auto BasicMomentum<dim>::heavyShare() const
{
    const bool isFirst = mixture_.densities[0] > mixture_.densities[1];
    return (isFirst ? 0 : 1) + (isFirst ? 1 : -1) * alpha_;
}

template <int dim>
CellValues<dim, dim> BasicMomentum<dim>::convection()
{
    const SolvedField<dim, dim>& U = flow_.U;
    CellValues<dim, dim> result = meniscus::convection(flow_.nextPhi(), U, &flow_.DUDt,
                                                       heavy_ ? nullptr : mixture_.steepDensity());
    if (!heavy_)
        return result;
    const auto [light, heavy] = std::ranges::minmax(mixture_.densities);
    const double perTime = std::exchange(hasSwept_, false) ? 1 / U.clock().deltaT : 0;
    const auto share = heavyShare().bind(0);
    const auto rho = mixture_.rho.bind();
    selectWhere(
        U.mesh().cells(),
        [=, light = light](Index c) { return share(c) + std::abs(rho(c) - light); }, selected_);
    forEach(selected_,
            [light = light, excess = (heavy - light) * perTime, share, rho,
             lag = bindAll(U - heavy_->U), to = componentsOf(result)](Index c)
            {
                const double perMass = 1 / rho(c);
                forDirections<dim>(
                    [&](int k)
                    { to[k][c] = perMass * (light * to[k][c] + excess * share(c) * lag[k](c)); });
            });
    return result;
}

template <int dim>
void BasicMomentum<dim>::follow(const Sweep& sweep)
{
    if (!heavy_)
        return;
    const SolvedField<dim, dim>& U = flow_.U;
    const Mesh<dim>& mesh = U.mesh();
    const Profile::Timer timer = mesh.ranks().time("momentum");
    const int d = sweep.d;
    const Index s = mesh.stride(d);
    const bool isFirstSweep = !std::exchange(hasSwept_, true);
    for (int k = 0; isFirstSweep && k < dim; ++k)
        mesh.layout().fillMirrored(flow_.DUDt.data(k), 1);

    if (sweep.opensRound)
        heavy_->prevails = combine(
            heavyShare(), 0.5, [](double held, double half) { return held > half ? 1.0 : 0.0; });
    if (isFirstSweep)
        heavy_->U = U.expression();
    for (int k = 0; !isFirstSweep && k < dim; ++k)
        U.fillHalo(heavy_->U.data(k), k, 2, false);
    const CellValues<dim, dim>& before = isFirstSweep ? std::as_const(U) : std::as_const(heavy_->U);
    const bool isFirstHeavy = mixture_.densities[0] > mixture_.densities[1];
    const Carrier<dim> carrier{componentsOf(before),     componentsOf(std::as_const(flow_.DUDt)),
                               U.clock().deltaT / 2,     alpha_.data(),
                               isFirstHeavy ? 0.0 : 1.0, isFirstHeavy ? 1.0 : -1.0,
                               mesh.fraction(),          sharesOf(mesh, mesh.open(d)),
                               inverseWeightsOf(mesh),   s};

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
    auto onFaces = CellValues<dim, dim>::borrowed(mesh);
    const auto carried = componentsOf(onFaces);
    selectWhere(
        mesh.faces(d), [=](Index f) { return std::abs(flux[f]); }, selected_);
    selectWhere(
        selected_, [carrier](Index f) { return carrier.lacking(f); }, besideLight_);
    const auto hand = [carried](Index f, const Vector<dim>& velocity)
    { forDirections<dim>([&](int k) { carried[k][f] = velocity[k]; }); };
    forEach(selected_, [=](Index f) { hand(f, carrier.amidHeavy(f, flux[f])); });
    forEach(besideLight_, [=](Index f) { hand(f, carrier.onFace(f, flux[f])); });
    for (const int side : {sideOf(d, false), sideOf(d, true)})
        for (const auto& at : mesh.boundaryFaces(side))
            for (int k = 0; k < dim && outwardSign(side) * flux[at.face] < 0; ++k)
                carried[k][at.face] = (before.at(k, at.face) + before.at(k, at.face - s)) / 2;

    // The dilatation term carries the velocity of before the sweeps, so that it cancels.
    const double* prevails = heavy_->prevails.data();
    selectWhere(
        mesh.cells(),
        [=](Index c) { return std::abs(flux[c]) + std::abs(flux[c + s]) + prevails[c]; },
        selected_);
    forEach(selected_,
            [=, u = componentsOf(heavy_->U), start = componentsOf(U),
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
                forDirections<dim>(carry);
            });

    // A cell against finer ones, which holds one phase, takes what those hand over.
    for (int k = 0; k < dim && mesh.hasLevels(); ++k)
    {
        const auto load = [=](const EdgeFace& at)
        { return at.d == d ? flux[at.face] * carried[k][at.face] : 0; };
        mesh.layout().levels().sumAtEdges(
            load, [&, u = heavy_->U.data(k)](const EdgeFace& at, double sum)
            { u[at.cell] -= at.outward * (sum - load(at)) * mesh.inverseVolumeShare()[at.cell]; });
    }
}

/// An implicit step has replaced the velocity that the last sweeps carried.
template <int dim>
void BasicMomentum<dim>::prepareStep()
{
    hasSwept_ = hasSwept_ && !run_.isStepImplicit();
}

template <int dim>
double BasicMomentum<dim>::bytesPerCell() const
{
    return heavy_ ? 3 * sizeof(double) : 0;
}

template <int dim>
void BasicMomentum<dim>::keep(Archive& archive)
{
    if (!heavy_ || (archive.isLoading() && !archive.has("U.hasSwept")))
        return;
    archive.keep("U.hasSwept", hasSwept_);
    archive.keep("U.heavy", heavy_->U);
}

template class BasicMomentum<2>;
template class BasicMomentum<3>;

} // namespace meniscus
