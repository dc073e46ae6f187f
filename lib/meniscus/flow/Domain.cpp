#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Domain.hpp>
#include <meniscus/flow/input/MeshReading.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

constexpr Key phasesKey{"phases", "the names of the phases; alpha is the share of the first"};

const SectionKeys caseKeys{"case", "", {phasesKey}};

/// Measured at the peak of two-phase runs, output included.
constexpr double leastBytesPerCell = 300;
constexpr double bytesPerCellForSolids = 180;

PhaseNames readPhaseNames(const Dictionary& dictionary, int count)
{
    const Value value = dictionary[phasesKey];
    PhaseNames phases;
    for (const Value& name : value.isList() ? value.list() : std::vector{value})
        phases.names.push_back(name.text());
    if (std::ssize(phases.names) != count || (count == 2 && phases.names[0] == phases.names[1]))
        value.fail(count == 1 ? "must name one phase for this application"
                              : "must name two different phases for this application");
    return phases;
}

} // namespace

template <int dim>
BasicDomain<dim>::BasicDomain(Simulation& run, int phaseCount)
    : phases_(readPhaseNames(run.dictionary(), phaseCount))
{
    mesh_ = readMesh<dim>(run, leastBytesPerCell);
    meshLocation_ = run.dictionary().section("mesh").where();
    for (int side = 0; side < Cube<dim>::sides; ++side)
    {
        const Dictionary entry = run.dictionary().section("boundaries").section(sideNames[side]);
        sides_[side] = select<BasicBoundary<dim>>(entry[boundaryTypeKey])(entry, side, phases_);
        sideLocations_[side] = entry.where();
        velocityConditions_.sides[side] = sides_[side].velocity;
        walls_.push_back(sides_[side].isWall ? std::optional(entry) : std::nullopt);
    }
    for (const Solid& solid : mesh_->walls().solids)
        walls_.emplace_back(run.dictionary().section("solids").section(solid.name));
    measureFluid();
}

/// Over the area of a whole face.
template <int dim>
double BasicDomain<dim>::ownWallArea() const
{
    double area = 0;
    for (const auto& segment : mesh_->walls().segments)
        if (segment.isOwn && walls_[segment.wall])
            area += mesh_->areaOf(segment);
    // Only the plane lists the sides among its walls.
    for (int side = 0; side < Cube<dim>::sides && dim > 2; ++side)
        for (const auto& at : mesh_->boundaryFaces(side))
            area += walls_[side] ? mesh_->areaShare(directionOf(side))[at.face] : 0;
    return area;
}

template <int dim>
void BasicDomain<dim>::measureFluid()
{
    const Mesh<dim>& mesh = *mesh_;
    // The moment along each axis, the volume, and the area of the walls.
    std::array<double, dim + 2> sums{};
    double& volume = sums[dim];
    double& wallArea = sums[dim + 1];
    mesh.forEachCell(
        [&](Index cell)
        {
            const Vector<dim> moment = mesh.volumeShare()[cell] * mesh.centroid(cell);
            volume += mesh.volumeShare()[cell];
            for (int d = 0; d < dim; ++d)
                sums[d] += moment[d];
        });
    wallArea = ownWallArea();
    mesh.ranks().sumEach(sums);
    fluidVolume_ = volume * mesh.metric().cellVolume;
    for (int d = 0; d < dim; ++d)
        fluidCentroid_[d] = sums[d] / volume;
    passageWidth_ = mesh.metric().spacing *
                    std::min<double>(2 * volume / wallArea, std::ranges::max(mesh.grid().cells));
}

template <int dim>
bool BasicDomain<dim>::drivesFlow() const
{
    std::optional<double> level;
    const auto differs = [](const Formula& value, double from)
    { return !value.isConstant() || value(Vector<dim>{}) != from; };
    for (const BasicBoundary<dim>& side : sides_)
    {
        if (side.pressure && !level)
            level = side.pressure->isConstant() ? (*side.pressure)(Vector<dim>{}) : 0;
        if (std::ranges::any_of(side.velocity, [&](const SideCondition& part)
                                { return differs(part.value, 0); }) ||
            (side.pressure && differs(*side.pressure, level.value_or(0))))
            return true;
    }
    return std::ranges::any_of(velocityConditions_.solids,
                               [](const SolidCondition& solid) { return solid.hasValue(); });
}

template <int dim>
void BasicDomain<dim>::describe(const Log& log) const
{
    const Grid<dim>& grid = mesh_->grid();
    log.note(descriptionOf(*mesh_));
    if (!mesh_->hasSolids())
        return;
    const double whole =
        grid.cellCount() * (grid.isAxisymmetric ? grid.cells[0] : 1) * mesh_->finest().cellVolume;
    log.note(fmt::format("porosity     {:.5g}, in {} {} of fluid", fluidVolume_ / whole,
                         mesh_->regions().count,
                         mesh_->regions().count == 1 ? "body" : "separate bodies"));
    describeConnections(log);
}

template <int dim>
void BasicDomain<dim>::describeConnections(const Log& log) const
{
    // For each side and region, whether they touch.
    const auto count = std::size_t(mesh_->regions().count);
    std::vector<double> touches(Cube<dim>::sides * count);
    for (int side = 0; side < Cube<dim>::sides; ++side)
        for (const auto& at : mesh_->boundaryFaces(side))
            touches[side * count + mesh_->regions().ofSpan[mesh_->spanOf(at.cell)]] = 1;
    mesh_->ranks().maxEach(touches);
    for (int from = 0; from < Cube<dim>::sides; ++from)
        for (int to = from + 1; to < Cube<dim>::sides; ++to)
        {
            if (!sides_[from].inflow || !sides_[to].inflow)
                continue;
            bool connects = false;
            for (std::size_t r = 0; r < count; ++r)
                connects = connects || touches[from * count + r] * touches[to * count + r] > 0;
            log.note(fmt::format("open sides   {} {} to {}", sideNames[from],
                                 connects ? "connects" : "does not connect", sideNames[to]));
        }
}

template <int dim>
double BasicDomain<dim>::bytesPerCell() const
{
    // Most arrays are one for each direction.
    return (leastBytesPerCell + (!mesh_->isPlain() ? bytesPerCellForSolids : 0)) * dim / 2;
}

template <int dim>
void BasicDomain<dim>::requireMemory(double moreBytesPerCell) const
{
    refuseHugeGrid(mesh_->cellCount(), bytesPerCell() + moreBytesPerCell, mesh_->ranks(),
                   meshLocation_);
}

template <int dim>
void BasicDomain<dim>::measure(Measures& measures)
{
    measures.volume = fluidVolume();
    measures.setCentroid(fluidCentroid());
}

template class BasicDomain<2>;
template class BasicDomain<3>;

} // namespace meniscus
