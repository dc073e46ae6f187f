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

InitialRegions::InitialRegions(const Dictionary& caseDictionary, const Domain& domain)
    : mesh_(domain.mesh()),
      dictionaries_{caseDictionary.optionalSection("initial")}, phases_{domain.phases().last()},
      tiles_(readRegions(domain.phases()), mesh_.grid())
{
    for (const int phase : phases_)
        isFirstPhase_.push_back(phase == 0 ? 1 : 0);
}

ShapeStack InitialRegions::readRegions(const PhaseNames& phases)
{
    const Dictionary initial = dictionaries_[0];
    for (const std::string& name : initial.sectionNames())
    {
        const Dictionary& region = dictionaries_.emplace_back(initial.section(name));
        phases_.push_back(phases.read(region, 0));
        shapes_.push_back(Shape::read(region, mesh_.grid().canvas()));
    }
    return stack();
}

ShapeStack InitialRegions::stack() const
{
    ShapeStack stack;
    for (const auto& shape : shapes_)
        stack.lay(*shape);
    return stack;
}

ShapeStack InitialRegions::stackIn(Index cell)
{
    return tiles_.inside(mesh_.layout().coordinates(cell), mesh_.layout().coarsenessOf(cell));
}

double InitialRegions::mean(std::span<const double> values, Index cell, const Polygon& polygon)
{
    return stackIn(cell).mean(values, polygon, mesh_.centre(cell), mesh_.metricAt(cell).spacing);
}

double InitialRegions::firstPhaseShare(Index cell, const Polygon& polygon)
{
    // What the quadrature leaves in a cell of one phase.
    constexpr double rounding = 1e-13;
    const double share = mean(isFirstPhase_, cell, polygon);
    return std::abs(share - std::round(share)) < rounding ? std::round(share) : share;
}

void InitialRegions::setVelocity(VectorField<2>& U, std::span<const double> densities)
{
    const auto background = dictionaries_[0][velocityKey].formulas<2>();
    std::vector<std::array<Formula, 2>> velocities;
    std::vector<double> masses;
    bool isUniform = true;
    for (std::size_t r = 0; r < dictionaries_.size(); ++r)
    {
        const std::optional<Value> own = r > 0 ? dictionaries_[r].find(velocityKey) : std::nullopt;
        isUniform = isUniform && !own;
        velocities.push_back(own ? own->formulas<2>() : background);
        masses.push_back(densities[phases_[r]]);
    }

    std::vector<double> momenta(masses.size());
    for (const int d : {0, 1})
    {
        const auto setCell = [&](Index cell)
        {
            const Point x = mesh_.centroid(cell);
            const ShapeStack local = stackIn(cell);
            std::ranges::fill(momenta, 0);
            for (const int r : local.visibleLayers())
                momenta[r] = masses[r] * velocities[r][d](x);
            const Polygon& fluid = mesh_.walls().fluidOf(cell);
            U.data(d)[cell] = mean(momenta, cell, fluid) / mean(masses, cell, fluid);
        };
        if (isUniform)
            U.setTo(background[d], d);
        else
            mesh_.forEachCell(setCell);
    }
    U.updateHalo();
}

} // namespace meniscus
