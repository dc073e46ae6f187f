#include <meniscus/flow/Mixture.hpp>
#include <meniscus/flow/boundaries/Rims.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/interface/FluxScheme.hpp>
#include <meniscus/wetting/WallModels.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

bool isZero(const Formula& value)
{
    return value.isConstant() && value(Point{}) == 0;
}

template <int dim>
bool startsMoving(const Dictionary& region)
{
    const std::optional<Value> velocity = region.find(Key{"U"});
    return velocity && !std::ranges::all_of(velocity->formulas<dim>(), isZero);
}

template <int dim>
bool hasGivenVelocity(const Dictionary& initial, const BasicDomain<dim>& domain)
{
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (!std::ranges::all_of(domain.side(side).velocity, isZero, &SideCondition::value))
            return true;
    return std::ranges::any_of(domain.velocityConditions().solids, &SolidCondition::hasValue) ||
           startsMoving<dim>(initial) ||
           std::ranges::any_of(initial.sectionNames(), [&](const std::string& name)
                               { return startsMoving<dim>(initial.section(name)); });
}

/// Whether the other phase's weight, or the pressure of another side, could drive fluid out.
template <int dim>
bool isPushedThrough(const Dictionary& dictionary, const BasicDomain<dim>& domain, int side)
{
    const Grid<dim>& grid = domain.mesh().grid();
    const std::optional<Value> given = dictionary.find(gravityKey);
    const Vector<dim> gravity = given ? given->vector<dim>() : Vector<dim>{};
    const auto densityOf = [&](int phase)
    { return dictionary.section(domain.phases().names[phase])[densityKey].positive(); };
    const auto headAt = [&](int at)
    {
        const int d = directionOf(at);
        return outwardSign(at) * gravity[d] * grid.cells[d] * grid.spacing / 2;
    };
    const int own = domain.side(side).inflow.value_or(0);
    if ((densityOf(1 - own) - densityOf(own)) * headAt(side) > 0)
        return true;

    const Formula pressure = domain.side(side).pressure.value_or(0);
    for (int other = 0; other < Cube<dim>::sides; ++other)
        if (const BasicBoundary<dim>& source = domain.side(other);
            source.pressure &&
            (!pressure.isConstant() || !source.pressure->isConstant() ||
             (*source.pressure)(Point{}) - pressure(Point{}) >
                 densityOf(source.inflow.value_or(0)) * (headAt(other) - headAt(side))))
            return true;
    return false;
}

/// An interface that is drawn through a side goes on beyond it. Collective.
template <int dim>
bool isCrossedAtStart(const Dictionary& dictionary, const BasicDomain<dim>& domain, int side)
{
    // In cells: the fluid that counts as on the side, and too little of it to tell.
    constexpr double depth = 0.05;
    constexpr double leastVolume = 1e-6;
    const Mesh<dim>& mesh = domain.mesh();
    BasicInitialRegions<dim> regions(dictionary, domain);
    std::array<double, 2> largestShares{};
    for (const auto& at : mesh.boundaryFaces(side))
        if (const auto strip = Geometry<dim>::clipped(mesh.walls().fluidOf(at.cell),
                                                      BasicStrip<dim>{side, depth}.boundary());
            Geometry<dim>::volume(strip) > leastVolume)
        {
            const double share = regions.firstPhaseShare(at.cell, strip);
            largestShares = {std::max(largestShares[0], share),
                             std::max(largestShares[1], 1 - share)};
        }
    mesh.ranks().maxEach(largestShares);
    return largestShares[0] > 0 && largestShares[1] > 0;
}

template <int dim>
bool isRim(const Simulation& run, const BasicDomain<dim>& domain, int side)
{
    if (!domain.side(side).pressure)
        return false;
    const Dictionary& dictionary = run.dictionary();
    const Value choice = dictionary.section("boundaries").section(sideNames[side])[rimKey];
    if (choice.text() == "yes" && !wetsOpenSides(run))
        choice.fail("is yes, which needs the wetting model arc");
    if (choice.text() == "yes" || choice.text() == "no")
        return choice.text() == "yes";
    if (choice.text() != "auto")
        choice.fail(fmt::format("must be yes, no or auto, but is '{}'", choice.text()));

    // Any other solver may have forces that the dictionary does not show.
    const std::optional<Value> application = dictionary.find(Key{"application"});
    return (!application || application->text() == "twoPhaseFlow") && wetsOpenSides(run) &&
           dictionary[sigmaKey].nonNegative() > 0 &&
           !hasGivenVelocity(dictionary.optionalSection("initial"), domain) &&
           !isPushedThrough(dictionary, domain, side) &&
           !isCrossedAtStart(dictionary, domain, side);
}

} // namespace

bool wetsOpenSides(const Simulation& run)
{
    const auto model = run.dictionary().optionalSection("schemes").find(wallWettingKey);
    return !model || select<WettingModel>(*model).allowsImplicitTension;
}

template <int dim>
typename Cube<dim>::template PerSide<bool> rimsOf(const Simulation& run,
                                                  const BasicDomain<dim>& domain)
{
    typename Cube<dim>::template PerSide<bool> rims{};
    for (int side = 0; side < Cube<dim>::sides; ++side)
        rims[side] = isRim(run, domain, side);
    return rims;
}

template Cube<2>::PerSide<bool> rimsOf(const Simulation&, const BasicDomain<2>&);
template Cube<3>::PerSide<bool> rimsOf(const Simulation&, const BasicDomain<3>&);

} // namespace meniscus
