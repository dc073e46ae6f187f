#pragma once

#include <meniscus/patch/Grid.hpp>

#include <functional>
#include <set>

namespace meniscus
{

/// Cells that hang together, with periodic seams undone.
template <int dim>
using Body = std::vector<Coordinates<dim>>;

/// The largest first. Cells hang together if they are at most `reach` apart along each direction.
template <int dim>
std::vector<Body<dim>> bodiesOf(std::set<Coordinates<dim>> cells, const Layout<dim>& layout,
                                int reach)
{
    const int width = 2 * reach + 1;
    const int block = width * width * (dim > 2 ? width : 1);
    std::vector<Body<dim>> bodies;
    while (!cells.empty())
    {
        Body<dim> body{cells.extract(cells.begin()).value()};
        for (std::size_t next = 0; next < body.size(); ++next)
            for (int k = 0; k < block; ++k)
            {
                Coordinates<dim> near = body[next];
                for (int d = 0, rest = k; d < dim; ++d, rest /= width)
                    near[d] += rest % width - reach;
                if (cells.erase(layout.wrapped(near)) > 0)
                    body.push_back(near);
            }
        bodies.push_back(std::move(body));
    }
    std::ranges::sort(bodies, std::greater{}, &Body<dim>::size);
    return bodies;
}

/// Whether all but the first, which is the largest, are specks.
template <int dim>
bool isOneButForSpecks(const std::vector<Body<dim>>& bodies)
{
    constexpr std::size_t largestSpeck = 8;
    return bodies.size() == 1 ||
           (bodies.size() > 1 && bodies[1].size() <= std::min(largestSpeck, bodies[0].size() / 4));
}

/// `to - from`, by the shortest way round periodic directions.
template <int dim>
Vector<dim> separation(const Grid<dim>& grid, const Vector<dim>& from, const Vector<dim>& to)
{
    Vector<dim> apart = to - from;
    for (int d = 0; d < dim; ++d)
        if (grid.periodic[d])
            apart[d] = std::remainder(apart[d], grid.cells[d] * grid.spacing);
    return apart;
}

} // namespace meniscus
