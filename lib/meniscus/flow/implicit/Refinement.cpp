#include <meniscus/flow/implicit/Refinement.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// These two are shares of the largest velocity. The first is far below the error of a step. What
/// is left of the divergence changes the phases' volumes, and so adds up.
constexpr double velocityTolerance = 1e-6;
constexpr double divergenceTolerance = 1e-11;
/// What rounding leaves of a row's residual, as a share of its terms.
constexpr double rounding = 16 * std::numeric_limits<double>::epsilon();
/// Each step slows a fluid at rest by orders of magnitude. Below this, tolerances would underflow.
constexpr double slowest = 1e-150;
/// A solver has failed after this many corrections in a row that do not halve the error.
constexpr int mostStalls = 3;

struct Largest
{
    double velocity;
    double pressure;
};

Largest largestOf(const Communicator& ranks, const Unknowns& unknowns,
                  const std::vector<double>& values)
{
    std::array<double, 2> largest{};
    for (long k = 0; k < unknowns.count(); ++k)
    {
        double& most = largest[unknowns.places()[k].d < 0 ? 1 : 0];
        most = std::max(most, std::isnan(values[k]) ? INFINITY : std::abs(values[k]));
    }
    ranks.maxEach(largest);
    return {largest[0], largest[1]};
}

/// The columns whose values ranks need of one another.
class SharedColumns
{
public:
    SharedColumns(const Communicator& ranks, const Unknowns& unknowns, const SparseRows& rows)
        : ranks_(ranks), first_(unknowns.first()), count_(unknowns.count())
    {
        if (ranks.size() > 1)
            std::ranges::copy_if(rows.columns, std::back_inserter(columns_),
                                 [&](long column) { return !isOwn(column); });
        ranks.gather(columns_);
        std::ranges::sort(columns_);
        columns_.erase(std::unique(columns_.begin(), columns_.end()), columns_.end());
    }

    /// This rank's values, followed by the shared ones.
    std::vector<double> extended(std::vector<double> values) const
    {
        std::vector<double> shared;
        for (const long column : columns_)
            if (isOwn(column))
                shared.push_back(values[column - first_]);
        ranks_.gather(shared);
        values.insert(values.end(), shared.begin(), shared.end());
        return values;
    }

    long placeOf(long column) const
    {
        return isOwn(column)
                   ? column - first_
                   : count_ + (std::ranges::lower_bound(columns_, column) - columns_.begin());
    }

private:
    bool isOwn(long column) const { return column >= first_ && column < first_ + count_; }

    Communicator ranks_;
    long first_;
    long count_;
    std::vector<long> columns_;
};

/// Takes what the last correction has balanced from `remainder`, which the next one is to meet.
/// Were the forces found afresh, the rounding of the pressure would swamp the divergence each time.
/// Returns this rank's largest true residual, over what its row is allowed.
double findResidual(const Unknowns& unknowns, const CoupledSystem& system,
                    const SharedColumns& shared, const std::vector<double>& solution,
                    const std::vector<double>& correction, double speed,
                    std::vector<double>& remainder)
{
    const std::vector<double> values = shared.extended(solution);
    const std::vector<double> changes = shared.extended(correction);
    const SparseRows& rows = system.rows;
    double excess = 0;
    for (long row = 0; row < unknowns.count(); ++row)
    {
        // The forces nearly cancel.
        long double left = remainder[row];
        double residual = system.rightSide[row];
        double terms = std::abs(residual);
        for (long k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
        {
            const long place = shared.placeOf(rows.columns[k]);
            left -= static_cast<long double>(rows.values[k]) * changes[place];
            residual -= rows.values[k] * values[place];
            terms += std::abs(rows.values[k] * values[place]);
        }
        const bool isCell = unknowns.places()[row].d < 0;
        const bool hasDrifted = std::abs(double(left) - residual) > rounding / 2 * terms;
        remainder[row] = isCell || hasDrifted ? residual : double(left);
        const double allowed =
            (isCell ? divergenceTolerance : velocityTolerance) * speed + rounding * terms;
        if (std::abs(residual) > excess * allowed)
            excess = std::abs(residual) / allowed;
    }
    return excess;
}

} // namespace

Refined refine(const Communicator& ranks, const Unknowns& unknowns, const CoupledSystem& system,
               CoupledSolver& solver)
{
    if (!solver.setUp(system.rows))
        return {{}, "its matrix is singular, or too large to factorise"};
    const Profile::Timer timer = ranks.time("corrections");
    std::vector<double> solution(unknowns.count());
    std::vector<double> correction(unknowns.count());
    std::vector<double> remainder = system.rightSide;
    const SharedColumns shared(ranks, unknowns, system.rows);
    double best = INFINITY;
    for (int passes = 1, stalls = 0;; ++passes)
    {
        timer.countIterations(solver.solve(remainder, correction));
        std::ranges::transform(solution, correction, solution.begin(), std::plus());
        const Largest size = largestOf(ranks, unknowns, solution);
        if (!std::isfinite(size.velocity + size.pressure))
            return {{}, "its solution is not finite"};

        // A pressure's unknown is a velocity too, and a slower flow is lost in its rounding.
        const double noise = std::numeric_limits<double>::epsilon() * size.pressure;
        const double speed = std::max({size.velocity, noise, slowest});
        const double change = largestOf(ranks, unknowns, correction).velocity;
        // The residual of a stiff row hides errors that the correction shows.
        const double residual = ranks.max(
            findResidual(unknowns, system, shared, solution, correction, speed, remainder));
        const double error =
            std::max(residual, change > 0 ? change / (velocityTolerance * speed + noise) : 0);
        if (error <= 1)
            return {std::move(solution), ""};
        // In a fluid at rest, the speed falls along with the error.
        stalls = error * speed < best / 2 ? 0 : stalls + 1;
        best = stalls == 0 ? error * speed : best;
        if (stalls == mostStalls)
            return {{},
                    fmt::format("after {} corrections its error is {:.3g} times the tolerance",
                                passes, error)};
    }
}

} // namespace meniscus
