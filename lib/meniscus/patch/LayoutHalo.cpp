// The part of Layout that fills halos.

#include <meniscus/patch/Levels.hpp>

#include <cstring>
#include <utility>

namespace meniscus
{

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

template void Layout<2>::fillWithLabels(double*, int) const;
template void Layout<3>::fillWithLabels(double*, int) const;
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
