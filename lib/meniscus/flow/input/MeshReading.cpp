#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/Boundary.hpp>
#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/flow/input/MeshReading.hpp>
#include <meniscus/geometry/shapes/ShapeNotes.hpp>
#include <meniscus/geometry/shapes/ShapeStack.hpp>
#include <meniscus/mesh/MemoryLimit.hpp>
#include <meniscus/mesh/ThinFeatures.hpp>

#include <fmt/format.h>

namespace meniscus
{
namespace
{

const SectionKeys sideKeys{"boundaries.SIDE",
                           "Each of left, right, bottom and top; in 3-D also back and front.",
                           {boundaryTypeKey}};

/// Several parts may lay the regions, so what their files have to tell is told here, once. Returns
/// the shapes of those, or of `all` regions.
template <int dim>
std::vector<std::shared_ptr<const ShapeOf<dim>>>
readRegions(const Dictionary& initial, const Grid<dim>& grid, bool all, const Log& log)
{
    std::vector<std::shared_ptr<const ShapeOf<dim>>> shapes;
    for (const std::string& name : initial.sectionNames())
    {
        const Dictionary region = initial.section(name);
        const std::vector<std::string> keys = region.valueNames();
        const bool hasFile = std::ranges::find(keys, "file") != keys.end();
        if (hasFile || all)
            shapes.push_back(readShape(region, grid));
        if (hasFile)
            ShapeNotes::of(*shapes.back()).tell(log);
    }
    return shapes;
}

template <int dim>
void readTopology(const Dictionary& boundaries, std::string_view defaultType, Grid<dim>& grid)
{
    std::vector<Value> types;
    for (int side = 0; side < 2 * dim; ++side)
    {
        const Dictionary entry = defaultType.empty() ? boundaries.section(sideNames[side])
                                                     : boundaries.optionalSection(sideNames[side]);
        findStrategy(Boundary::family, types.emplace_back(entry.get(boundaryTypeKey, defaultType)));
    }
    for (int side = 0; side < 2 * dim; ++side)
    {
        const int opposite = side + 1 - 2 * (side % 2);
        const Location& where = types[side].where();
        grid.periodic[directionOf(side)] = types[side].text() == "periodic";
        if (grid.periodic[directionOf(side)] && types[opposite].text() != "periodic")
            throw InputError(where, fmt::format("'{}' is periodic, so '{}' must be too",
                                                sideNames[side], sideNames[opposite]));
        if (types[side].text() != "axis")
            continue;
        if (side != sideOf(0, false) || dim != 2)
            throw InputError(where, "only 'left' of a 2-D mesh can be the axis: x is the radius");
        if (grid.origin[0] != 0)
            throw InputError(where,
                             fmt::format("'left' is the axis, so the mesh's 'origin' must be "
                                         "at x = 0, but is at {:g}",
                                         grid.origin[0]));
        grid.isAxisymmetric = true;
    }
}

} // namespace

void refuseHugeGrid(double cells, double bytesPerCell, const Communicator& ranks,
                    const Location& where)
{
    const double needed = cells * bytesPerCell / ranks.size();
    const double installed = memoryForEachRank(ranks);
    if (ranks.any(needed > installed))
        throw InputError(where, fmt::format("{:.0f} cells need about {:.1f} GB on each rank, but "
                                            "only {:.1f} GB can be had",
                                            cells, needed / 1e9, installed / 1e9));
}

template <int dim>
std::unique_ptr<Mesh<dim>> readMesh(Simulation& run, double bytesPerCell,
                                    std::string_view defaultType)
{
    const Dictionary& dictionary = run.dictionary();
    Grid<dim> grid = Grid<dim>::read(dictionary.section("mesh"));
    readTopology(defaultType.empty() ? dictionary.section("boundaries")
                                     : dictionary.optionalSection("boundaries"),
                 defaultType, grid);
    std::optional<AdaptSettings<dim>> adapt;
    if (dictionary.section("mesh").isSection("adapt"))
        adapt.emplace(dictionary.section("mesh").section("adapt"), grid, run.log());
    refuseHugeGrid(grid.coarsened(grid.levels).cellCount(), bytesPerCell, run.ranks(),
                   dictionary.section("mesh").where());

    std::vector<Solid> solids;
    const Dictionary shapes = dictionary.optionalSection("solids");
    for (const std::string& name : shapes.sectionNames())
    {
        const Dictionary entry = shapes.section(name);
        const auto shape = readShape(entry, grid);
        ShapeNotes::of(*shape).tell(run.log());
        if constexpr (dim == 2)
            solids.push_back({name, shape, entry.where()});
        else
            solids.push_back({name, nullptr, entry.where(), shape});
    }
    std::vector<std::shared_ptr<const ShapeOf<dim>>> regions;
    if (dictionary.isSection("initial"))
        regions = readRegions(dictionary.section("initial"), grid,
                              run.ranks().size() > 1 || grid.levels > 0, run.log());
    StackOf<dim> phases;
    for (const auto& region : regions)
        phases.lay(*region);
    auto mesh = std::make_unique<Mesh<dim>>(grid, run.ranks(), std::move(solids), &phases,
                                            adapt ? &adapt->demand : nullptr);
    if (adapt)
        run.add<Adaptation<dim>>(*mesh, adapt->tolerance);
    if constexpr (dim == 2)
    {
        warnOfThinFeatures(*mesh, run.log());
        run.outputs().mesh = mesh.get();
    }
    else
        run.outputs().mesh3D = mesh.get();
    return mesh;
}

template <int dim>
std::string descriptionOf(const Mesh<dim>& mesh)
{
    const std::string levels =
        mesh.hasLevels() ? fmt::format(" and {} coarser levels, {:.0f} cells at the start",
                                       mesh.grid().levels, mesh.cellCount())
                         : "";
    return fmt::format("mesh         {} cells of {:.4g} m{}{}, {} solids, on {} ranks",
                       fmt::join(mesh.grid().cells, " x "), mesh.finest().spacing,
                       mesh.isAxisymmetric() ? " round an axis" : "", levels,
                       mesh.walls().solids.size(), mesh.ranks().size());
}

template std::unique_ptr<Mesh<2>> readMesh(Simulation&, double, std::string_view);
template std::unique_ptr<Mesh<3>> readMesh(Simulation&, double, std::string_view);
template std::string descriptionOf(const Mesh<2>&);
template std::string descriptionOf(const Mesh<3>&);

} // namespace meniscus
