#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Domain.hpp>
#include <meniscus/mesh/ThinFeatures.hpp>

#include <fmt/core.h>
#include <unistd.h>

namespace meniscus
{
namespace
{

constexpr Key phasesKey{"phases", "the names of the phases; alpha is the share of the first"};
constexpr Key typeKey{"type", "the kind of boundary"};

/// Measured at the peak of two-phase runs, output included.
constexpr double leastBytesPerCell = 300;
constexpr double bytesPerCellForSolids = 300;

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

void refuseHugeGrid(const Grid<2>& grid, double bytesPerCell, const Communicator& ranks,
                    const Location& where)
{
    const double needed = grid.cellCount() * bytesPerCell / ranks.size();
    const double installed = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
    if (ranks.any(needed > installed))
        throw InputError(where, fmt::format("{:.0f} cells need about {:.1f} GB on each rank, but "
                                            "this machine has {:.1f} GB",
                                            grid.cellCount(), needed / 1e9, installed / 1e9));
}

/// A vector counts by its part along the wall; a speed is anticlockwise round the solid.
SolidCondition::Function readWallVelocity(const Value& velocity)
{
    if (velocity.isList())
        return [U = velocity.formulas<2>()](int k, const Point& x, const Point& normal, double t) {
            return dot(Point{U[0](x, t), U[1](x, t)}, leftOf(normal)) * leftOf(normal)[k];
        };
    if (velocity.isNumber() && velocity.number() == 0)
        return {};
    return [speed = velocity.formula()](int k, const Point& x, const Point& normal, double t)
    { return speed(x, t) * leftOf(normal)[k]; };
}

} // namespace

Domain::Domain(Simulation& run, int phaseCount)
    : phases_(readPhaseNames(run.dictionary(), phaseCount))
{
    const Dictionary meshDictionary = run.dictionary().section("mesh");
    Grid<2> grid = Grid<2>::read(meshDictionary);
    meshLocation_ = meshDictionary.where();
    refuseHugeGrid(grid, leastBytesPerCell, run.ranks(), meshLocation_);
    readSides(run.dictionary().section("boundaries"), grid);
    mesh_ = std::make_unique<Mesh<2>>(
        grid, run.ranks(), readSolids(run.dictionary().optionalSection("solids"), grid.canvas()));
    warnOfThinFeatures(*mesh_, run.log());
    measureFluid();
    run.outputs().mesh = mesh_.get();
}

void Domain::readSides(const Dictionary& boundaries, Grid<2>& grid)
{
    for (int side = 0; side < 4; ++side)
    {
        const Dictionary entry = boundaries.section(sideNames[side]);
        sides_[side] = select<Boundary>(entry[typeKey])(entry, side, phases_);
        sideLocations_[side] = entry.where();
        velocityConditions_.sides[side] = sides_[side].velocity;
        walls_.push_back(sides_[side].isWall ? std::optional(entry) : std::nullopt);
    }
    for (int side = 0; side < 4; ++side)
    {
        const int opposite = side + 1 - 2 * (side % 2);
        if (sides_[side].isPeriodic && !sides_[opposite].isPeriodic)
            throw InputError(whereIs(side), fmt::format("'{}' is periodic, so '{}' must be too",
                                                        sideNames[side], sideNames[opposite]));
        grid.periodic[directionOf(side)] = sides_[side].isPeriodic;
    }
    grid.isAxisymmetric = sides_[0].isAxis;
    if (grid.isAxisymmetric && grid.origin[0] != 0)
        throw InputError(whereIs(0),
                         fmt::format("'left' is the axis, so the mesh's 'origin' must be "
                                     "at x = 0, but is at {:g}",
                                     grid.origin[0]));
}

std::vector<Solid> Domain::readSolids(const Dictionary& solids, const Canvas& canvas)
{
    std::vector<Solid> result;
    for (const std::string& name : solids.sectionNames())
    {
        const Dictionary entry = solids.section(name);
        result.push_back({name, Shape::read(entry, canvas), entry.where()});
        velocityConditions_.solids.push_back(
            {readSlipLength(entry), readWallVelocity(entry[wallVelocityKey]), true});
        walls_.emplace_back(entry);
    }
    return result;
}

void Domain::measureFluid()
{
    const Mesh<2>& mesh = *mesh_;
    std::array<double, 4> sums{};
    auto& [volume, x, y, perimeter] = sums;
    for (const Span& span : mesh.cells())
        for (Index cell = span.first; cell < span.first + span.count; ++cell)
        {
            const Point moment = mesh.volumeShare()[cell] * mesh.centroid(cell);
            volume += mesh.volumeShare()[cell];
            x += moment[0];
            y += moment[1];
        }
    for (const WallSegment& segment : mesh.walls().segments)
        perimeter += segment.isOwn && walls_[segment.wall]
                         ? segment.length() * mesh.weight(segment.cell, segment.middle())
                         : 0;
    mesh.ranks().sumEach(sums);
    fluidVolume_ = volume * mesh.cellVolume();
    fluidCentroid_ = Point{x, y} / volume;
    passageWidth_ = mesh.spacing() *
                    std::min<double>(2 * volume / perimeter, std::ranges::max(mesh.grid().cells));
}

Point Domain::wallVelocity(int wall, const Point& x, const Point& normal, double time) const
{
    if (wall < firstSolidWall)
        return sides_[wall].wallSpeed(x, time) * Point::axis(1 - directionOf(wall));
    const SolidCondition::Function& U = velocityConditions_.solids[wall - firstSolidWall].value;
    return U ? Point{U(0, x, normal, time), U(1, x, normal, time)} : Point{};
}

bool Domain::drivesFlow() const
{
    std::optional<double> level;
    const auto differs = [](const Formula& value, double from)
    { return !value.isConstant() || value(Point{}) != from; };
    for (const Boundary& side : sides_)
    {
        if (side.pressure && !level)
            level = side.pressure->isConstant() ? (*side.pressure)(Point{}) : 0;
        if (differs(side.velocity[0].value, 0) || differs(side.velocity[1].value, 0) ||
            (side.pressure && differs(*side.pressure, level.value_or(0))))
            return true;
    }
    return std::ranges::any_of(velocityConditions_.solids,
                               [](const SolidCondition& solid) { return bool(solid.value); });
}

void Domain::describe(const Log& log) const
{
    const Grid<2>& grid = mesh_->grid();
    log.note(fmt::format("mesh         {} x {} cells of {:.4g} m{}, {} solids, on {} ranks",
                         grid.cells[0], grid.cells[1], grid.spacing,
                         grid.isAxisymmetric ? " round an axis" : "", mesh_->walls().solids.size(),
                         mesh_->ranks().size()));
    if (!mesh_->hasSolids())
        return;
    const double whole =
        grid.cellCount() * (grid.isAxisymmetric ? grid.cells[0] : 1) * mesh_->cellVolume();
    log.note(fmt::format("porosity     {:.5g}, in {} {} of fluid", fluidVolume_ / whole,
                         mesh_->regions().count,
                         mesh_->regions().count == 1 ? "body" : "separate bodies"));
    describeConnections(log);
}

void Domain::describeConnections(const Log& log) const
{
    // For each side and region, whether they touch.
    const auto count = std::size_t(mesh_->regions().count);
    std::vector<double> touches(4 * count);
    for (int side = 0; side < 4; ++side)
        for (const auto& at : mesh_->boundaryFaces(side))
            touches[side * count + mesh_->regions().ofSpan[mesh_->spanOf(at.cell)]] = 1;
    mesh_->ranks().maxEach(touches);
    for (int from = 0; from < 4; ++from)
        for (int to = from + 1; to < 4; ++to)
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

double Domain::bytesPerCell() const
{
    return leastBytesPerCell + (!mesh_->isPlain() ? bytesPerCellForSolids : 0);
}

void Domain::requireMemory(double moreBytesPerCell) const
{
    refuseHugeGrid(mesh_->grid(), bytesPerCell() + moreBytesPerCell, mesh_->ranks(), meshLocation_);
}

void Domain::measure(Measures& measures)
{
    measures.volume = fluidVolume_;
    measures.centroid = fluidCentroid_;
}

} // namespace meniscus
