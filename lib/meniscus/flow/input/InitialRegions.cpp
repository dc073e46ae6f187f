#include <meniscus/core/Registry.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>

namespace meniscus
{
namespace
{

constexpr Key velocityKey{"U", "the velocity at the start", "m/s", "(0 0)"};

const SectionKeys initialKeys{
    "initial.NAME",
    "A region: a shape, laid in order over the last phase. `initial.U` is the background velocity.",
    {{"phase", "its phase; by default the first"}, velocityKey}};

} // namespace

std::shared_ptr<const Shape> readShape(const Dictionary& entry, const Grid<2>& grid)
{
    return Shape::read(entry, grid.canvas());
}

std::shared_ptr<const Shape3D> readShape(const Dictionary& entry, const Grid<3>& grid)
{
    return Shape3D::read(entry, {grid.spacing, grid.origin, grid.lowerCorner(grid.cells)});
}

template <int dim>
BasicInitialRegions<dim>::BasicInitialRegions(const Dictionary& caseDictionary,
                                              const BasicDomain<dim>& domain)
    : mesh_(domain.mesh()),
      dictionaries_{caseDictionary.optionalSection("initial")}, phases_{domain.phases().last()},
      tiles_(readRegions(domain.phases()), mesh_.grid())
{
    for (const int phase : phases_)
        isFirstPhase_.push_back(phase == 0 ? 1 : 0);
}

template <int dim>
StackOf<dim> BasicInitialRegions<dim>::readRegions(const PhaseNames& phases)
{
    const Dictionary initial = dictionaries_[0];
    for (const std::string& name : initial.sectionNames())
    {
        const Dictionary& region = dictionaries_.emplace_back(initial.section(name));
        phases_.push_back(phases.read(region, 0));
        shapes_.push_back(readShape(region, mesh_.grid()));
    }
    return stack();
}

template <int dim>
StackOf<dim> BasicInitialRegions<dim>::stack() const
{
    StackOf<dim> stack;
    for (const auto& shape : shapes_)
        stack.lay(*shape);
    return stack;
}

template <int dim>
StackOf<dim> BasicInitialRegions<dim>::stackIn(Index cell)
{
    constexpr double cubeRadius = 0.87;
    const Coordinates<dim> at = mesh_.layout().coordinates(cell);
    if constexpr (dim == 2)
        return tiles_.inside(at, mesh_.layout().coarsenessOf(cell));
    else
        return tiles_.around(at, mesh_.layout().coarsenessOf(cell))
            .within(mesh_.centre(cell), cubeRadius * mesh_.metricAt(cell).spacing);
}

template <int dim>
double BasicInitialRegions<dim>::mean(std::span<const double> values, Index cell, const Part& part)
{
    return stackIn(cell).mean(values, part, mesh_.centre(cell), mesh_.metricAt(cell).spacing);
}

template <int dim>
double BasicInitialRegions<dim>::firstPhaseShare(Index cell, const Part& part)
{
    // What the quadrature leaves in a cell of one phase.
    constexpr double rounding = dim == 2 ? 1e-13 : 1e-10;
    const double share = mean(isFirstPhase_, cell, part);
    return std::abs(share - std::round(share)) < rounding ? std::round(share) : share;
}

template <int dim>
void BasicInitialRegions<dim>::setVelocity(VectorField<dim>& U, std::span<const double> densities)
{
    const auto background =
        dictionaries_[0].get(velocityKey, dim == 2 ? "(0 0)" : "(0 0 0)").template formulas<dim>();
    std::vector<std::array<Formula, dim>> velocities;
    std::vector<double> masses;
    bool isUniform = true;
    for (std::size_t r = 0; r < dictionaries_.size(); ++r)
    {
        const std::optional<Value> own = r > 0 ? dictionaries_[r].find(velocityKey) : std::nullopt;
        isUniform = isUniform && !own;
        velocities.push_back(own ? own->template formulas<dim>() : background);
        masses.push_back(densities[phases_[r]]);
    }

    std::vector<double> momenta(masses.size());
    for (int d = 0; d < dim; ++d)
    {
        const auto setCell = [&](Index cell)
        {
            const Vector<dim> x = mesh_.centroid(cell);
            const StackOf<dim> local = stackIn(cell);
            std::ranges::fill(momenta, 0);
            for (const int r : local.visibleLayers())
                momenta[r] = masses[r] * velocities[r][d](x);
            const Part& fluid = mesh_.walls().fluidOf(cell);
            U.data(d)[cell] = mean(momenta, cell, fluid) / mean(masses, cell, fluid);
        };
        if (isUniform)
            U.setTo(background[d], d);
        else
            mesh_.forEachCell(setCell);
    }
    U.updateHalo();
}

template <int dim>
std::vector<double> BasicInitialRegions<dim>::roughVolumes()
{
    std::vector<double> volumes(dictionaries_.size());
    mesh_.forEachCell(
        [&](Index cell)
        { volumes[stackIn(cell).topAt(mesh_.centroid(cell))] += mesh_.volumeShare()[cell]; });
    mesh_.ranks().sumEach(volumes);
    return volumes;
}

template class BasicInitialRegions<2>;
template class BasicInitialRegions<3>;

} // namespace meniscus
