#include <meniscus/patch/Tiling.hpp>

#include <numeric>

namespace meniscus
{

template <int dim>
std::optional<Coordinates<dim>> Pyramid<dim>::home(int coarseness, Coordinates<dim> cell) const
{
    for (int d = 0; d < dim; ++d)
        if (const int count = cellsAlong(d, coarseness); cell[d] < 0 || cell[d] >= count)
        {
            if (!periodic[d])
                return std::nullopt;
            cell[d] = (cell[d] % count + count) % count;
        }
    return cell;
}

template <int dim>
Block<dim> Pyramid<dim>::blockOf(const Tile<dim>& tile) const
{
    Block<dim> block{finer(tile.at, Tile<dim>::halvings)};
    for (int d = 0; d < dim; ++d)
        block.size[d] = std::min(Tile<dim>::width, cellsAlong(d, tile.coarseness) - block.first[d]);
    return block;
}

template <int dim>
void Pyramid<dim>::forEachTileIn(int coarseness, const Block<dim>& block,
                                 const std::function<void(const Tile<dim>&)>& visit) const
{
    constexpr int width = Tile<dim>::width;
    const auto along = [&](const auto& self, int d, Tile<dim> tile) -> void
    {
        const int count = cellsAlong(d, coarseness);
        const int end = block.first[d] + block.size[d];
        for (int i = periodic[d] ? block.first[d] : std::max(block.first[d], 0);
             i < (periodic[d] ? end : std::min(end, count));)
        {
            const int inside = (i % count + count) % count;
            tile.at[d] = inside / width;
            d == 0 ? visit(tile) : self(self, d - 1, tile);
            i += std::min(width - inside % width, count - inside);
        }
    };
    along(along, dim - 1, {coarseness});
}

template <int dim>
void Pyramid<dim>::forEachRoot(const std::function<void(const Tile<dim>&)>& visit) const
{
    Block<dim> all;
    for (int d = 0; d < dim; ++d)
        all.size[d] = cellsAlong(d, coarsest);
    forEachTileIn(coarsest, all, visit);
}

template <int dim>
Tiling<dim>::Tiling(const Pyramid<dim>& pyramid, std::vector<Node> leaves)
    : pyramid_(pyramid), nodes_(std::move(leaves))
{
    for (std::size_t n = 0; n < nodes_.size(); ++n)
        if (const Node node = nodes_[n];
            node.tile.coarseness < pyramid.coarsest && node.tile.parent().child(0) == node.tile)
            nodes_.push_back({node.tile.parent(), node.rank, 0, false});
    std::ranges::sort(nodes_, {},
                      [](const Node& node)
                      {
                          Coordinates<dim> rowByRow = node.tile.at;
                          std::ranges::reverse(rowByRow);
                          return std::pair(node.tile.coarseness, rowByRow);
                      });
    for (int place = 0; Node & node : nodes_)
    {
        places_[node.tile] = place++;
        node.cellsBefore = cellCount_;
        const Coordinates<dim> size = pyramid.blockOf(node.tile).size;
        if (node.isLeaf)
            cellCount_ += std::reduce(size.begin(), size.end(), 1, std::multiplies());
    }
}

template <int dim>
std::vector<Block<dim>> Tiling<dim>::strips(int coarseness,
                                            const std::function<bool(const Node&)>& keep) const
{
    std::vector<Block<dim>> strips;
    for (const Node& node : nodes_)
        if (node.tile.coarseness == coarseness && keep(node))
        {
            const Block<dim> block = pyramid_.blockOf(node.tile);
            if (!strips.empty() && strips.back().layerAt(sideOf(0, true), 1).first == block.first)
                strips.back().size[0] += block.size[0];
            else
                strips.push_back(block);
        }
    return strips;
}

template struct Pyramid<2>;
template struct Pyramid<3>;
template class Tiling<2>;
template class Tiling<3>;

} // namespace meniscus
