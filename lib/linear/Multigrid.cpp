#include <meniscus/linear/Multigrid.hpp>

#include <numbers>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace meniscus
{
namespace
{

/// Once the sink is this share of the diagonal, sweeps alone do as well as coarser levels.
constexpr double enoughDominance = 0.3;

/// The weight of Jacobi sweep `k` of `count` that together best damp eigenvalues in [low, high].
float chebyshevWeight(int k, int count, double low, double high)
{
    const double node = std::cos(std::numbers::pi * (2 * k + 1) / (2 * count));
    return float(2 / (high + low + (high - low) * node));
}

/// Corrections that decay away from their source reach denormal numbers, which are slow.
class FlushDenormals
{
#if defined(__x86_64__)
public:
    FlushDenormals()
    {
        _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON);
    }
    ~FlushDenormals()
    {
        _mm_setcsr(saved_);
    }
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;

private:
    unsigned saved_ = _mm_getcsr();
#endif
};

template <class Runs>
void convert(const Runs& runs, const double* from, double factor, float* to)
{
    vectorised(
        [=, &runs]
        {
            for (const auto run : runs)
                for (Index i = 0; i < run.count; ++i)
                    to[run.onLevel + i] = float(factor * from[run.onMesh + i]);
        });
}

} // namespace

template <int dim>
Multigrid<dim>::Multigrid(const Mesh<dim>& mesh) : mesh_(mesh), packing_(mesh.cells())
{
    const Layout<dim> layout = mesh.layout().coarsened(0);
    const auto isFluid = [&](Index cell)
    {
        const Patch<dim>& patch =
            mesh.layout().patches()[&layout.patchOf(cell) - layout.patches().data()];
        return mesh.fraction()[mesh.layout().index(patch, layout.coordinates(cell))] > 0;
    };
    levels_.emplace_back(layout, isFluid, 1, layout.cells());
    cellRuns_ = runsOf(mesh.cells());
    for (int d = 0; d < dim; ++d)
        faceRuns_[d] = runsOf(mesh.faces(d));
    for (Span& span : packing_)
        span.first = levelIndex(span.first);
}

template <int dim>
Index Multigrid<dim>::levelIndex(Index cell) const
{
    const Layout<dim>& from = mesh_.layout();
    const Layout<dim>& to = levels_[0].layout;
    return to.index(to.patches()[&from.patchOf(cell) - from.patches().data()],
                    from.coordinates(cell));
}

template <int dim>
auto Multigrid<dim>::runsOf(const Spans& spans) const -> std::vector<Run>
{
    std::vector<Run> runs;
    for (const Span& span : spans)
        runs.push_back({span.first, levelIndex(span.first), span.count});
    return runs;
}

template <int dim>
void Multigrid<dim>::setUp(const StencilMatrix<dim>& matrix, int component, double scale)
{
    scale_ = scale;
    MultigridLevel<dim>& finest = levels_[0];
    convert(cellRuns_, matrix.sink.data(), 1 / scale, finest.sink.data());
    for (int d = 0; d < dim; ++d)
        convert(faceRuns_[d], matrix.face.data(d), 1 / scale, finest.face[d].data());

    // Links keep their cells from solve to solve: the boundary conditions fix them.
    const auto& links = matrix.links[component];
    for (std::size_t i = 0; i < links.size(); ++i)
    {
        const int side = links[i].side;
        if (i == linkPlaces_.size())
            linkPlaces_.push_back(
                levelIndex(links[i].cell) +
                (outwardSign(side) > 0 ? finest.layout.stride(directionOf(side)) : 0));
        Array<float>& target = side < 0 ? finest.sink : finest.face[directionOf(side)];
        target[linkPlaces_[i]] += float(links[i].coefficient / scale);
    }

    for (coarsest_ = 0;; ++coarsest_)
    {
        MultigridLevel<dim>& level = levels_[coarsest_];
        dominance_ = level.invertDiagonal();
        if (std::ranges::all_of(level.layout.cells(), [](int count) { return count == 1; }))
            dominance_ = 1;
        if (dominance_ >= enoughDominance)
            return;
        if (coarsest_ + 1 == levels_.size())
            levels_.push_back(level.coarser());
        levels_[coarsest_ + 1].takeOperator(level);
    }
}

template <int dim>
void Multigrid<dim>::apply(const double* residual, double* correction)
{
    [[maybe_unused]] const FlushDenormals flush;
    forEach(packing_, [residual, b = levels_[0].b.data()](Index c, Index packed)
            { b[c] = float(residual[packed]); });
    cycle(0);
    forEach(packing_, [correction, x = levels_[0].x.data(), factor = 1 / scale_](
                          Index c, Index packed) { correction[packed] = factor * x[c]; });
}

template <int dim>
void Multigrid<dim>::cycle(std::size_t depth)
{
    MultigridLevel<dim>& level = levels_[depth];
    if (depth == coarsest_)
        return solveCoarsest(level);

    // The modes that the next level cannot hold have eigenvalues from 1/dim to 2.
    static const float cautious = chebyshevWeight(0, 2, 1.0 / dim, 2);
    static const float bold = chebyshevWeight(1, 2, 1.0 / dim, 2);
    MultigridLevel<dim>& next = levels_[depth + 1];

    // Constant interpolation loses a little on every level. More sweeps make up for it on the
    // middle ones, where they cost little in either arithmetic or overhead.
    const bool isMiddle = level.cellWidth >= 4 && std::ranges::max(level.layout.cells()) >= 24;
    const int pairs = next.onlyMerges ? 0 : isMiddle ? 3 : 1;
    for (int pair = 0; pair < pairs; ++pair)
    {
        pair == 0 ? level.sweepFromZero(cautious) : level.sweep(cautious);
        level.sweep(bold);
    }
    if (pairs > 0)
        level.findResidual();
    next.restrictFrom(level);
    cycle(depth + 1);
    next.correct(level);
    for (int pair = 0; pair < pairs; ++pair)
    {
        level.sweep(bold);
        level.sweep(cautious);
    }
}

template <int dim>
void Multigrid<dim>::solveCoarsest(MultigridLevel<dim>& level) const
{
    const int sweeps = 1 + int(std::lround(6 * (1 - dominance_)));
    level.sweepFromZero(chebyshevWeight(0, sweeps, dominance_, 2 - dominance_));
    for (int k = 1; k < sweeps; ++k)
        level.sweep(chebyshevWeight(k, sweeps, dominance_, 2 - dominance_));
}

template class Multigrid<2>;
template class Multigrid<3>;

} // namespace meniscus
