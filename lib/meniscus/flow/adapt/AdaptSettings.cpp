#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/adapt/Adaptation.hpp>
#include <meniscus/mesh/RefinedRegion.hpp>

#include <fmt/format.h>

namespace meniscus
{
namespace
{

constexpr Key levelsKey{"levels", "halvings between the coarsest cells and the finest", "", "0"};
constexpr Key toleranceKey{"tolerance", "the velocity's error, over the largest speed", "", "3e-3"};
constexpr Key levelKey{"level", "the coarsest that it may have, from 0 to `levels`, the finest"};

const SectionKeys adaptKeys{"mesh.adapt",
                            "Coarser cells away from the interface and from solids. `mesh.cells` "
                            "stays the finest grid.",
                            {levelsKey, toleranceKey}};
const SectionKeys regionKeys{
    "mesh.adapt.regions.NAME", "A shape that is kept at a level or finer.", {levelKey}};

/// No count of cells allows more.
constexpr int mostAskable = 30;

int levelIn(const Value& value, int most)
{
    const double level = value.number();
    if (level < 0 || level > most || level != std::floor(level))
        value.fail(fmt::format("must be a whole number from 0 to {}, but is {:g}", most, level));
    return int(level);
}

template <int dim>
const Grid<dim>& withLevels(const Value& asked, Grid<dim>& grid, const Log& log)
{
    const int levels = levelIn(asked, mostAskable);
    grid.levels = std::min(levels, grid.mostLevels());
    if (grid.levels < levels)
        log.warn(asked.where(),
                 fmt::format("'levels' is {}, but {} cells allow only {}: the coarsest level needs "
                             "4 cells along each axis, and a periodic one must halve evenly",
                             levels, fmt::join(grid.cells, " x "), grid.levels));
    return grid;
}

} // namespace

template <int dim>
AdaptSettings<dim>::AdaptSettings(const Dictionary& adapt, Grid<dim>& grid, const Log& log)
    : tolerance(adapt[toleranceKey].positive()), demand(withLevels(adapt[levelsKey], grid, log))
{
    const int asked = levelIn(adapt[levelsKey], mostAskable);
    if (grid.levels > 0 && grid.patchSize > 0)
        log.warn(adapt.where(), "'patchSize' has no effect beside 'adapt', whose tiles have a size "
                                "of their own");
    const Dictionary regions = adapt.optionalSection("regions");
    for (const std::string& name : regions.sectionNames())
    {
        const Dictionary region = regions.section(name);
        const int coarseness = std::min(asked - levelIn(region[levelKey], asked), grid.levels);
        if (!keepRegion(region, grid, coarseness, demand))
            log.warn(
                region.where(),
                fmt::format("the region '{}' reaches no cell, and so refines none; is it given "
                            "in metres?",
                            name));
    }
}

template struct AdaptSettings<2>;
template struct AdaptSettings<3>;

} // namespace meniscus
