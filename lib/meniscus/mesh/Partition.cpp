#include <meniscus/mesh/Slabs.hpp>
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

constexpr int smallest = 8;

/// A size a little above `least` that halves several times, as multigrid likes.
int easilyHalved(int least)
{
    const int multiple = std::max(smallest, int(std::bit_floor(unsigned(least))) / 8);
    return (least + multiple - 1) / multiple * multiple;
}

/// The largest patches whose number shares out evenly.
template <int dim>
int automaticPatchSize(const Grid<dim>& grid, int rankCount)
{
    const int longest = *std::ranges::max_element(grid.cells);
    for (int parts = 1;; ++parts)
    {
        const int size = easilyHalved((longest + parts - 1) / parts);
        long count = 1;
        for (const int cells : grid.cells)
            count *= std::ssize(patchWidths(cells, size, Grid<dim>::halo));
        if (count % rankCount == 0 || count >= 8L * rankCount || size == smallest)
            return size;
    }
}

template <int dim, class Cell>
void measurePatch(const Cell& cell, Patch<dim>& patch)
{
    for (int d = 0; d < dim; ++d)
    {
        patch.first[d] = int(std::lround(cell.vertex(0)[d]));
        patch.size[d] = int(std::lround(cell.extent_in_direction(d)));
    }
}

template <int dim>
Patch<dim> patchOn(const typename Triangulation<dim>::active_cell_iterator& cell)
{
    Patch<dim> patch;
    patch.id = int(cell->id().get_coarse_cell_id());
    measurePatch(*cell, patch);
    for (int side = 0; side < 2 * dim; ++side)
        if (!cell->at_boundary(side) || cell->has_periodic_neighbor(side))
        {
            const auto neighbour = cell->neighbor_or_periodic_neighbor(side);
            patch.neighbours[side] = {int(neighbour->subdomain_id()),
                                      int(neighbour->id().get_coarse_cell_id())};
        }
    return patch;
}

template <int dim>
std::shared_ptr<Triangulation<dim>>
triangulate(const Grid<dim>& grid, const Widths& widths, const Communicator& ranks,
            const std::function<double(const Patch<dim>&)>& loadOf)
{
    dealii::Point<dim> extent;
    for (int d = 0; d < dim; ++d)
        extent[d] = grid.cells[d];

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

    if (ranks.size() > 1)
    {
        const auto weightOf = [&](const auto& cell, auto /*status*/)
        {
            Patch<dim> patch;
            measurePatch(*cell, patch);
            return unsigned(loadOf(patch));
        };
        const boost::signals2::scoped_connection weighing = built->signals.weight.connect(weightOf);
        built->repartition();
    }
    return built;
}

} // namespace

template <int dim>
Partition<dim>::Partition(const Grid<dim>& grid, const Communicator& ranks,
                          const StackOf<dim>& solids, const StackOf<dim>* phases)
{
    // Smaller patches share out more evenly, but have more halo.
    constexpr double fairEnough = 1.05;
    constexpr int smallestForBalance = 32;
    const auto divide = [&](const Widths& widths, const auto& loadOf)
    {
        triangulation = triangulate<dim>(grid, widths, ranks, loadOf);
        ownPatches.clear();
        for (const auto& cell : triangulation->active_cell_iterators())
            if (cell->is_locally_owned())
                ownPatches.push_back(patchOn<dim>(cell));
    };
    const Load<dim> load{grid, solids, phases};
    const bool isGiven = grid.patchSize > 0;
    if (const Widths slabs =
            isGiven || ranks.size() == 1 ? Widths{} : slabWidths(load, ranks.size());
        !slabs.empty())
    {
        divide(slabs, [](const Patch<dim>&) { return 1.0; });
        return;
    }

    int patchSize = isGiven ? std::max(grid.patchSize, Grid<dim>::halo)
                            : automaticPatchSize(grid, ranks.size());
    for (;; patchSize = easilyHalved((patchSize + 1) / 2))
    {
        Widths widths;
        for (const int cells : grid.cells)
            widths.push_back(patchWidths(cells, patchSize, Grid<dim>::halo));
        // Even a patch with no fluid has halos to fill.
        divide(widths, [&](const Patch<dim>& patch) { return load.of(patch).total() + patchSize; });
        if (isGiven || ranks.size() == 1 || patchSize < 2 * smallestForBalance)
            return;
        double own = 0;
        for (const Patch<dim>& patch : ownPatches)
            own += load.of(patch).total();
        if (const double most = ranks.max(own); most <= fairEnough * ranks.sum(own) / ranks.size())
            return;
    }
}

template struct Partition<2>;
template struct Partition<3>;

} // namespace meniscus
