#include <meniscus/patch/LevelEdge.hpp>

#include <map>

namespace meniscus
{

template <int dim>
LevelEdge<dim>::LevelEdge(const Layout<dim>& layout, const Tiling<dim>& tiling, int coarseness)
{
    const Pyramid<dim>& pyramid = tiling.pyramid();
    for (int d = 0; d < dim; ++d)
        offsets_[d] = faceOffsets(layout.strides(), d);

    // A group is known by its side, and by the parent of its cells.
    std::map<std::pair<int, Coordinates<dim>>, Index> groups;
    std::vector<Wish<dim>> wishes;
    const auto addSide = [&](const Tile<dim>& tile, int side)
    {
        const Block<dim> block = pyramid.blockOf(tile);
        const int d = directionOf(side);
        const auto beyond = pyramid.home(tile.coarseness, block.layerAt(side, 1).first);
        const auto* neighbour = beyond ? tiling.holding(tile.coarseness, *beyond) : nullptr;
        const auto faceOf = [&](const Coordinates<dim>& at)
        {
            const Index cell = layout.indexOn(tile.coarseness, at);
            const int outward = outwardSign(side);
            return EdgeFace{cell, cell + (outward > 0 ? layout.stride(d) : 0), d, outward};
        };
        if (tile.coarseness == coarseness && beyond && neighbour == nullptr)
            block.layerAt(side).halved().forEachCell(
                [&](const Coordinates<dim>& parent)
                {
                    Coordinates<dim> at = finer(parent);
                    at[d] = block.layerAt(side).first[d];
                    groups[{side, parent}] = std::ssize(fine_);
                    fine_.push_back(faceOf(at));
                });
        if (tile.coarseness > coarseness && beyond && neighbour != nullptr && !neighbour->isLeaf)
            block.layerAt(side).forEachCell(
                [&](Coordinates<dim> at)
                {
                    coarse_.push_back(faceOf(at));
                    at[d] = (*beyond)[d];
                    wishes.push_back({tiling.holding(coarseness, finer(at))->rank, tile.coarseness,
                                      at, std::ssize(wishes), 1, side ^ 1, false});
                });
    };
    for (const auto& node : tiling.nodes())
        if (node.isLeaf && node.rank == layout.ranks().rank() &&
            (node.tile.coarseness == coarseness || node.tile.coarseness == coarseness + 1))
            for (int side = 0; side < 2 * dim; ++side)
                addSide(node.tile, side);

    copies_ = {layout.ranks(), std::move(wishes), [&](const Wish<dim>& wish) {
                   return groups.at({wish.kind, wish.first});
               }};
    fineSums_.resize(fine_.size());
    coarseSums_.resize(coarse_.size());
}

template class LevelEdge<2>;
template class LevelEdge<3>;

} // namespace meniscus
