#include <meniscus/linear/FlushDenormals.hpp>
#include <meniscus/linear/LevelCycle.hpp>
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

    int countFor(double dominance) const
    {
        return 1 + int(std::lround(sweepsPerLack * (1 - dominance)));
    }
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

/// Times the lowest eigenvalue that sweeps aim at, under a Krylov method. Measured on real fluids,
/// it saves a sixth of the iterations.
constexpr double raisedLowest = 1.4;

/// The modes that the next level cannot hold have eigenvalues from 1/dim to 2. A Krylov method
/// takes care of the lowest of them, so the finest sweeps do better to damp the others more.
template <int dim>
float smoothingWeight(bool isBold, bool isUnderKrylov)
{
    const double lowest = (isUnderKrylov ? raisedLowest : 1) / dim;
    const double node = (isBold ? -1 : 1) / std::numbers::sqrt2;
    return float(2 / (2 + lowest + (2 - lowest) * node));
}

} // namespace

template <int dim>
Multigrid<dim>::Multigrid(const Mesh<dim>& mesh) : mesh_(mesh)
{
    addLevel({mesh.layout(), [&](Index cell) { return mesh.fraction()[cell] > 0; }, 1,
              mesh.layout().cells()});
    const Layout<dim>& layout = mesh.layout();
    for (int d = 0; d < dim && mesh.hasLevels(); ++d)
        upperFaces_[d] = layout.spansWhere([&](Index f) { return layout.depthInHalo(f) > 0; }, d);
    for (const Patch<dim>& patch : layout.patches())
        for (int d = 0; d < dim && !mesh.hasLevels(); ++d)
        {
            Coordinates<dim> size = patch.size;
            size[d] = 1;
            layout.forEachRow(patch.base + patch.size[d] * layout.stride(d), size,
                              [&](Index first, int count) {
                                  upperFaces_[d].push_back({first, 0, count});
                              });
        }
}

template <int dim>
Multigrid<dim>::~Multigrid() = default;

template <int dim>
std::array<double, 2> Multigrid<dim>::multiply(const Spans& rows, const float* x,
                                               float* product) const
{
    std::array<double, 2> sums = levels_[0].multiply(rows, x, product);
    if (!mesh_.hasLevels())
        return sums;
    const auto outflow = [x, &top = levels_[0]](const EdgeFace& at)
    {
        return top.face[at.d][at.face] *
               (x[at.cell] - x[at.cell + at.outward * top.layout.stride(at.d)]);
    };
    mesh_.layout().levels().sumAtEdges(outflow,
                                       [&](const EdgeFace& at, double inflow)
                                       {
                                           const float more = -float(inflow) - outflow(at);
                                           product[at.cell] += more;
                                           sums[0] += x[at.cell] * more;
                                       });
    return sums;
}

template <int dim>
void Multigrid<dim>::addLevel(MultigridLevel<dim> level)
{
    MultigridLevel<dim>& added = levels_.emplace_back(std::move(level));
    added.keepsArrays = added.layout.ranks().size() > 1 &&
                        added.cellCount() > mostCellsForEveryRank && !added.patchesHalve();
}

template <int dim>
double Multigrid<dim>::copyOperator(const StencilMatrix<dim>& matrix, int component,
                                    const std::array<double, std::size_t{2} * dim>& reflections)
{
    MultigridLevel<dim>& finest = levels_[0];
    const double factor = 1 / scale_;
    const auto faces = bindAll(matrix.face.expression());
    std::array<float*, dim> toFaces{};
    for (int d = 0; d < dim; ++d)
    {
        toFaces[d] = finest.face[d].data();
        visitEach(upperFaces_[d], [&](Index f) { toFaces[d][f] = float(factor * faces[d](f)); });
    }
    // Off the fluid all coefficients are zero, and whole vectors are faster than ragged rows.
    const double largest = largestOver(
        finest.cells,
        [=, sink = matrix.sinkOf(component).bind(), toSink = finest.sink.data(),
         inverse = finest.inverseDiagonal.data(), strides = mesh_.layout().strides()](Index c)
        {
            const auto bothFaces = [&](int d)
            {
                const double lower = faces[d](c);
                toFaces[d][c] = float(factor * lower);
                return lower + faces[d](c + (d == 0 ? 1 : strides[d]));
            };
            const double own = sink(c);
            toSink[c] = float(factor * own);
            const auto diagonal = float(factor * (own + sumDirections<dim>(bothFaces)));
            inverse[c] = diagonal != 0 ? 1 / diagonal : 0;
            return diagonal;
        });

    for (const auto& link : matrix.links[component])
        finest.sink[link.cell] += float(factor * link.coefficient);
    for (int side = 0; side < 2 * dim; ++side)
        for (const auto& at : mesh_.boundaryFaces(side))
        {
            toFaces[directionOf(side)][at.face] *=
                float(1 - mesh_.layout().reflectionAt(at.cell, reflections[side]));
            finest.invertDiagonalAt(at.cell);
        }
    for (const auto& link : matrix.links[component])
        finest.invertDiagonalAt(link.cell);
    return largest;
}

template <int dim>
double Multigrid<dim>::takeMatrix(const StencilMatrix<dim>& matrix, int component,
                                  const std::array<double, std::size_t{2} * dim>& reflections,
                                  double scale)
{
    scale_ = scale;
    decltype(lastUniform_) uniform;
    if (matrix.isUniform())
        uniform = {matrix.sink.bind().level / scale, matrix.face.bind().level / scale, reflections};
    if (std::exchange(lastUniform_, uniform) == uniform && uniform)
        return uniform->diagonal();
    areLevelsStale_ = true;
    hasSink_ = matrix.sinkOf(component).level() != 0;
    levels_[0].setUniform(uniform);
    if (!uniform)
        return copyOperator(matrix, component, reflections);
    levels_[0].invertDiagonal();
    return uniform->diagonal();
}

template <int dim>
void Multigrid<dim>::coarsen()
{
    if (!std::exchange(areLevelsStale_, false))
        return;
    for (coarsest_ = 0;; ++coarsest_)
    {
        MultigridLevel<dim>& level = levels_[coarsest_];
        dominance_ = hasSink_ ? level.dominance() : 0;
        if (level.cellCount() == 1)
            dominance_ = 1;
        if (dominance_ >= (lastUniform_ ? forCycles : forKrylov).enoughDominance)
            return;
        if (isAlgebraic(coarsest_))
        {
            if (!algebraic_)
                algebraic_ = std::make_unique<AlgebraicLevels<dim>>(level);
            return algebraic_->refresh();
        }
        if (coarsest_ + 1 == levels_.size())
            addLevel(level.coarser());
        if (level.layout.hasLevels() && !meshLevels_)
            meshLevels_ = std::make_unique<LevelCycle<dim>>(level);
        if (level.layout.hasLevels())
            meshLevels_->takeOperator(levels_[1]);
        else
            levels_[coarsest_ + 1].takeOperator(level);
        levels_[coarsest_ + 1].invertDiagonal();
    }
}

template <int dim>
void Multigrid<dim>::cycle()
{
    [[maybe_unused]] const FlushDenormals flush;
    cycle(0, {.isSymmetric = true});
}

template <int dim>
void Multigrid<dim>::sweepIn(const Spans& unknowns)
{
    // The lowest eigenvalue aimed at, where the matrix has coarser levels.
    constexpr double lowest = 0.1;
    const double dominance = coarsest_ == 0 ? std::max(dominance_, lowest) : lowest;
    std::vector<float> weights(forKrylov.countFor(dominance));
    for (int k = 0; float& weight : weights)
        weight = chebyshevWeight(k++, int(weights.size()), dominance, 2 - dominance);
    levels_[0].sweepIn(unknowns, weights);
}

template <int dim>
template <class Value>
double Multigrid<dim>::largestWeighted(const Value& value) const
{
    if (const auto& uniform = levels_[0].uniform)
        return largestOver(mesh_.cells(), value) / uniform->diagonal() / scale_;
    return largestOver(mesh_.cells(), [value, inverse = inverseDiagonal()](Index c, Index packed)
                       { return inverse[c] * value(c, packed); }) /
           scale_;
}

template <int dim>
double Multigrid<dim>::largestOverDiagonal(const double* values) const
{
    return largestWeighted([values](Index c, Index) { return values[c]; });
}

template <int dim>
double Multigrid<dim>::load(const double* values, double factor)
{
    return largestWeighted([=, to = rightSide().data()](Index c, Index packed)
                           { return to[c] = float(factor * values[packed]); });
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

    const bool isUnderKrylov = style.isSymmetric && level.cellWidth == 1;
    const float cautious = smoothingWeight<dim>(false, isUnderKrylov);
    const float bold = smoothingWeight<dim>(true, isUnderKrylov);
    MultigridLevel<dim>& next = levels_[depth + 1];
    if (level.layout.hasLevels())
    {
        meshLevels_->descend(next, {cautious, bold});
        cycle(depth + 1, style);
        meshLevels_->ascend(next, {cautious, bold});
        return 0;
    }
    const bool isSmooth = !style.isSymmetric && next.uniform && !next.onlyMerges;

    // Constant interpolation loses a little on every level. More sweeps make up for it on the
    // middle ones, where they cost little in either arithmetic or overhead.
    const bool isMiddle =
        level.cellWidth >= 4 && std::ranges::max(level.layout.cells()) >= fewestCells;
    const bool isSecond = level.cellWidth == 2 && style.isSymmetric;
    const int pairs = next.onlyMerges ? 0 : isMiddle && !isSmooth ? 3 : isSecond ? 2 : 1;
    if (pairs == 1 && style.startsFromZero && !level.uniform)
        level.sweepTwiceToResidual(cautious, bold);
    else if (pairs > 0 && style.startsFromZero)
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
    const int sweeps = sweeping.countFor(dominance_);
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
