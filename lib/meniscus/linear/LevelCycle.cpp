#include <meniscus/linear/JacobiKernels.hpp>
#include <meniscus/linear/LevelCycle.hpp>

namespace meniscus
{
namespace
{

/// Constant interpolation loses a little on every level, which more sweeps make up for. The two
/// finest leave that to the Krylov method.
int pairsOn(int coarseness)
{
    return coarseness < 2 ? 1 : 2;
}

/// Sets each coarse place of the runs to `factor` times the sum at `offsets` from its fine one.
template <class Runs, std::size_t terms>
void sumAlong(const Runs& runs, const float* from, const std::array<Index, terms>& offsets,
              float factor, float* to)
{
    vectorised(
        [=, &runs]
        {
            for (const auto run : runs)
                inBlocks<float>(0, run.count,
                                [&](Index i, Index /*lane*/)
                                {
                                    float sum = 0;
#pragma GCC unroll 8
                                    for (const Index offset : offsets)
                                        sum += from[run.fine + offset + 2 * i];
                                    to[run.coarse + i] = factor * sum;
                                });
        });
}

} // namespace

template <int dim>
LevelCycle<dim>::LevelCycle(MultigridLevel<dim>& top)
    : top_(top), layout_(top.layout), levels_(layout_.levels()), source_(layout_.storageSize()),
      spare_(layout_.storageSize()), residual_(layout_.storageSize())
{
    const auto isFinest = [this](const Span& row) { return layout_.coarsenessOf(row.first) == 0; };
    coarseLeaves_ = {std::ranges::partition_point(levels_.own, isFinest), levels_.own.end()};
}

template <int dim>
void LevelCycle<dim>::gather(const float* from, MultigridLevel<dim>& base, Array<float>& to,
                             int d) const
{
    std::ranges::fill(to, 0);
    const Patch<dim>& whole = base.layout.patches()[0];
    for (const Span& row : levels_.nestings.back().cells)
    {
        const Coordinates<dim> at = layout_.coordinates(row.first);
        float* first = &to[base.layout.index(whole, at)];
        // A face that two ranks share is taken from the upper one.
        const bool endsRow = d == 0 && at[0] + row.count == whole.size[0];
        std::copy_n(from + row.first, row.count + int(endsRow), first);
        if (d > 0 && at[d] + 1 == whole.size[d])
            std::copy_n(from + row.first + layout_.stride(d), row.count,
                        first + base.layout.stride(d));
    }
    layout_.ranks().sumEach(to);
}

template <int dim>
void LevelCycle<dim>::takeOperator(MultigridLevel<dim>& base)
{
    // Of a sum of faces' coefficients, since the distance doubles.
    constexpr float half = 0.5;
    float* sink = top_.sink.data();
    for (std::size_t k = 0; k + 1 < levels_.nestings.size(); ++k)
    {
        const Nesting<dim>& level = levels_.nestings[k];
        sumAlong(level.runs[0], sink, childOffsets(layout_.strides()), 1, sink);
        level.toParents[0].run(sink, sink);
        for (int d = 0; d < dim; ++d)
        {
            float* face = top_.face[d].data();
            sumAlong(level.runs[d + 1], face, faceOffsets(layout_.strides(), d), half, face);
            level.toParents[d + 1].run(face, face);
        }
        forEach<float>(levels_.nestings[k + 1].cells, inverterOf(top_));
    }
    gather(sink, base, base.sink, -1);
    for (int d = 0; d < dim; ++d)
        gather(top_.face[d].data(), base, base.face[d], d);
}

template <int dim>
void LevelCycle<dim>::sweep(const Nesting<dim>& level, const float* b, const float* from, float* to,
                            float weight) const
{
    forEach<float>(level.cells, [=, pull = pullOf(top_.face, layout_),
                                 inverse = top_.inverseDiagonal.data()](Index c)
                   { to[c] = from[c] + weight * (inverse[c] * pull(b[c], from, c) - from[c]); });
    level.neighbours.run(to, to);
}

template <int dim>
void LevelCycle<dim>::descend(MultigridLevel<dim>& base, const Weights& weights)
{
    float* x = top_.x.data();
    float* spare = spare_.data();
    float* source = source_.data();
    forEach<float>(coarseLeaves_, [source, b = top_.b.data()](Index c) { source[c] = b[c]; });
    for (int k = 0; k < std::ssize(levels_.edges); ++k)
    {
        const Nesting<dim>& level = levels_.nestings[k];
        const float* b = rightSideOn(k);
        for (const auto& [cell, parent] : level.rim)
            x[cell] = spare[cell] = 0;
        forEach<float>(level.cells, [=, weight = weights.cautious,
                                     inverse = top_.inverseDiagonal.data()](Index c)
                       { spare[c] = weight * inverse[c] * b[c]; });
        level.neighbours.run(spare, spare);
        for (int pair = 0; pair < pairsOn(k); ++pair)
        {
            if (pair > 0)
                sweep(level, b, x, spare, weights.cautious);
            sweep(level, b, spare, x, weights.bold);
        }

        forEach<float>(level.cells,
                       [=, sink = top_.sink.data(), faces = facesIn(top_.face),
                        strides = layout_.strides(), residual = residual_.data()](Index c)
                       { residual[c] = b[c] - stencilProduct(sink[c], faces, strides, x, c); });
        sumAlong(level.runs[0], residual_.data(), childOffsets(layout_.strides()), 1, source);
        level.toParents[0].run(source, source);
        levels_.edges[k].sum([x, faces = facesIn(top_.face)](const EdgeFace& at)
                             { return faces(at.d, at.face) * x[at.cell]; },
                             [source](const EdgeFace& at, double sum)
                             { source[at.cell] += float(sum); });
    }
    gather(source, base, base.b, -1);
}

template <int dim>
void LevelCycle<dim>::ascend(const MultigridLevel<dim>& base, const Weights& weights)
{
    float* x = top_.x.data();
    float* spare = spare_.data();
    for (const Span& row : levels_.nestings.back().cells)
        std::copy_n(
            &base.x[base.layout.index(base.layout.patches()[0], layout_.coordinates(row.first))],
            row.count, x + row.first);
    for (int k = int(levels_.edges.size()) - 1; k >= 0; --k)
    {
        const Nesting<dim>& level = levels_.nestings[k];
        level.toChildren.run(x, x);
        vectorised(
            [x, &runs = level.runs[0], rows = childRows(layout_)]
            {
                for (const auto run : runs)
                    addToChildren(x + run.coarse, run.count, rows, x + run.fine);
            });
        for (const Index cell : level.overhang)
            x[cell] = 0;
        for (const auto& [cell, parent] : level.rim)
            x[cell] = spare[cell] = x[parent];
        level.neighbours.run(x, x);
        for (int pair = 0; pair < pairsOn(k); ++pair)
        {
            sweep(level, rightSideOn(k), x, spare, weights.bold);
            sweep(level, rightSideOn(k), spare, x, weights.cautious);
        }
    }
}

template class LevelCycle<2>;
template class LevelCycle<3>;

} // namespace meniscus
