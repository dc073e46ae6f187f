#include <meniscus/patch/Wavefront.hpp>

namespace meniscus
{
namespace
{

/// The arrays of a smaller grid stay in the cache anyway.
constexpr Index fewestCells = 100'000;

void append(Spans& spans, const Span& whole, int from, int to)
{
    if (from < to)
        spans.push_back({whole.first + from, whole.packed + from, to - from});
}

} // namespace

template <int dim>
Wavefront::Wavefront(const Layout<dim>& layout, const Spans& cells, int mostPasses, int reach)
    : rims_(mostPasses)
{
    if (layout.storageSize() < fewestCells || layout.hasLevels())
    {
        rims_.assign(mostPasses, cells);
        bands_.emplace_back(mostPasses)[0] = cells;
        return;
    }

    // Cells lie in order of their last coordinate, so a band is a range of indices.
    const Index layer = layout.stride(dim - 1);
    const Index bandLength = std::max(layer, cellsInBand);
    bands_.resize((layout.storageSize() + layer * mostPasses * reach) / bandLength + 1,
                  std::vector<Spans>(mostPasses));
    for (const Span& span : cells)
    {
        const Patch<dim>& patch = layout.patchOf(span.first);
        const Coordinates<dim> at = layout.coordinates(span.first);
        const int column = at[0] - patch.first[0];
        const Index layerStart = patch.base + (at[dim - 1] - patch.first[dim - 1]) * layer;
        int depth = std::numeric_limits<int>::max();
        for (int d = 1; d < dim; ++d)
            depth = std::min(
                {depth, at[d] - patch.first[d], patch.first[d] + patch.size[d] - 1 - at[d]});
        for (int k = 0; k < mostPasses; ++k)
        {
            const int inset = k * reach;
            const int from = depth < inset ? span.count : std::clamp(inset - column, 0, span.count);
            const int to = std::clamp(patch.size[0] - inset - column, from, span.count);
            append(rims_[k], span, 0, from);
            append(bands_[(layerStart + inset * layer) / bandLength][k], span, from, to);
            append(rims_[k], span, to, span.count);
        }
    }
}

template Wavefront::Wavefront(const Layout<2>&, const Spans&, int, int);
template Wavefront::Wavefront(const Layout<3>&, const Spans&, int, int);

} // namespace meniscus
