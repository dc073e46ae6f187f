#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/geometry/shapes/Shape.hpp>
#include <meniscus/patch/Layout.hpp>

namespace meniscus
{

constexpr std::array<std::string_view, 6> sideNames{"left", "right", "bottom",
                                                    "top",  "back",  "front"};

/// The Cartesian grid that a mesh is built on.
template <int dim>
struct Grid
{
    /// Wide enough in 2-D for the columns of height functions. No patch is narrower.
    static constexpr int halo = dim == 2 ? 8 : 2;

    Vector<dim> origin{};
    double spacing = 1;
    Coordinates<dim> cells{};
    std::array<bool, dim> periodic{};
    /// Cells along a patch's side; 0 chooses by the number of ranks.
    int patchSize = 0;
    /// The plane is turned about its left side, where x is zero.
    bool isAxisymmetric = false;
    /// Halvings between the coarsest cells and these; at most `mostLevels`.
    int levels = 0;

    /// Reads the `mesh` dictionary.
    static Grid read(const Dictionary& dictionary);

    /// The most halvings that leave stencils room, and that fit periodic directions evenly.
    int mostLevels() const;

    /// The grid of cells that are so many halvings larger.
    Grid coarsened(int halvings) const
    {
        Grid coarse = *this;
        coarse.spacing *= 1 << halvings;
        for (int& count : coarse.cells)
            count = ((count - 1) >> halvings) + 1;
        return coarse;
    }

    double cellCount() const
    {
        return double(cells[0]) * cells[1] * (dim > 2 ? cells[dim - 1] : 1);
    }

    Vector<dim> lowerCorner(const Coordinates<dim>& cell) const
    {
        Vector<dim> x = origin;
        for (int d = 0; d < dim; ++d)
            x[d] += cell[d] * spacing;
        return x;
    }

    /// For the shapes of a 2-D case.
    Canvas canvas() const
    {
        return {spacing, {{origin[0], origin[1]}, {lowerCorner(cells)[0], lowerCorner(cells)[1]}}};
    }

    Vector<dim> centre(const Coordinates<dim>& cell) const
    {
        Vector<dim> x = origin;
        for (int d = 0; d < dim; ++d)
            x[d] += (cell[d] + 0.5) * spacing;
        return x;
    }
};

} // namespace meniscus
