#include <meniscus/core/Registry.hpp>
#include <meniscus/linear/ConjugateGradients.hpp>
#include <meniscus/linear/LinearSolver.hpp>

#include <fmt/core.h>

#include <cassert>

namespace meniscus
{
namespace
{

constexpr Key backendKey{"backend", "the library that solves", "", "petsc"};
constexpr Key toleranceKey{"tolerance", "the residual allowed; dimensionless"};

const SectionKeys solversKeys{"solvers.NAME",
                              "How the equation for p, U or a field of your own is solved.",
                              {backendKey, toleranceKey, backendOptionsKey}};

/// One call of a back end can gain no more, in double precision.
constexpr double deepestReduction = 1e-11;
/// A solve has failed after this many calls, or this many in a row that do not halve the residual.
constexpr int mostPasses = 200;
constexpr int mostStalls = 10;
/// The gradients leave a smoother residual than a back end does, which adds up to more in a volume.
/// With this much less of it, a drop's volume strays no further.
constexpr double volumeMargin = 0.2;
/// What rounding leaves of a row's residual, in units of the last place of its terms.
constexpr double roundingErrors = 100;

/// A solve aims below its tolerance, since it goes by another norm.
double reductionFor(double allowed, double residual)
{
    return std::min(allowed / residual / 2, leastReduction);
}

} // namespace

template <int dim, int n>
LinearSolver<dim, n>::LinearSolver(const StencilMatrix<dim>& matrix, CellField<dim, n>& field,
                                   std::string name, const Dictionary& settings,
                                   double defaultTolerance)
    : matrix_(matrix), field_(field), mesh_(field.mesh()), name_(std::move(name)),
      tolerance_(settings.get(toleranceKey, fmt::format("{:.2g}", defaultTolerance)).positive()),
      backendName_(settings[backendKey].text()),
      backend_(select<LinearBackend>(settings[backendKey])(mesh_.ranks(),
                                                           settings.find(backendOptionsKey))),
      system_(matrix, field),
      residual_(system_.workspace().residual.data(), n * mesh_.ownCellCount()),
      correction_(denseArray<double>(residual_.size())), sums_(mesh_.regions().count)
{
}

template <int dim, int n>
int LinearSolver<dim, n>::solve(const CellValues<dim, n>& source, Extrapolation<dim, n> guess,
                                std::optional<double> residualUnit)
{
    assert(&source.mesh() == &mesh_ && guess.change != nullptr);
    CellValues<dim, n>& change = *guess.change;
    int iterations = 0;
    if (matrix_.isUniform() && backend_->allowsPlainCycles())
    {
        if (!cycles_)
            cycles_.emplace(matrix_, field_);
        field_.updateHalo();
        const auto outcome = cycles_->solve(source, guess, tolerance_, residualUnit,
                                            residualUnit ? 0 : largestSideSource());
        if (outcome.hasConverged)
            return outcome.cycles;
        countFallBack(mesh_.ranks().profile(), "cycles gave way to the back end");
        iterations = outcome.cycles;
        change = field_ - change;
    }
    else
    {
        for (int k = 0; k < n; ++k)
            forEach(mesh_.cells(),
                    [x = field_.data(k), last = change.data(k), reach = guess.reach](Index c)
                    { last[c] = std::exchange(x[c], x[c] + reach * last[c]); });
        field_.updateHalo();
    }
    // Meanwhile `change` holds the field as it was.
    try
    {
        iterations += solveByKrylov(source, residualUnit);
    }
    catch (const Diverged&)
    {
        static_cast<CellValues<dim, n>&>(field_) = change;
        throw;
    }
    change = field_ - change;
    return iterations;
}

template <int dim, int n>
std::string LinearSolver<dim, n>::method(bool isUniform) const
{
    if (!backend_->allowsPlainCycles())
        return backendName_;
    return isUniform ? "multigrid cycles" : "multigrid CG";
}

/// The largest part of a source that comes from a side's value, over the diagonal, on this rank.
template <int dim, int n>
double LinearSolver<dim, n>::largestSideSource() const
{
    const auto diagonal = matrix_.diagonal();
    double largest = 0;
    for (int side = 0; side < 2 * dim; ++side)
        for (int k = 0; k < n; ++k)
        {
            const int d = directionOf(side);
            const Index out = outwardSign(side) * mesh_.stride(d);
            const double reflection = field_.reflection(side, k);
            const double* x = field_.data(k);
            for (const auto& [cell, face] : mesh_.boundaryFaces(side))
                if (const double offset =
                        x[cell + out] - mesh_.layout().reflectionAt(cell, reflection) * x[cell];
                    offset != 0)
                    largest = std::max(
                        largest, std::abs(matrix_.face.at(d, face) * offset / diagonal(cell)));
        }
    return largest;
}

template <int dim, int n>
int LinearSolver<dim, n>::solveByKrylov(const CellValues<dim, n>& source,
                                        std::optional<double> residualUnit)
{
    system_.refresh();
    const bool weighted = !residualUnit;
    const double allowed = tolerance_ * (weighted ? largestSource(source) : *residualUnit);
    double residual = measureResidual(source, weighted);
    int iterations = 0;
    // A uniform matrix comes here only if cycles have failed on it.
    if (backend_->allowsPlainCycles() && !matrix_.isUniform() &&
        solveByGradients(source, weighted, allowed, residual, iterations))
        return iterations;

    double best = residual;
    std::string failure;
    for (int pass = 0, stalls = 0; residual > 0 && std::isfinite(residual); ++pass)
    {
        auto outcome =
            improveByBackend(std::max(reductionFor(allowed, residual), deepestReduction));
        iterations += outcome.iterations;
        failure = std::move(outcome.failure);
        residual = measureResidual(source, weighted);
        const bool gained = residual < best / 2;
        if (residual <= allowed || (!gained && residual <= roundingLevel(source, weighted)))
            break;
        stalls = gained ? 0 : stalls + 1;
        best = gained ? residual : best;
        if (stalls == mostStalls || pass == mostPasses)
            throw Diverged(fmt::format("the solver for {} did not converge: after {} iterations "
                                       "the residual is {:.3g} times its tolerance {}",
                                       name_, iterations, residual / allowed, failure));
    }
    if (!std::isfinite(residual))
        throw Diverged(fmt::format("the equation for {} is no longer finite {}", name_, failure));
    return iterations;
}

/// Single precision goes down in stages, each from the true residual. Returns false if they stall.
template <int dim, int n>
bool LinearSolver<dim, n>::solveByGradients(const CellValues<dim, n>& source, bool weighted,
                                            double allowed, double& residual, int& iterations)
{
    ConjugateGradients<dim, n> gradients(system_, field_);
    // Weighted, they go by the tolerance's own norm, and need room only for their rounding.
    constexpr double roundingMargin = 0.9;
    for (double reduction = weighted ? std::min(roundingMargin * allowed / residual, leastReduction)
                                     : reductionFor(allowed * volumeMargin, residual);
         residual > 0 && std::isfinite(residual);)
    {
        const auto outcome = gradients.improve(
            residualSize(), residual, std::max(reduction, gradients.deepestReduction()), weighted);
        iterations += outcome.iterations;
        endPass();
        if (outcome.hasConverged && reduction >= gradients.trustedReduction())
            return true;
        const double before = std::exchange(residual, measureResidual(source, weighted));
        if (residual <= allowed && outcome.reduction <= reduction)
            return true;
        if (!outcome.hasConverged || !(residual < before / 2))
        {
            if (residual <= allowed ||
                (std::isfinite(residual) && residual <= roundingLevel(source, weighted)))
                return true;
            countFallBack(mesh_.ranks().profile(), "multigrid CG gave way to the back end");
            break;
        }
        reduction = std::min(allowed / residual / 2, reduction / outcome.reduction);
    }
    return false;
}

/// The largest source over its diagonal.
template <int dim, int n>
double LinearSolver<dim, n>::largestSource(const CellValues<dim, n>& source)
{
    double largest = largestSideSource();
    for (int k = 0; k < n; ++k)
        largest = std::max(largest, system_.multigrid(k).largestOverDiagonal(source.data(k)));
    return mesh_.ranks().max(largest);
}

template <int dim, int n>
template <class Summand, class Shift>
void LinearSolver<dim, n>::removeFloatingMeans(const Summand& summand, const Shift& shift)
{
    const Regions& regions = mesh_.regions();
    const auto forEachFloatingPart = [&](const auto& visit)
    {
        if (regions.count == 1 && system_.isFloating(0))
            visit(0, std::span(mesh_.cells()));
        for (std::size_t s = 0; regions.count > 1 && s < regions.ofSpan.size(); ++s)
            if (system_.isFloating(regions.ofSpan[s]))
                visit(regions.ofSpan[s], std::span(&mesh_.cells()[s], 1));
    };
    if (regions.count == 1 && !system_.isFloating(0))
        return;
    std::ranges::fill(sums_, 0);
    forEachFloatingPart([&](int region, auto cells) { sums_[region] += sumOver(cells, summand); });
    mesh_.ranks().sumEach(sums_);
    forEachFloatingPart([&](int region, auto cells)
                        { forEach(cells, shift(sums_[region] / regions.volumes[region])); });
}

template <int dim, int n>
double LinearSolver<dim, n>::measureResidual(const CellValues<dim, n>& source, bool weighted)
{
    system_.findResidual(source, residual_.data());
    const Span all{0, 0, int(mesh_.ownCellCount())};
    double largest = 0;
    for (int k = 0; k < n; ++k)
    {
        // A singular matrix can do nothing about the mean of the residual.
        double* r = residual_.data() + k * mesh_.ownCellCount();
        removeFloatingMeans([r](Index, Index packed) { return r[packed]; },
                            [r, share = sharesOf(mesh_, mesh_.volumeShare())](double mean) {
                                return [=](Index c, Index packed) { r[packed] -= mean * share(c); };
                            });
        largest = std::max(largest, largestOver({&all, 1}, [r](Index i) { return r[i]; }));
    }
    largestResidual_ = mesh_.ranks().max(largest);
    if (!std::isfinite(largestResidual_))
        return largestResidual_;
    // At unit size the residual suits single precision, whatever the case's units.
    const double overDiagonal = system_.load(residual_.data(), 1 / residualSize());
    return weighted ? mesh_.ranks().max(overDiagonal) : largestResidual_;
}

template <int dim, int n>
double LinearSolver<dim, n>::roundingLevel(const CellValues<dim, n>& source, bool weighted) const
{
    const double size =
        weighted ? largestMagnitude(field_)
                 : system_.largestDiagonal() * largestMagnitude(field_) + largestMagnitude(source);
    return roundingErrors * std::numeric_limits<double>::epsilon() * size;
}

template <int dim, int n>
LinearBackend::Outcome LinearSolver<dim, n>::improveByBackend(double reduction)
{
    const double size = residualSize();
    const Span all{0, 0, int(residual_.size())};
    forEach({&all, 1}, [r = residual_.data(), factor = 1 / size](Index i) { r[i] *= factor; });
    auto outcome = backend_->solve(system_, residual_, correction_, reduction);
    for (int k = 0; k < n; ++k)
        forEach(mesh_.cells(),
                [x = field_.data(k), change = correction_.data() + k * mesh_.ownCellCount(),
                 size](Index c, Index packed) { x[c] += size * change[packed]; });
    endPass();
    return outcome;
}

template <int dim, int n>
void LinearSolver<dim, n>::endPass()
{
    for (int k = 0; k < n; ++k)
        removeFloatingMeans([x = field_.data(k), share = sharesOf(mesh_, mesh_.volumeShare())](
                                Index c, Index) { return x[c] * share(c); },
                            [x = field_.data(k)](double mean)
                            { return [x, mean](Index c, Index) { x[c] -= mean; }; });
    field_.updateHalo();
}

template <int dim, int n>
void LinearSolver<dim, n>::keep(Archive& archive)
{
    double unit = cycles_ ? cycles_->unit() : 1;
    archive.keep(name_ + ".residualUnit", unit);
    if (!cycles_ && unit != 1)
        cycles_.emplace(matrix_, field_);
    if (cycles_)
        cycles_->unit() = unit;
}

template class LinearSolver<2, 1>;
template class LinearSolver<2, 2>;
template class LinearSolver<3, 1>;
template class LinearSolver<3, 3>;

} // namespace meniscus
