#include <meniscus/patch/Nesting.hpp>

namespace meniscus
{

template <int dim>
Nesting<dim>::Nesting(const Layout<dim>& layout, const Tiling<dim>& tiling, int coarseness)
{
    const Pyramid<dim>& pyramid = tiling.pyramid();
    const int rank = layout.ranks().rank();
    const auto strips =
        tiling.strips(coarseness, [rank](const auto& node) { return node.rank == rank; });
    cells = rowsOf(layout, coarseness, strips);
    if (coarseness == pyramid.coarsest)
        return;
    findNeighbours(layout, tiling, coarseness, strips);
    toChildren = fromParents(layout, tiling, coarseness, strips, 1);

    for (int d = -1; d < dim; ++d)
    {
        for (const Block<dim>& strip : strips)
            findRuns(layout, coarseness, strip, d);
        std::vector<Wish<dim>> wishes;
        for (const auto& node : tiling.nodes())
            if (node.tile.coarseness == coarseness && node.rank != rank &&
                tiling.find(node.tile.parent())->rank == rank)
                wishFor(wishes, layout, node.rank, coarseness + 1,
                        pyramid.blockOf(node.tile).halved().faces(d));
        toParents[d + 1] = {layout, std::move(wishes)};
    }
    for (const Block<dim>& strip : strips)
        for (int d = 0; d < dim; ++d)
            if (strip.size[d] % 2 == 1)
                strip.layerAt(sideOf(d, true), 1)
                    .forEachCell([&](const Coordinates<dim>& at)
                                 { overhang.push_back(layout.indexOn(coarseness, at)); });
}

template <int dim>
void Nesting<dim>::findNeighbours(const Layout<dim>& layout, const Tiling<dim>& tiling,
                                  int coarseness, const std::vector<Block<dim>>& strips)
{
    std::vector<Wish<dim>> wishes;
    const auto add = [&](const Coordinates<dim>& at)
    {
        const auto home = tiling.pyramid().home(coarseness, at);
        if (!home)
            return;
        const Index cell = layout.indexOn(coarseness, at);
        const auto* node = tiling.holding(coarseness, *home);
        if (node == nullptr)
            rim.emplace_back(cell, layout.indexOn(coarseness + 1, coarser(at)));
        else if (node->rank != layout.ranks().rank() || *home != at)
            wishes.push_back({node->rank, coarseness, *home, cell});
    };
    for (const Block<dim>& strip : strips)
        for (int side = 0; side < 2 * dim; ++side)
            strip.layerAt(side, 1).forEachCell(add);
    neighbours = {layout, std::move(wishes)};
}

template <int dim>
void Nesting<dim>::findRuns(const Layout<dim>& layout, int coarseness, const Block<dim>& strip,
                            int d)
{
    const Block<dim> parents = strip.halved().faces(d);
    parents.forEachRow(
        [&](const Coordinates<dim>& at)
        {
            // A cell that overhangs the side has its upper face where its only child has.
            Coordinates<dim> child = finer(at);
            for (int k = 1; k < dim; ++k)
                child[k] = std::min(child[k], strip.first[k] + strip.size[k]);
            const int ragged = d == 0 ? strip.size[0] % 2 : 0;
            const Run run{layout.indexOn(coarseness + 1, at), layout.indexOn(coarseness, child),
                          parents.size[0] - ragged, at[0]};
            runs[d + 1].push_back(run);
            if (ragged == 1)
                runs[d + 1].push_back(
                    {run.coarse + run.count, run.fine + strip.size[0], 1, at[0] + run.count});
        });
}

template <int dim>
Copies Nesting<dim>::fromParents(const Layout<dim>& layout, const Tiling<dim>& tiling,
                                 int coarseness, const std::vector<Block<dim>>& blocks, int margin)
{
    const Pyramid<dim>& pyramid = tiling.pyramid();
    std::vector<Wish<dim>> wishes;
    const auto add = [&](const Coordinates<dim>& at)
    {
        const auto home = pyramid.home(coarseness + 1, at);
        if (!home)
            return;
        const int giver = tiling.holding(coarseness + 1, *home)->rank;
        if (giver != layout.ranks().rank() || *home != at)
            wishes.push_back({giver, coarseness + 1, *home, layout.indexOn(coarseness + 1, at)});
    };
    if (layout.ranks().size() > 1 || std::ranges::max(pyramid.periodic))
        for (const Block<dim>& block : blocks)
            block.halved().grown(margin).forEachCell(add);
    return {layout, std::move(wishes)};
}

template struct Nesting<2>;
template struct Nesting<3>;

} // namespace meniscus
