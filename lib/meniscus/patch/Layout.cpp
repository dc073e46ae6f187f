#include <meniscus/patch/Levels.hpp>

#include <cstring>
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

template <int dim>
template <class T>
void Layout<dim>::exchangeAlong(int d, T* data, int depth) const
{
    if (hasLevels() && d == 0)
        levels_->haloOf(depth).fill(data);
    // Layer by layer, so that a periodic patch narrower than the halo wraps round more than once.
    for (int layer = 1; layer <= depth; ++layer)
        for (const Link& link : links_[d].local)
        {
            const Patch<dim>& patch = patches_[link.patch];
            const Patch<dim>& source = patches_[link.source];
            const int sign = outwardSign(link.side);
            const Index shift = source.base - patch.base +
                                (sign > 0 ? -patch.size[d] : source.size[d]) * strides_[d];
            const Index out = strides_[d] * sign * layer;
            forEachOnSide(patch, link.side, depth,
                          [=](Index cell) { data[cell + out] = data[cell + out + shift]; });
        }
    if (!links_[d].parcels.empty())
        exchangeWithOtherRanks(d, data, depth);
}

template <int dim>
template <class T>
void Layout<dim>::exchangeWithOtherRanks(int d, T* data, int depth) const
{
    // Visits the rows of the layers that lie `outside` the patches, or just inside them.
    const auto forEachRowOf = [&](const std::vector<Link>& list, bool outside, auto visit)
    {
        for (const Link& link : list)
        {
            const Patch<dim>& patch = patches_[link.patch];
            Coordinates<dim> size = patch.size;
            const int first = outwardSign(link.side) > 0 ? size[d] - (outside ? 0 : depth)
                              : outside                  ? -depth
                                                         : 0;
            Index corner = patch.base + first * strides_[d];
            size[d] = depth;
            for (int earlier = 0; earlier < d; ++earlier)
            {
                corner -= depth * strides_[earlier];
                size[earlier] += 2 * depth;
            }
            forEachRow(corner, size, visit);
        }
    };
    // Most rows across the first axis hold one value, which is not worth a call.
    const auto copy = [](void* to, const void* from, int count)
    { count == 1 ? std::memcpy(to, from, sizeof(T)) : std::memcpy(to, from, count * sizeof(T)); };

    const Links& links = links_[d];
    for (std::size_t i = 0; i < links.parcels.size(); ++i)
    {
        std::size_t length = 0;
        forEachRowOf(links.sent[i], false, [&](Index, int count) { length += count * sizeof(T); });
        links.parcels[i].outgoing.resize(length);
        std::byte* next = links.parcels[i].outgoing.data();
        forEachRowOf(links.sent[i], false,
                     [&](Index first, int count)
                     { copy(std::exchange(next, next + count * sizeof(T)), data + first, count); });
    }
    ranks_.swap(links.parcels);
    for (std::size_t i = 0; i < links.parcels.size(); ++i)
    {
        const std::byte* next = links.parcels[i].incoming.data();
        forEachRowOf(links.received[i], true,
                     [&](Index first, int count)
                     { copy(data + first, std::exchange(next, next + count * sizeof(T)), count); });
    }
}

template <int dim>
template <class T>
void Layout<dim>::reflect(int side, T* data, T factor, int depth, Layers layers) const
{
    for (const Patch<dim>& patch : patches_)
        if (patch.endsAt(side))
            reflectOn(patch, side, data, T(reflectionAt(patch.base, factor)), depth, layers);
}

template <int dim>
template <class T>
void Layout<dim>::reflectOn(const Patch<dim>& patch, int side, T* data, T factor, int depth,
                            Layers layers) const
{
    const Index step = outwardSign(side) * strides_[directionOf(side)];
    const auto copy = [=](Index cell, int layer)
    { data[cell + layer * step] = factor * data[cell + step - layer * step]; };
    if (patch.coarseness > 0)
        layers.last = std::min(layers.last, Levels<dim>::shallowHalo);
    // The inner loop goes along the rows.
    if (directionOf(side) == 0 && layers.last - layers.first >= 2)
        forEachOnSide(patch, side, depth,
                      [=, count = layers.last - layers.first + 1](Index cell)
                      {
                          const int lowest = step > 0 ? layers.first : -layers.last;
                          T* to = data + cell + lowest;
                          const T* from = data + cell + step - lowest;
                          MENISCUS_INDEPENDENT
                          for (Index i = 0; i < count; ++i)
                              to[i] = factor * from[-i];
                      });
    else
        for (int layer = layers.first; layer <= layers.last; ++layer)
            forEachOnSide(patch, side, depth, [=](Index cell) { copy(cell, layer); });
}

template <int dim>
template <class T>
void Layout<dim>::fillReflected(T* data, int depth,
                                const std::array<T, std::size_t{2} * dim>& factors) const
{
    for (int d = 0; d < dim; ++d)
    {
        exchangeAlong(d, data, depth);
        forEachSideAlong(d, depth,
                         [&](int side, Layers layers)
                         {
                             for (const Patch<dim>& patch : patches_)
                                 if (patch.endsAt(side))
                                     reflectOn(patch, side, data, factors[side], depth, layers);
                         });
    }
}

template <int dim>
template <class T>
void Layout<dim>::mirrorSides(T* data, int depth) const
{
    for (int d = 0; d < dim; ++d)
        forEachSideAlong(
            d, depth, [&](int side, Layers layers) { reflect(side, data, T(1), depth, layers); });
}

template <int dim>
template <class T>
void Layout<dim>::fillWithinLevels(T* data, int depth) const
{
    if (!hasLevels())
        return fillMirrored(data, depth);
    levels_->withinLevels.fill(data);
    mirrorSides(data, depth);
}

template <int dim>
void Layout<dim>::fillWithLabels(double* data, int depth) const
{
    if (!hasLevels())
        return fillMirrored(data, depth);
    levels_->haloOf(depth).fill(data, false);
    mirrorSides(data, depth);
}

template <int dim>
template <class T>
void Layout<dim>::fillMirrored(T* data, int depth) const
{
    std::array<T, std::size_t{2} * dim> ones{};
    ones.fill(1);
    fillReflected(data, depth, ones);
}

template class Layout<2>;
template class Layout<3>;
template void Layout<2>::exchangeAlong(int, double*, int) const;
template void Layout<3>::exchangeAlong(int, double*, int) const;
template void Layout<2>::exchangeAlong(int, float*, int) const;
template void Layout<3>::exchangeAlong(int, float*, int) const;
template void Layout<2>::fillMirrored(double*, int) const;
template void Layout<3>::fillMirrored(double*, int) const;
template void Layout<2>::fillMirrored(float*, int) const;
template void Layout<2>::fillWithinLevels(double*, int) const;
template void Layout<3>::fillWithinLevels(double*, int) const;
template void Layout<2>::fillWithinLevels(float*, int) const;
template void Layout<2>::fillReflected(float*, int, const std::array<float, 4>&) const;
template void Layout<3>::fillReflected(float*, int, const std::array<float, 6>&) const;
template void Layout<2>::reflect(int, double*, double, int, Layers) const;
template void Layout<3>::reflect(int, double*, double, int, Layers) const;
template void Layout<2>::reflect(int, float*, float, int, Layers) const;
template void Layout<3>::reflect(int, float*, float, int, Layers) const;

} // namespace meniscus
