#include <meniscus/patch/Levels.hpp>

namespace meniscus
{
namespace
{

/// Rows start on a cache line, in single precision too.
constexpr int alignment = 16;

/// The box round a rank's nodes of one level, and round the parents of its finer ones.
template <int dim>
std::optional<Patch<dim>> windowOn(const Tiling<dim>& tiling, int coarseness, int rank, int halo)
{
    const Pyramid<dim>& pyramid = tiling.pyramid();
    Coordinates<dim> low = pyramid.cells;
    Coordinates<dim> high{};
    for (const auto& node : tiling.nodes())
        if (const int gap = coarseness - node.tile.coarseness;
            node.rank == rank && (gap == 0 || gap == 1))
        {
            const Block<dim> block = pyramid.blockOf(gap == 0 ? node.tile : node.tile.parent());
            for (int d = 0; d < dim; ++d)
            {
                low[d] = std::min(low[d], block.first[d]);
                high[d] = std::max(high[d], block.first[d] + block.size[d]);
            }
        }
    if (high[0] == 0)
        return std::nullopt;

    Patch<dim> patch{.id = coarseness, .first = low, .coarseness = coarseness};
    patch.first[0] -= low[0] % alignment;
    for (int d = 0; d < dim; ++d)
    {
        const int count = pyramid.cellsAlong(d, coarseness);
        const bool reachesEnd = high[d] + halo > count;
        patch.size[d] = (reachesEnd ? count : high[d]) - patch.first[d];
        patch.neighbours[sideOf(d, false)].rank =
            patch.first[d] == 0 && !pyramid.periodic[d] ? -1 : rank;
        patch.neighbours[sideOf(d, true)].rank = reachesEnd && !pyramid.periodic[d] ? -1 : rank;
    }
    return patch;
}

} // namespace

template <int dim>
Layout<dim>::Layout(const Communicator& ranks, Tiling<dim> tiling, int halo)
    : ranks_(ranks), cells_(tiling.pyramid().cells), periodic_(tiling.pyramid().periodic),
      halo_(halo), patchOfLevel_(tiling.pyramid().coarsest + 1, -1)
{
    for (int coarseness = 0; coarseness < std::ssize(patchOfLevel_); ++coarseness)
        if (const auto patch = windowOn(tiling, coarseness, ranks.rank(), halo))
        {
            patchOfLevel_[coarseness] = int(patches_.size());
            patches_.push_back(*patch);
        }
    // A place to spare, so that the halos of two rows never join into one.
    findStrides(1);
    for (Patch<dim>& patch : patches_)
    {
        patch.base = storageSize_ + haloOffset_;
        storageSize_ += (patch.size[dim - 1] + 2 * halo) * strides_[dim - 1];
    }
    levels_ = std::make_shared<const Levels<dim>>(*this, std::move(tiling));
    closeness_ = levels_->closeness.data();
}

template <int dim>
Levels<dim>::Levels(const Layout<dim>& layout, Tiling<dim> all)
    : tiling(std::move(all)), closeness(layout.storageSize())
{
    const int coarsest = tiling.pyramid().coarsest;
    for (int coarseness = 0; coarseness <= coarsest; ++coarseness)
    {
        const int depth = coarseness == 0 ? layout.halo() : shallowHalo;
        auto strips = tiling.strips(coarseness, [&](const auto& node)
                                    { return node.isLeaf && node.rank == layout.ranks().rank(); });
        std::ranges::copy(rowsOf(layout, coarseness, strips), std::back_inserter(own));
        for (Block<dim>& strip : strips)
        {
            markCloseness(layout, coarseness, strip, depth);
            strip = strip.grown(depth);
        }
        std::ranges::copy(rowsOf(layout, coarseness, strips), std::back_inserter(held));
        nestings.emplace_back(layout, tiling, coarseness);
        if (coarseness < coarsest)
            edges.emplace_back(layout, tiling, coarseness);
    }
    const Spans near = ghostsWithin(shallowHalo, layout.halo());
    shallow = {layout, tiling, near, true};
    withinLevels = {layout, tiling, near, false};
    if (layout.halo() > shallowHalo)
        deep = {layout, tiling, ghostsWithin(layout.halo(), layout.halo()), true};
}

template <int dim>
void Levels<dim>::markCloseness(const Layout<dim>& layout, int coarseness, const Block<dim>& strip,
                                int depth)
{
    const auto outside = [&](int d, int i) {
        return std::max({0, strip.first[d] - i, i + 1 - strip.first[d] - strip.size[d]});
    };
    const Block<dim> reach = strip.grown(depth);
    reach.forEachRow(
        [&](const Coordinates<dim>& at)
        {
            const int across = std::max(outside(1, at[1]), outside(dim - 1, at[dim - 1]));
            std::uint8_t* row = &closeness[layout.indexOn(coarseness, at)];
            for (int i = 0; i < reach.size[0]; ++i)
                row[i] = std::max<std::uint8_t>(
                    row[i], layout.halo() + 1 - std::max(across, outside(0, at[0] + i)));
        });
}

template <int dim>
Spans Levels<dim>::ghostsWithin(int depth, int halo) const
{
    Spans ghosts;
    for (const Span& row : held)
    {
        bool isRunning = false;
        for (Index cell = row.first; cell < row.first + row.count; ++cell)
        {
            const bool isGhost = closeness[cell] <= halo && closeness[cell] > halo - depth;
            if (isGhost && !isRunning)
                ghosts.push_back({cell});
            if (isGhost)
                ++ghosts.back().count;
            isRunning = isGhost;
        }
    }
    return ghosts;
}

template Layout<2>::Layout(const Communicator&, Tiling<2>, int);
template Layout<3>::Layout(const Communicator&, Tiling<3>, int);
template struct Levels<2>;
template struct Levels<3>;

} // namespace meniscus
