#include <meniscus/patch/Levels.hpp>

#include <map>
#include <utility>

namespace meniscus
{
namespace
{

Index roundedUp(Index value, Index multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

} // namespace

Spans united(Spans spans)
{
    std::ranges::sort(spans, {}, &Span::first);
    Spans joined;
    for (const Span& span : spans)
        if (joined.empty() || span.first > joined.back().first + joined.back().count)
            joined.push_back(span);
        else
            joined.back().count =
                std::max(joined.back().count, int(span.first - joined.back().first) + span.count);
    return joined;
}

template <int dim>
Layout<dim>::Layout(const Communicator& ranks, const Coordinates<dim>& cells,
                    const std::array<bool, dim>& periodic, std::vector<Patch<dim>> patches,
                    int halo)
    : ranks_(ranks), cells_(cells), periodic_(periodic), patches_(std::move(patches)), halo_(halo)
{
    findStrides(0);
    for (Patch<dim>& patch : patches_)
    {
        patch.base = storageSize_ + haloOffset_;
        storageSize_ += patchSize_;
    }
    for (int d = 0; d < dim; ++d)
        linkPatches(d);
}

template <int dim>
void Layout<dim>::findStrides(int spare)
{
    // Every row of own cells starts on a cache line, in single precision too.
    constexpr Index alignment = 16;
    for (int d = 0; d < dim; ++d)
    {
        int widest = 1;
        for (const Patch<dim>& patch : patches_)
            widest = std::max(widest, patch.size[d]);
        strides_[d] = patchSize_;
        patchSize_ *=
            d == 0 ? roundedUp(widest + 2 * halo_ + spare, alignment) : widest + 2 * halo_;
    }
    lead_ = roundedUp(halo_, alignment) - halo_;
    storageSize_ = lead_;
    haloOffset_ = sumDirections<dim>([&](int d) { return halo_ * strides_[d]; });
}

template <int dim>
void Layout<dim>::linkPatches(int d)
{
    std::map<int, int> placeOfId;
    for (int p = 0; p < std::ssize(patches_); ++p)
        placeOfId[patches_[p].id] = p;

    Links& links = links_[d];
    std::map<int, std::vector<Link>> remote;
    for (int p = 0; p < std::ssize(patches_); ++p)
        for (const int side : {sideOf(d, false), sideOf(d, true)})
        {
            const auto [rank, id] = patches_[p].neighbours[side];
            if (rank == ranks_.rank())
                links.local.push_back({p, side, placeOfId.at(id)});
            else if (rank >= 0)
                remote[rank].push_back({p, side, id});
        }
    for (auto& [rank, list] : remote)
    {
        links.parcels.push_back({rank});
        std::ranges::sort(list, {},
                          [&](const Link& link)
                          { return std::pair(patches_[link.patch].id, link.side); });
        links.sent.push_back(list);
        std::ranges::sort(list, {},
                          [](const Link& link) { return std::pair(link.source, -link.side); });
        links.received.push_back(list);
    }
}

template <int dim>
void Layout<dim>::place(const Vector<dim>& origin, double spacing)
{
    origin_ = origin;
    spacing_ = spacing;
    for (Patch<dim>& patch : patches_)
    {
        patch.origin = origin;
        patch.spacing = spacing * (1 << patch.coarseness);
    }
}

template <int dim>
Layout<dim> Layout<dim>::coarsened(int halvings) const
{
    const int factor = 1 << halvings;
    Coordinates<dim> cells = cells_;
    std::vector<Patch<dim>> patches = patches_;
    for (int d = 0; d < dim; ++d)
    {
        cells[d] = (cells[d] + factor - 1) / factor;
        for (Patch<dim>& patch : patches)
        {
            patch.first[d] /= factor;
            patch.size[d] = (patch.size[d] + factor - 1) / factor;
        }
    }
    Layout coarse(ranks_, cells, periodic_, std::move(patches), 1);
    coarse.place(origin_, factor * spacing_);
    return coarse;
}

template <int dim>
Layout<dim> Layout<dim>::merged(int halvings) const
{
    Patch<dim> whole{.size = cells_};
    for (int& count : whole.size)
        count = ((count - 1) >> halvings) + 1;
    for (int side = 0; side < 2 * dim; ++side)
        whole.neighbours[side].rank = periodic_[directionOf(side)] ? 0 : -1;
    Layout all(Communicator::self(), whole.size, periodic_, {whole}, 1);
    all.place(origin_, spacing_ * (1 << halvings));
    return all;
}

template <int dim>
Coordinates<dim> Layout<dim>::coordinates(Index cell) const
{
    const Patch<dim>& patch = patchOf(cell);
    Coordinates<dim> result = patch.first;
    Index rest = cell + haloOffset_ - patch.base;
    for (int d = dim - 1; d > 0; --d)
    {
        // Dividing 32 bits is several times as fast.
        const Index rows = storageSize_ <= std::numeric_limits<int>::max()
                               ? int(rest) / int(strides_[d])
                               : rest / strides_[d];
        result[d] += int(rows) - halo_;
        rest -= rows * strides_[d];
    }
    result[0] += int(rest) - halo_;
    return result;
}

template <int dim>
int Layout<dim>::depthInHalo(Index cell) const
{
    return hasLevels() ? halo_ + 1 - closeness_[cell] : patchOf(cell).distanceTo(coordinates(cell));
}

template <int dim>
std::optional<Index> Layout<dim>::ownIndex(const Coordinates<dim>& cell) const
{
    const std::optional<Index> over = ownCellOver(cell);
    return over && coarsenessOf(*over) == 0 ? over : std::nullopt;
}

template <int dim>
std::optional<Index> Layout<dim>::ownCellOver(const Coordinates<dim>& cell) const
{
    for (const Patch<dim>& patch : patches_)
        if (const Coordinates<dim> at = coarser(cell, patch.coarseness);
            patch.distanceTo(at) == 0 && (!hasLevels() || depthInHalo(index(patch, at)) == 0))
            return index(patch, at);
    return std::nullopt;
}

template <int dim>
std::vector<Patch<dim>> Layout<dim>::ownBlocks() const
{
    if (!hasLevels())
        return patches_;
    std::vector<Patch<dim>> blocks;
    const auto isOwn = [this](const auto& node)
    { return node.isLeaf && node.rank == ranks_.rank(); };
    for (const Patch<dim>& patch : patches_)
        for (const Block<dim>& strip : levels_->tiling.strips(patch.coarseness, isOwn))
            blocks.push_back({.first = finer(strip.first, patch.coarseness),
                              .size = finer(strip.size, patch.coarseness),
                              .spacing = spacing_,
                              .origin = origin_});
    return blocks;
}

template <int dim>
void Layout<dim>::fill(double* data, double value) const
{
    if (!hasLevels())
        std::fill_n(data, storageSize_, value);
    else
        for (const Span& row : levels_->held)
            std::fill_n(data + row.first, row.count, value);
}

template <int dim>
void Layout<dim>::forEachWithHalo(const std::function<void(Index)>& visit) const
{
    if (hasLevels())
        return visitEach(levels_->held, visit);
    for (const Patch<dim>& patch : patches_)
    {
        Coordinates<dim> size = patch.size;
        for (int& count : size)
            count += 2 * halo_;
        forEachRow(patch.base - haloOffset_, size,
                   [&](Index first, int count)
                   {
                       for (Index cell = first; cell < first + count; ++cell)
                           visit(cell);
                   });
    }
}

template <int dim>
bool Layout<dim>::isInDomain(const Coordinates<dim>& cell, int coarseness) const
{
    for (int d = 0; d < dim; ++d)
        if (!periodic_[d] && (cell[d] < 0 || cell[d] > (cells_[d] - 1) >> coarseness))
            return false;
    return true;
}

template <int dim>
Coordinates<dim> Layout<dim>::wrapped(Coordinates<dim> cell, int coarseness) const
{
    for (int d = 0; d < dim; ++d)
        if (const int count = cells_[d] >> coarseness; periodic_[d])
            cell[d] = (cell[d] % count + count) % count;
    return cell;
}

template <int dim>
Spans Layout<dim>::spansWhere(const std::function<bool(Index)>& keep, int faceDirection,
                              const std::function<bool(Index)>& breaks) const
{
    Spans spans;
    Index packed = 0;
    const auto addRow = [&](Index first, int count)
    {
        bool running = false;
        for (Index cell = first; cell < first + count; ++cell)
        {
            const bool kept = keep(cell);
            if (kept && (!running || (breaks && breaks(cell))))
                spans.push_back({cell, packed, 0});
            if (kept)
            {
                ++spans.back().count;
                ++packed;
            }
            running = kept;
        }
    };
    if (hasLevels())
    {
        Spans rows = levels_->own;
        for (std::size_t r = 0; faceDirection >= 0 && r < levels_->own.size(); ++r)
            rows.push_back({rows[r].first + strides_[faceDirection], 0, rows[r].count});
        for (const Span& row : united(std::move(rows)))
            addRow(row.first, row.count);
        return spans;
    }
    for (const Patch<dim>& patch : patches_)
    {
        Coordinates<dim> size = patch.size;
        if (faceDirection >= 0)
            ++size[faceDirection];
        forEachRow(patch.base, size, addRow);
    }
    return spans;
}

template class Layout<2>;
template class Layout<3>;

} // namespace meniscus
