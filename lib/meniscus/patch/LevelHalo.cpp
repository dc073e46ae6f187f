#include <meniscus/patch/LevelHalo.hpp>

#include <cassert>

namespace meniscus
{

template <int dim>
LevelHalo<dim>::LevelHalo(const Layout<dim>& layout, const Tiling<dim>& tiling, const Spans& ghosts,
                          bool crossesLevels)
    : strides_(layout.strides())
{
    enum Kind
    {
        ofLeaf,
        ofChildren
    };
    constexpr char wished = 1;
    constexpr char splits = 2;
    Array<char> marks(layout.storageSize());
    const auto isNew = [&](Index cell, char mark)
    { return (std::exchange(marks[cell], char(marks[cell] | mark)) & mark) == 0; };

    std::vector<Wish<dim>> wishes;
    // False if the cell lies in a coarser leaf.
    const auto wish = [&](int coarseness, const Coordinates<dim>& at)
    {
        const Index cell = layout.indexOn(coarseness, at);
        const auto home = tiling.pyramid().home(coarseness, at);
        if (!home || (marks[cell] & wished) != 0)
            return true;
        const auto* node = tiling.holding(coarseness, *home);
        if (node != nullptr && isNew(cell, wished) && (node->isLeaf || crossesLevels))
        {
            const auto* giver = node->isLeaf ? node : tiling.holding(coarseness - 1, finer(*home));
            assert(giver->isLeaf && "levels are nested");
            wishes.push_back(
                {giver->rank, coarseness, *home, cell, 1, node->isLeaf ? ofLeaf : ofChildren});
        }
        return node != nullptr;
    };
    for (const Span& span : ghosts)
    {
        const int coarseness = layout.patchOf(span.first).coarseness;
        Coordinates<dim> at = layout.coordinates(span.first);
        for (int i = 0; i < span.count; ++i, ++at[0])
            if (!wish(coarseness, at) && crossesLevels &&
                isNew(layout.indexOn(coarseness + 1, coarser(at)), splits))
                families_.emplace_back(layout, tiling.pyramid(), coarseness + 1, coarser(at))
                    .stencil(coarser(at))
                    .forEachCell([&](const Coordinates<dim>& near) { wish(coarseness + 1, near); });
    }

    copies_ = {
        layout.ranks(), std::move(wishes),
        [&](const Wish<dim>& asked)
        {
            const Index first = layout.indexOn(asked.coarseness, asked.first);
            for (Index i = 0; asked.kind == ofChildren && i < asked.count; ++i)
                covered_.push_back(
                    {first + i, layout.indexOn(asked.coarseness - 1, finer(asked.first)) + 2 * i});
            return first;
        }};
    std::ranges::sort(covered_, {}, &Covered::cell);
    covered_.erase(std::unique(covered_.begin(), covered_.end()), covered_.end());
}

template <int dim>
template <class T>
[[gnu::flatten]] void LevelHalo<dim>::fill(T* values, bool isSmooth) const
{
    const std::array<Index, dim> strides = strides_;
    const auto offsets = childOffsets(strides);
    for (const auto [cell, firstChild] : covered_)
    {
        // In pairs, so that the mean of a constant is exact.
        const auto sumOfFour = [&](const T* first)
        { return (first[0] + first[1]) + (first[strides[1]] + first[strides[1] + 1]); };
        const T* first = values + firstChild;
        values[cell] = (sumOfFour(first) + (dim > 2 ? sumOfFour(first + strides[dim - 1]) : 0)) /
                       childCount<dim>;
    }
    copies_.run(values, values);
    for (const Family<dim>& family : families_)
    {
        std::array<T, childCount<dim>> children{};
        if (isSmooth)
            children = family.children(values, strides);
        else
            children.fill(values[family.parent]);
#pragma GCC unroll 8
        for (int n = 0; n < childCount<dim>; ++n)
            values[family.firstChild + offsets[n]] = children[n];
    }
}

template class LevelHalo<2>;
template class LevelHalo<3>;
template void LevelHalo<2>::fill(double*, bool) const;
template void LevelHalo<3>::fill(double*, bool) const;
template void LevelHalo<2>::fill(float*, bool) const;
template void LevelHalo<3>::fill(float*, bool) const;

} // namespace meniscus
