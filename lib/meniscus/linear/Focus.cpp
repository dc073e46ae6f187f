#include <meniscus/linear/Focus.hpp>
#include <meniscus/patch/Selection.hpp>

#include <numeric>

namespace meniscus
{
namespace
{

/// In cells. It is that of `selectWhere`, and rows start with one.
constexpr Index piece = lanesOf<double>;
constexpr char rowMark = 1;
constexpr char unknownMark = 2;

double countOf(const Spans& spans)
{
    return std::transform_reduce(spans.begin(), spans.end(), 0.0, std::plus<>(),
                                 [](const Span& span) { return span.count; });
}

} // namespace

template <int dim>
Focus<dim>::Focus(const Mesh<dim>& mesh, const Spans& cells)
    : mesh_(mesh), cells_(cells), marks_(mesh.layout().storageSize() / piece + 1)
{
    for (const Patch<dim>& patch : mesh.layout().patches())
        for (int side = 0; side < 2 * dim; ++side)
            if (!patch.endsAt(side))
                mesh.layout().forEachOnSide(patch, side, 0,
                                            [this](Index cell) { append(seams_, cell); });
}

/// Marks the pieces within `reach` cells.
template <int dim>
void Focus<dim>::mark(const Spans& spans, int reach, char level)
{
    const int depth = dim == 3 ? reach : 0;
    const Index last = std::ssize(marks_) - 1;
    for (const Span& span : spans)
        for (int k = -depth; k <= depth; ++k)
            for (int j = -reach; j <= reach; ++j)
            {
                const Index first = span.first + j * mesh_.stride(1) + k * mesh_.stride(dim - 1);
                const Index end = std::min((first + span.count - 1 + reach) / piece, last);
                for (Index p = std::max<Index>((first - reach) / piece, 0); p <= end; ++p)
                    marks_[p] = std::max(marks_[p], level);
            }
}

template <int dim>
void Focus<dim>::collect(char level, Spans& spans) const
{
    spans.clear();
    for (const Span& span : cells_)
    {
        const Index end = span.first + span.count;
        for (Index p = span.first / piece; p * piece < end; ++p)
            if (marks_[p] >= level)
            {
                const Index first = std::max(p * piece, span.first);
                if (spans.empty() || spans.back().first + spans.back().count != first)
                    spans.push_back({first, 0, 0});
                spans.back().count += int(std::min((p + 1) * piece, end) - first);
            }
    }
}

template <int dim>
void Focus<dim>::takeAround(const Spans& hot)
{
    // In cells; whole pieces add more along the rows. A wider one costs more than it gains.
    constexpr int margin = 1;
    std::ranges::fill(marks_, 0);
    mark(hot, margin, unknownMark);
    collect(unknownMark, unknowns_);
    mark(unknowns_, 1, rowMark);
    mark(seams_, 0, rowMark);
    collect(rowMark, rows_);
}

template <int dim>
bool Focus<dim>::isSmall() const
{
    // Of all cells. Short rows cost twice as much for each.
    constexpr double largestShare = 0.35;
    return mesh_.ranks().sum(countOf(rows_) - largestShare * countOf(cells_)) < 0;
}

template class Focus<2>;
template class Focus<3>;

} // namespace meniscus
