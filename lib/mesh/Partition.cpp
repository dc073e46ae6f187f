#include <meniscus/mesh/Triangulation.hpp>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

namespace meniscus
{
namespace
{

/// The widths of the patches along an axis. A remainder too narrow to fill its neighbour's halo
/// joins the patch before it.
std::vector<double> patchWidths(int cells, int patchSize, int halo)
{
    std::vector<double> widths(cells / patchSize, patchSize);
    const int remainder = cells % patchSize;
    if (widths.empty() || remainder >= halo)
        widths.push_back(remainder);
    else
        widths.back() += remainder;
    return widths;
}

/// The largest patches that share out evenly. Their size halves several times, as multigrid likes.
template <int dim>
int automaticPatchSize(const Grid<dim>& grid, int rankCount)
{
    constexpr int smallest = 8;
    const int longest = *std::ranges::max_element(grid.cells);
    for (int parts = 1;; ++parts)
    {
        const int share = (longest + parts - 1) / parts;
        const int multiple = std::max(smallest, int(std::bit_floor(unsigned(share))) / 8);
        const int size = (share + multiple - 1) / multiple * multiple;
        long count = 1;
        for (const int cells : grid.cells)
            count *= std::ssize(patchWidths(cells, size, Grid<dim>::halo));
        if (count % rankCount == 0 || count >= 8L * rankCount || size == smallest)
            return size;
    }
}

template <int dim>
Patch<dim> patchOn(const typename Triangulation<dim>::active_cell_iterator& cell)
{
    Patch<dim> patch;
    patch.id = int(cell->id().get_coarse_cell_id());
    for (int d = 0; d < dim; ++d)
    {
        patch.first[d] = int(std::lround(cell->vertex(0)[d]));
        patch.size[d] = int(std::lround(cell->extent_in_direction(d)));
    }
    for (int side = 0; side < 2 * dim; ++side)
        if (!cell->at_boundary(side) || cell->has_periodic_neighbor(side))
        {
            const auto neighbour = cell->neighbor_or_periodic_neighbor(side);
            patch.neighbours[side] = {int(neighbour->subdomain_id()),
                                      int(neighbour->id().get_coarse_cell_id())};
        }
    return patch;
}

} // namespace

template <int dim>
Partition<dim>::Partition(const Grid<dim>& grid, const Communicator& ranks)
{
    const int patchSize = grid.patchSize > 0 ? std::max(grid.patchSize, Grid<dim>::halo)
                                             : automaticPatchSize(grid, ranks.size());
    std::vector<std::vector<double>> widths;
    dealii::Point<dim> extent;
    for (int d = 0; d < dim; ++d)
    {
        widths.push_back(patchWidths(grid.cells[d], patchSize, Grid<dim>::halo));
        extent[d] = grid.cells[d];
    }

    auto built = std::make_shared<Triangulation<dim>>(MPI_Comm_f2c(ranks.handle()));
    dealii::GridGenerator::subdivided_hyper_rectangle(*built, widths, dealii::Point<dim>(), extent,
                                                      true);
    using Base = dealii::Triangulation<dim>;
    std::vector<dealii::GridTools::PeriodicFacePair<typename Base::cell_iterator>> pairs;
    for (int d = 0; d < dim; ++d)
        if (grid.periodic[d])
            dealii::GridTools::collect_periodic_faces<Base>(*built, sideOf(d, false),
                                                            sideOf(d, true), d, pairs);
    if (!pairs.empty())
        built->add_periodicity(pairs);

    for (const auto& cell : built->active_cell_iterators())
        if (cell->is_locally_owned())
            ownPatches.push_back(patchOn<dim>(cell));
    triangulation = std::move(built);
}

template struct Partition<2>;
template struct Partition<3>;

} // namespace meniscus
