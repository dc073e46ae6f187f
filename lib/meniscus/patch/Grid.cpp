#include <meniscus/core/Registry.hpp>
#include <meniscus/patch/Grid.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

constexpr Key originKey{"origin", "the domain's lower left corner; by default zero", "m"};
constexpr Key sizeKey{"size", "the domain's extent along each axis", "m"};
constexpr Key cellsKey{"cells", "the number of cells along each axis: any that make them square"};
constexpr Key patchSizeKey{"patchSize", "cells along a patch's side, 8 at least; by default to "
                                        "suit the ranks. It does not change the answer"};

const SectionKeys meshKeys{
    "mesh", "The Cartesian grid.", {originKey, sizeKey, cellsKey, patchSizeKey}};

constexpr long mostCellsAlongAnAxis = 1'000'000;

} // namespace

template <int dim>
Grid<dim> Grid<dim>::read(const Dictionary& dictionary)
{
    constexpr double largestMismatch = 1e-5;
    Grid grid;
    grid.origin = dictionary.get(originKey, dim == 2 ? "(0 0)" : "(0 0 0)").vector<dim>();
    const std::vector<Value> size = dictionary[sizeKey].components(dim);
    const std::vector<Value> cells = dictionary[cellsKey].components(dim);
    for (int d = 0; d < dim; ++d)
    {
        grid.cells[d] = int(cells[d].count(mostCellsAlongAnAxis));
        const double spacing = size[d].positive() / grid.cells[d];
        if (d == 0)
            grid.spacing = spacing;
        // Six typed digits must be enough.
        if (std::abs(spacing / grid.spacing - 1) > largestMismatch)
            cells[d].fail(fmt::format("must give square cells, but with this 'size' they are {:g} "
                                      "by {:g} m",
                                      grid.spacing, spacing));
    }
    if (const auto patchSize = dictionary.find(patchSizeKey))
        grid.patchSize = int(patchSize->count());
    return grid;
}

template <int dim>
int Grid<dim>::mostLevels() const
{
    // Along each axis of the coarsest level: interpolation needs three, and halos two on each side.
    constexpr int fewestCells = 4;
    int most = std::numeric_limits<int>::max();
    for (int d = 0; d < dim; ++d)
    {
        most = std::min(most, int(std::bit_width(unsigned(cells[d] / fewestCells))) - 1);
        if (periodic[d])
            most = std::min(most, std::countr_zero(unsigned(cells[d])));
    }
    return std::max(most, 0);
}

template struct Grid<2>;
template struct Grid<3>;

} // namespace meniscus
