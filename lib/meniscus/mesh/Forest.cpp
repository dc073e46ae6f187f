#include <meniscus/mesh/Forest.hpp>
#include <meniscus/mesh/Triangulation.hpp>

#include <deal.II/grid/grid_generator.h>

namespace meniscus
{
namespace
{

template <int dim, class Cell>
Tile<dim> tileOf(const Pyramid<dim>& pyramid, const Cell& cell)
{
    Tile<dim> tile{pyramid.coarsest - cell->level()};
    for (int d = 0; d < dim; ++d)
        tile.at[d] =
            int(std::lround(cell->vertex(0)[d])) >> (Tile<dim>::halvings + tile.coarseness);
    return tile;
}

} // namespace

template <int dim>
Forest<dim>::Forest(const Pyramid<dim>& pyramid, const Communicator& ranks)
    : pyramid_(pyramid), ranks_(ranks),
      triangulation_(std::make_shared<Triangulation<dim>>(MPI_Comm_f2c(ranks.handle())))
{
    const int rootHalvings = pyramid.coarsest + Tile<dim>::halvings;
    std::vector<unsigned> roots;
    dealii::Point<dim> extent;
    for (int d = 0; d < dim; ++d)
    {
        roots.push_back(pyramid.cellsAlong(d, rootHalvings));
        extent[d] = std::ldexp(roots.back(), rootHalvings);
    }
    dealii::GridGenerator::subdivided_hyper_rectangle(*triangulation_, roots, dealii::Point<dim>(),
                                                      extent, true);
}

template <int dim>
Tiling<dim> Forest<dim>::adaptTo(const Demand<dim>& demand)
{
    Triangulation<dim>& forest = *triangulation_;
    // Each pass goes one level further. It has done nothing if the cells are as many, and none of
    // them was to be refined: the balance keeps some empty ones from being coarsened.
    for (bool goesOn = true; goesOn;)
    {
        bool refines = false;
        bool coarsens = false;
        for (const auto& cell : forest.active_cell_iterators())
            if (const Tile<dim> tile = tileOf(pyramid_, cell); !cell->is_locally_owned())
                continue;
            else if (demand.refines(tile))
            {
                cell->set_refine_flag();
                refines = true;
            }
            else if (cell->level() > 0 && !demand.refines(tile.parent()))
            {
                cell->set_coarsen_flag();
                coarsens = true;
            }
        if (!ranks_.any(refines || coarsens))
            break;
        const auto before = forest.n_global_active_cells();
        forest.execute_coarsening_and_refinement();
        goesOn = ranks_.any(refines) || forest.n_global_active_cells() != before;
    }
    if (ranks_.size() > 1)
    {
        const boost::signals2::scoped_connection weighing = forest.signals.weight.connect(
            [&](const auto& cell, auto /*status*/)
            { return unsigned(demand.weightOf(tileOf(pyramid_, cell))); });
        forest.repartition();
    }

    std::vector<typename Tiling<dim>::Node> leaves;
    for (const auto& cell : forest.active_cell_iterators())
        if (const Tile<dim> tile = tileOf(pyramid_, cell);
            cell->is_locally_owned() && pyramid_.holds(tile))
            leaves.push_back({tile, ranks_.rank(), demand.weightOf(tile)});
    ranks_.gather(leaves);
    return {pyramid_, std::move(leaves)};
}

template class Forest<2>;
template class Forest<3>;

} // namespace meniscus
