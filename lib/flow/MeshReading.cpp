#include <meniscus/core/Registry.hpp>
#include <meniscus/core/Text.hpp>
#include <meniscus/flow/Boundary.hpp>
#include <meniscus/flow/MeshReading.hpp>
#include <meniscus/mesh/ThinFeatures.hpp>

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace meniscus
{
namespace
{

const SectionKeys sideKeys{"boundaries.SIDE",
                           "Each of left, right, bottom and top; in 3-D also back and front.",
                           {boundaryTypeKey}};

/// The machine's, or less where a job's limits say so, shared among the ranks on it.
double memoryForEachRank()
{
    double bytes = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
    std::string group;
    std::ifstream groups("/proc/self/cgroup");
    std::getline(groups, group);
    for (std::filesystem::path place = group.substr(std::min(group.find('/'), group.size()));;
         place = place.parent_path())
    {
        for (const std::string& file : {"/sys/fs/cgroup" + place.string() + "/memory.max",
                                        std::string("/sys/fs/cgroup/memory/memory.limit_in_bytes")})
            if (double limit = 0; std::ifstream(file) >> limit)
                bytes = std::min(bytes, limit);
        if (!place.has_relative_path())
            break;
    }
    if (const char* neighbours = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE"))
        bytes /= std::max(1.0, numberIn(neighbours).value_or(1));
    rlimit own{};
    return getrlimit(RLIMIT_AS, &own) == 0 ? std::min(bytes, double(own.rlim_cur)) : bytes;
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
    const double installed = memoryForEachRank();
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
    refuseHugeGrid(grid.cellCount(), bytesPerCell, run.ranks(), dictionary.section("mesh").where());
    readTopology(defaultType.empty() ? dictionary.section("boundaries")
                                     : dictionary.optionalSection("boundaries"),
                 defaultType, grid);

    std::vector<Solid> solids;
    const Dictionary shapes = dictionary.optionalSection("solids");
    for (const std::string& name : shapes.sectionNames())
    {
        const Dictionary entry = shapes.section(name);
        if (dim != 2)
            throw InputError(entry.where(), "only a 2-D mesh can have solids");
        solids.push_back({name, Shape::read(entry, grid.canvas()), entry.where()});
    }
    auto mesh = std::make_unique<Mesh<dim>>(grid, run.ranks(), std::move(solids));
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
    return fmt::format("mesh         {} cells of {:.4g} m{}, {} solids, on {} ranks",
                       fmt::join(mesh.grid().cells, " x "), mesh.spacing(),
                       mesh.isAxisymmetric() ? " round an axis" : "", mesh.walls().solids.size(),
                       mesh.ranks().size());
}

template std::unique_ptr<Mesh<2>> readMesh(Simulation&, double, std::string_view);
template std::unique_ptr<Mesh<3>> readMesh(Simulation&, double, std::string_view);
template std::string descriptionOf(const Mesh<2>&);
template std::string descriptionOf(const Mesh<3>&);

} // namespace meniscus
