#pragma once

#include <meniscus/mesh/Mesh.hpp>

namespace meniscus::testing
{

/// The unit square or cube.
template <int dim>
Grid<dim> unitGrid(int cells, int patchSize = 0)
{
    Grid<dim> grid{.spacing = 1.0 / cells, .patchSize = patchSize};
    grid.cells.fill(cells);
    return grid;
}

/// One solid for each text, which holds a shape's keys.
inline std::vector<Solid> solidsOf(const std::vector<std::string>& texts, double spacing)
{
    std::vector<Solid> solids;
    solids.reserve(texts.size());
    for (const std::string& text : texts)
        solids.push_back({"solid" + std::to_string(solids.size()),
                          Shape::read(Dictionary::parse(text), {spacing}),
                          {"test"}});
    return solids;
}

} // namespace meniscus::testing
