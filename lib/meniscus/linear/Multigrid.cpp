#include <meniscus/linear/FlushDenormals.hpp>
#include <meniscus/linear/Multigrid.hpp>

#include <numbers>

namespace meniscus
{
namespace
{

/// From this dominance on, sweeps alone do as well as coarser levels, and so many of them for each
/// unit that it lacks. Within a Krylov method they may leave more.
struct Sweeping
{
    double enoughDominance;
    double sweepsPerLack;
};
constexpr Sweeping forCycles{0.3, 6};
constexpr Sweeping forKrylov{0.15, 3.5};

/// Up to this size, it is faster for every rank to hold a level than for PETSc to share it out.
constexpr double mostCellsForEveryRank = 16384;

/// The weight of Jacobi sweep `k` of `count` that together best damp eigenvalues in [low, high].
float chebyshevWeight(int k, int count, double low, double high)
{
    const double node = std::cos(std::numbers::pi * (2 * k + 1) / (2 * count));
    return float(2 / (high + low + (high - low) * node));
}

void convert(const Spans& places, OffsetArray from, double factor, float* to)
{
    forEach<float>(places, [=](Index place) { to[place] = float(factor * from(place)); });
}

/// The modes that the next level cannot hold have eigenvalues from 1/dim to 2. A Krylov method
/// takes care of the lowest of them, so its sweeps do better to damp the others more.
template <int dim>
float smoothingWeight(bool isBold, bool isInKrylov)
{
    const double lowest = (isInKrylov ? 1.4 : 1) / dim;
    const double node = (isBold ? -1 : 1) / std::numbers::sqrt2;
    return float(2 / (2 + lowest + (2 - lowest) * node));
}

} // namespace

template <int dim>
Multigrid<dim>::Multigrid(const Mesh<dim>& mesh) : mesh_(mesh)
{
    addLevel({mesh.layout(), [&](Index cell) { return mesh.fraction()[cell] > 0; }, 1,
              mesh.layout().cells()});
}

template <int dim>
void Multigrid<dim>::addLevel(MultigridLevel<dim> level)
{
    MultigridLevel<dim>& added = levels_.emplace_back(std::move(level));
    added.keepsArrays = added.layout.ranks().size() > 1 &&
                        added.cellCount() > mostCellsForEveryRank && !added.patchesHalve();
}

template <int dim>
void Multigrid<dim>::copyOperator(const StencilMatrix<dim>& matrix, int component,
                                  const std::array<double, std::size_t{2} * dim>& reflections)
{
    MultigridLevel<dim>& finest = levels_[0];
    convert(mesh_.cells(), matrix.sinkOf(component).bind(), 1 / scale_, finest.sink.data());
    for (int d = 0; d < dim; ++d)
        convert(mesh_.faces(d), matrix.face.bind(d), 1 / scale_, finest.face[d].data());
    for (int side = 0; side < 2 * dim; ++side)
        for (const auto& at : mesh_.boundaryFaces(side))
            finest.face[directionOf(side)][at.face] *= float(1 - reflections[side]);
    for (const auto& link : matrix.links[component])
        finest.sink[link.cell] += float(link.coefficient / scale_);
}

template <int dim>
void Multigrid<dim>::setUp(const StencilMatrix<dim>& matrix, int component,
                           const std::array<double, std::size_t{2} * dim>& reflections,
                           double scale)
{
    scale_ = scale;
    decltype(lastUniform_) uniform;
    if (matrix.isUniform())
        uniform = {matrix.sink.bind().level / scale, matrix.face.bind().level / scale, reflections};
    if (std::exchange(lastUniform_, uniform) == uniform && uniform)
        return;
    levels_[0].setUniform(uniform);
    if (!uniform)
        copyOperator(matrix, component, reflections);

    const bool hasSink = matrix.sinkOf(component).level() != 0;
    for (coarsest_ = 0;; ++coarsest_)
    {
        MultigridLevel<dim>& level = levels_[coarsest_];
        level.invertDiagonal();
        dominance_ = hasSink ? level.dominance() : 0;
        if (level.cellCount() == 1)
            dominance_ = 1;
        if (dominance_ >= (uniform ? forCycles : forKrylov).enoughDominance)
            return;
        if (isAlgebraic(coarsest_))
        {
            if (!algebraic_)
                algebraic_ = std::make_unique<AlgebraicLevels<dim>>(level);
            return algebraic_->refresh();
        }
        if (coarsest_ + 1 == levels_.size())
            addLevel(level.coarser());
        levels_[coarsest_ + 1].takeOperator(level);
    }
}

template <int dim>
void Multigrid<dim>::cycle()
{
    [[maybe_unused]] const FlushDenormals flush;
    cycle(0, {.isSymmetric = true});
}

template <int dim>
double Multigrid<dim>::largestOverDiagonal(const double* values, bool arePacked) const
{
    const MultigridLevel<dim>& finest = levels_[0];
    const auto largestWith = [&](auto weight)
    {
        const auto ofPacked = [=](Index c, Index packed) { return weight(c) * values[packed]; };
        const auto ofCell = [=](Index c) { return weight(c) * values[c]; };
        return (arePacked ? largestOver(mesh_.cells(), ofPacked)
                          : largestOver(mesh_.cells(), ofCell)) /
               scale_;
    };
    if (finest.uniform)
        return largestWith([inverse = 1 / finest.uniform->diagonal()](Index) { return inverse; });
    return largestWith([inverse = inverseDiagonal()](Index c) { return inverse[c]; });
}

template <int dim>
auto Multigrid<dim>::iterate(double residual, double target) -> Progress
{
    [[maybe_unused]] const FlushDenormals flush;
    const std::size_t top = coarsest_ > 0 && levels_[1].onlyMerges ? 1 : 0;
    if (top == 1)
        levels_[1].restrictFrom(levels_[0]);
    Progress progress{0, residual};
    for (bool goesOn = true; goesOn; ++progress.cycles)
    {
        if (progress.cycles > 0)
            levels_[top].acceptSweep();
        const double before = progress.residual;
        progress.residual = cycle(
            top, {.isSymmetric = false, .startsFromZero = progress.cycles == 0, .measures = true});
        goesOn = progress.residual > target && progress.residual < before / 2 && !isAlgebraic(top);
    }
    if (top == 1)
        levels_[1].correct(levels_[0]);
    return progress;
}

template <int dim>
double Multigrid<dim>::cycle(std::size_t depth, Style style)
{
    // Along the level's longest side. On fewer, a sweep costs only overhead.
    constexpr int fewestCells = 24;
    MultigridLevel<dim>& level = levels_[depth];
    if (depth == coarsest_)
        return solveCoarsest(level, style);

    const float cautious = smoothingWeight<dim>(false, style.isSymmetric);
    const float bold = smoothingWeight<dim>(true, style.isSymmetric);
    MultigridLevel<dim>& next = levels_[depth + 1];
    const bool isSmooth = !style.isSymmetric && next.uniform && !next.onlyMerges;

    // Constant interpolation loses a little on every level. More sweeps make up for it on the
    // middle ones, where they cost little in either arithmetic or overhead.
    const bool isMiddle =
        level.cellWidth >= 4 && std::ranges::max(level.layout.cells()) >= fewestCells;
    const int pairs = next.onlyMerges ? 0 : isMiddle && !isSmooth ? 3 : 1;
    if (pairs > 0 && style.startsFromZero)
        level.sweepTwiceFromZero(cautious, bold);
    else if (pairs > 0)
        level.sweep({bold});
    for (int pair = 1; pair < pairs; ++pair)
        level.sweep({cautious, bold});
    next.restrictFrom(level);
    cycle(depth + 1, {.isSymmetric = style.isSymmetric});
    isSmooth ? next.correctSmoothly(level) : next.correct(level);
    if (style.measures)
        return level.sweep({bold, cautious, cautious}, true);
    for (int pair = 0; pair < pairs; ++pair)
        level.sweep({bold, cautious});
    return 0;
}

template <int dim>
double Multigrid<dim>::solveCoarsest(MultigridLevel<dim>& level, Style style)
{
    const Sweeping sweeping = lastUniform_ ? forCycles : forKrylov;
    if (dominance_ < sweeping.enoughDominance)
    {
        algebraic_->apply();
        return style.measures ? level.sweep({0}, true) : 0;
    }
    const int sweeps = 1 + int(std::lround(sweeping.sweepsPerLack * (1 - dominance_)));
    const auto weight = [&](int k)
    { return chebyshevWeight(k, sweeps, dominance_, 2 - dominance_); };
    if (style.startsFromZero)
        sweeps == 1 ? level.sweepFromZero(weight(0))
                    : level.sweepTwiceFromZero(weight(0), weight(1));
    for (int k = style.startsFromZero ? 2 : 1; k < sweeps; k += 2)
        k + 1 < sweeps ? level.sweep({weight(k), weight(k + 1)}) : level.sweep({weight(k)});
    return style.measures ? level.sweep({weight(0)}, true) : 0;
}

template class Multigrid<2>;
template class Multigrid<3>;

} // namespace meniscus
