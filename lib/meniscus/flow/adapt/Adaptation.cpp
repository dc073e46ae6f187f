#include <meniscus/flow/Domain.hpp>
#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/interface/Interface.hpp>
#include <meniscus/interface/space/Interface3D.hpp>
#include <meniscus/patch/Levels.hpp>

namespace meniscus
{
namespace
{

/// The velocity is surveyed after this travel, in the finest cells, or after so many steps.
constexpr double travelBetweenSurveys = 4;
constexpr long stepsBetweenSurveys = 32;
/// At first it is surveyed more often, since layers on walls grow from nothing.
constexpr long earlyShare = 4;

/// Over the tolerance. A regrid refines from the first error on, but only the second calls for one.
/// A tile goes if its parent's error would be below the third.
constexpr double refinedError = 0.7;
constexpr double urgentError = 1;
constexpr double coarsenedError = 0.4;
/// The error grows fourfold from a level to the next coarser.
constexpr double errorGrowth = 4;
/// As a Courant number. A smaller error in the velocity is rounding.
constexpr double leastError = 1e-12;

/// A regrid costs about three steps, and a wider margin makes each step dearer. So the margin is
/// what the fastest fluid crosses in so many.
constexpr double stepsBetweenRegrids = 30;

/// Of all tiles: a regrid that only coarsens must save so many.
constexpr double leastSaving = 0.12;
/// Explicit steps after an implicit one, which needs all cells. The next is likely to come soon.
constexpr long stepsHeld = 200;

} // namespace

template <int dim>
struct Adaptation<dim>::Findings
{
    Demand<dim> demand;
    bool isUrgent = false;
};

template <int dim>
Adaptation<dim>::Adaptation(Simulation& run, Mesh<dim>& mesh, double tolerance)
    : run_(run), mesh_(mesh), tolerance_(tolerance)
{
}

template <int dim>
template <class Visit>
void Adaptation<dim>::forEachAtInterface(const Visit& visit) const
{
    const BasicInterface<dim>* interface = run_.outputs().template interfaceOf<dim>();
    const auto* domain = run_.template find<BasicDomain<dim>>();
    if (interface == nullptr)
        return;
    const Layout<dim>& layout = mesh_.layout();
    for (const BasicInterfaceCell<dim>& item : interface->band())
        if (item.isOwn)
            visit(layout.coordinates(item.cell), 0);
    for (int side = 0; domain != nullptr && side < Cube<dim>::sides; ++side)
        if (const std::optional<int> phase = domain->side(side).inflow)
            for (const auto& at : mesh_.boundaryFaces(side))
                if (std::round(interface->alpha()[at.cell]) != (*phase == 0 ? 1 : 0))
                    visit(layout.coordinates(at.cell), layout.coarsenessOf(at.cell));
}

template <int dim>
bool Adaptation<dim>::nearsEdge() const
{
    const Tiling<dim>& tiling = mesh_.layout().levels().tiling;
    const int margin = Demand<dim>::leastMargin - 1 + int(std::ceil(run_.control().maxCo));
    bool isNear = false;
    Block<dim> checked;
    forEachAtInterface(
        [&](const Coordinates<dim>& cell, int coarseness)
        {
            Block<dim> round{cell};
            round.size.fill(1);
            round = round.grown(margin);
            // Most cells ask for the tiles that the last one did, unless a seam cuts those short.
            Block<dim> tiles{coarser(round.first, Tile<dim>::halvings), {}};
            for (int d = 0; d < dim; ++d)
                tiles.size[d] = (cell[d] + margin) >> Tile<dim>::halvings;
            if (std::exchange(checked, tiles) == tiles && coarseness == 0 &&
                !std::ranges::max(mesh_.grid().periodic))
                return;
            isNear = isNear || coarseness > 0;
            tiling.pyramid().forEachTileIn(
                0, round, [&](const Tile<dim>& tile) { isNear = isNear || !tiling.find(tile); });
        });
    return mesh_.ranks().any(isNear);
}

/// A cell's error is what a straight line between two cells misses halfway: an eighth of the second
/// difference.
template <int dim>
void Adaptation<dim>::followVelocity(Findings& findings) const
{
    const OutputField& U = *std::ranges::find(run_.outputs().fields, "U", &OutputField::name);
    if (std::ranges::count(U.components, nullptr) > 0)
        return;
    const Layout<dim>& layout = mesh_.layout();
    std::array<const double*, dim> u{};
    std::ranges::copy_n(U.components.begin(), dim, u.begin());
    const double speed = std::sqrt(mesh_.ranks().max(
        largestOver(mesh_.cells(), [u](Index c)
                    { return sumDirections<dim>([&](int k) { return square(u[k][c]); }); })));
    const double deltaT = run_.clock().deltaT;
    const double allowed =
        std::max(tolerance_ * speed, deltaT > 0 ? leastError * mesh_.spacing() / deltaT : 0);

    std::unordered_map<Tile<dim>, double, typename Tile<dim>::Hash> errors;
    for (const Span& span : mesh_.cellsClearOfSolids())
    {
        const int coarseness = layout.coarsenessOf(span.first);
        Coordinates<dim> at = layout.coordinates(span.first);
        for (Index cell = span.first, end = cell + span.count; cell < end;)
        {
            double& error = errors[Tile<dim>::holding(coarseness, at)];
            do
                for (const double* x : u)
                    for (const Index s : layout.strides())
                        error =
                            std::max(error, std::abs(x[cell - s] - 2 * x[cell] + x[cell + s]) / 8);
            while (++cell < end && ++at[0] % Tile<dim>::width != 0);
        }
    }
    for (const auto& [tile, error] : errors)
    {
        if (error > refinedError * allowed)
            findings.demand.refine(tile);
        if (errorGrowth * error > coarsenedError * allowed)
            findings.demand.refine(tile.parent());
        findings.isUrgent =
            findings.isUrgent || (tile.coarseness > 0 && error > urgentError * allowed);
    }
}

template <int dim>
auto Adaptation<dim>::survey() const -> Findings
{
    const Profile::Timer timer = mesh_.ranks().time("survey");
    Findings findings{Demand<dim>(mesh_.grid())};
    const double travel =
        stepsBetweenRegrids * run_.measures().maxU * run_.clock().deltaT / mesh_.spacing();
    const int margin = int(std::clamp<double>(Demand<dim>::leastMargin + travel,
                                              Demand<dim>::narrowMargin, Demand<dim>::wideMargin)) -
                       1 + int(std::ceil(run_.control().maxCo));
    forEachAtInterface(
        [&](const Coordinates<dim>& cell, int coarseness)
        {
            Block<dim> block{finer(cell, coarseness)};
            block.size.fill(1 << coarseness);
            findings.demand.keep(0, block.grown(margin));
            findings.demand.addWork(Tile<dim>::holding(0, block.first), Demand<dim>::interfaceWork);
        });
    followVelocity(findings);
    findings.demand.share(mesh_.ranks());
    findings.demand.add(mesh_.lastingDemand());
    findings.demand.nest();
    // A run may have been resumed with other regions.
    findings.isUrgent = mesh_.ranks().any(findings.isUrgent) ||
                        !mesh_.lastingDemand().isMetBy(mesh_.layout().levels().tiling);
    return findings;
}

template <int dim>
void Adaptation<dim>::regrid(const Demand<dim>& demand) const
{
    const Profile::Timer timer = mesh_.ranks().time("regridding");
    run_.keepStateThrough([&] { mesh_.regrid(demand); });
}

template <int dim>
bool Adaptation<dim>::refineForStart() const
{
    if (!mesh_.hasLevels())
        return false;
    Findings findings = survey();
    if (!findings.isUrgent)
        return false;
    // Fields that are yet to be laid may need what is there.
    for (const auto& node : mesh_.layout().levels().tiling.nodes())
        if (!node.isLeaf)
            findings.demand.refine(node.tile);
    regrid(findings.demand);
    return true;
}

template <int dim>
void Adaptation<dim>::refineEverywhere() const
{
    if (mesh_.cellCount() == mesh_.grid().cellCount())
        return;
    Demand<dim> demand = survey().demand;
    demand.refineAll();
    demand.nest();
    regrid(demand);
}

template <int dim>
void Adaptation<dim>::prepareStep()
{
    if (!mesh_.hasLevels())
        return;
    if (run_.isStepImplicit())
        holdsUntil_ = run_.steps() + stepsHeld;
    if (run_.steps() < holdsUntil_)
        return;
    const Profile::Timer timer = mesh_.ranks().time("adaptation");
    travel_ += run_.measures().maxU * run_.clock().deltaT / mesh_.spacing();
    const bool isDue =
        travel_ > travelBetweenSurveys ||
        ++stepsSinceSurvey_ > std::min(stepsBetweenSurveys, run_.steps() / earlyShare);
    const bool isNeeded = nearsEdge();
    if (!isDue && !isNeeded)
        return;
    travel_ = 0;
    stepsSinceSurvey_ = 0;
    const Findings findings = survey();
    const auto& nodes = mesh_.layout().levels().tiling.nodes();
    const auto refined = std::ranges::count(nodes, false, &Tiling<dim>::Node::isLeaf);
    const double saved =
        childCount<dim> * (double(refined) - double(findings.demand.refinedCount()));
    if (isNeeded || findings.isUrgent || saved > leastSaving * double(nodes.size()))
        regrid(findings.demand);
}

/// Each leaf is a row of its coarseness, its coordinates and its weight. A checkpoint of a single
/// level has none, and is loaded onto a mesh that is refined everywhere.
template <int dim>
void Adaptation<dim>::keepMesh(Archive& archive)
{
    const std::string name = "mesh.leaves";
    constexpr std::size_t numbersInRow = dim + 2;
    if (!mesh_.hasLevels())
        return;
    if (archive.isLoading() && !archive.has(name))
        return refineEverywhere();
    std::vector<double> numbers;
    for (const auto& node : mesh_.layout().levels().tiling.nodes())
        if (node.isLeaf)
        {
            numbers.push_back(node.tile.coarseness);
            numbers.insert(numbers.end(), node.tile.at.begin(), node.tile.at.end());
            numbers.push_back(node.weight);
        }
    archive.keep(name, numbers);
    if (!archive.isLoading())
        return;

    Demand<dim> demand(mesh_.grid());
    for (std::size_t first = 0; first + numbersInRow <= numbers.size(); first += numbersInRow)
    {
        const auto number = [&](int k) { return archive.converted<int>(numbers[first + k], name); };
        Tile<dim> leaf{number(0)};
        bool isSound = leaf.coarseness >= 0 && leaf.coarseness <= mesh_.grid().levels;
        for (int d = 0; d < dim; ++d)
        {
            leaf.at[d] = number(d + 1);
            isSound = isSound && leaf.at[d] >= 0 && leaf.at[d] < mesh_.grid().cells[d];
        }
        if (!isSound || !demand.pyramid().holds(leaf) || number(dim + 1) < 0)
            archive.refuse(name);
        demand.refine(leaf.parent());
        demand.addWork(leaf, number(dim + 1) - demand.weightOf(leaf));
    }
    demand.nest();
    regrid(demand);
    if (std::size_t(std::ranges::count(mesh_.layout().levels().tiling.nodes(), true,
                                       &Tiling<dim>::Node::isLeaf)) *
            numbersInRow !=
        numbers.size())
        archive.refuse(name);
}

template <int dim>
void Adaptation<dim>::keep(Archive& archive)
{
    if (mesh_.hasLevels() && (!archive.isLoading() || archive.has("mesh.travel")))
    {
        archive.keep("mesh.travel", travel_);
        archive.keep("mesh.stepsSinceSurvey", stepsSinceSurvey_);
        archive.keep("mesh.holdsUntil", holdsUntil_);
    }
}

template class Adaptation<2>;
template class Adaptation<3>;

} // namespace meniscus
