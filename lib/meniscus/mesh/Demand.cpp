#include <meniscus/mesh/Demand.hpp>

#include <numeric>

namespace meniscus
{

template <int dim>
Demand<dim>::Demand(const Grid<dim>& grid) : pyramid_{grid.cells, grid.periodic, grid.levels}
{
    // Nor may a cell that overhangs lie within a leaf's halo.
    constexpr int clearance = 4;
    for (int coarseness = 1; coarseness <= grid.levels; ++coarseness)
        for (int d = 0; d < dim; ++d)
            if (grid.cells[d] % (1 << coarseness) != 0)
            {
                Block<dim> strip{{}, grid.coarsened(coarseness).cells};
                strip.first[d] = strip.size[d] - clearance;
                strip.size[d] = clearance;
                pyramid_.forEachTileIn(coarseness, strip, std::bind_front(&Demand::refine, this));
            }
}

template <int dim>
void Demand<dim>::refine(const Tile<dim>& tile)
{
    if (tile.coarseness > 0 && tile.coarseness <= pyramid_.coarsest)
        refined_.insert(tile);
}

template <int dim>
void Demand<dim>::keep(int coarseness, const Block<dim>& block)
{
    if (coarseness < pyramid_.coarsest)
        pyramid_.forEachTileIn(coarseness + 1, block.halved(),
                               [this](const Tile<dim>& tile) { refined_.insert(tile); });
}

template <int dim>
void Demand<dim>::keepFinest(const Coordinates<dim>& cell, int margin, int work)
{
    Block<dim> block{cell};
    block.size.fill(1);
    keep(0, block.grown(margin));
    if (work > 0)
        addWork(Tile<dim>::holding(0, cell), work);
}

template <int dim>
void Demand<dim>::refineAll()
{
    keep(0, {{}, pyramid_.cells});
}

template <int dim>
void Demand<dim>::add(const Demand& other)
{
    refined_.insert(other.refined_.begin(), other.refined_.end());
    for (const auto& [tile, work] : other.work_)
        addWork(tile, work);
}

template <int dim>
void Demand<dim>::share(const Communicator& ranks)
{
    struct Work
    {
        Tile<dim> tile;
        int amount;
    };
    if (ranks.size() == 1)
        return;
    std::vector<Tile<dim>> tiles(refined_.begin(), refined_.end());
    std::vector<Work> works;
    for (const auto& [tile, amount] : std::exchange(work_, {}))
        works.push_back({tile, amount});
    ranks.gather(tiles);
    ranks.gather(works);
    refined_.insert(tiles.begin(), tiles.end());
    for (const auto& [tile, amount] : works)
        addWork(tile, amount);
}

template <int dim>
void Demand<dim>::nest()
{
    // The forest would balance itself, but a tile that a periodic side cuts short hides from it
    // what lies beyond.
    for (int coarseness = 1; coarseness < pyramid_.coarsest; ++coarseness)
    {
        std::vector<Tile<dim>> tiles;
        std::ranges::copy_if(refined_, std::back_inserter(tiles),
                             [&](const Tile<dim>& tile) { return tile.coarseness == coarseness; });
        for (const Tile<dim>& tile : tiles)
            keep(coarseness, pyramid_.blockOf(tile).grown(Tile<dim>::width));
    }
}

template <int dim>
bool Demand<dim>::isMetBy(const Tiling<dim>& tiling) const
{
    return std::ranges::all_of(refined_,
                               [&](const Tile<dim>& tile)
                               {
                                   const auto* node = tiling.find(tile);
                                   return node != nullptr && !node->isLeaf;
                               });
}

template <int dim>
int Demand<dim>::weightOf(const Tile<dim>& leaf) const
{
    if (!pyramid_.holds(leaf))
        return 0;
    const Coordinates<dim> size = pyramid_.blockOf(leaf).size;
    const auto more = work_.find(leaf);
    return std::reduce(size.begin(), size.end(), 1, std::multiplies()) +
           (more != work_.end() ? more->second : 0);
}

template class Demand<2>;
template class Demand<3>;

} // namespace meniscus
