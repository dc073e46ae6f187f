#include <meniscus/flow/implicit/StreamSolver.hpp>

#include <numeric>

namespace meniscus
{
namespace
{

double rowTimes(const SparseRows& rows, long row, const std::vector<double>& x)
{
    double sum = 0;
    for (long k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
        sum += rows.values[k] * x[rows.columns[k]];
    return sum;
}

SparseRows transposed(const SparseRows& rows, long first, long count, long columns)
{
    SparseRows result;
    result.starts.assign(columns + 1, 0);
    for (long k = rows.starts[first]; k < rows.starts[first + count]; ++k)
        ++result.starts[rows.columns[k] + 1];
    std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
    result.columns.resize(result.starts.back());
    result.values.resize(result.starts.back());
    std::vector<long> next = result.starts;
    for (long row = 0; row < count; ++row)
        for (long k = rows.starts[first + row]; k < rows.starts[first + row + 1]; ++k)
        {
            const long place = next[rows.columns[k]]++;
            result.columns[place] = row;
            result.values[place] = rows.values[k];
        }
    return result;
}

/// The velocity block's pattern away from the interface. Columns may repeat.
SparseRows viscousPattern(const Mesh<2>& mesh, const Unknowns& unknowns)
{
    SparseRows pattern;
    for (const auto& [face, d] : unknowns.places())
    {
        if (d >= 0)
            for (const Index step :
                 {-mesh.stride(1), Index{-1}, Index{0}, Index{1}, mesh.stride(1)})
                if (const long other = unknowns.ofFace(d, face + step); other != Unknowns::none)
                    pattern.columns.push_back(other);
        pattern.starts.push_back(std::ssize(pattern.columns));
    }
    pattern.values.assign(pattern.columns.size(), 1);
    return pattern;
}

} // namespace

/// Adds up the terms of one sparse row after another.
class StreamSolver::RowSum
{
public:
    explicit RowSum(long columns) : values_(columns), isUsed_(columns) {}

    void add(long column, double value)
    {
        if (std::exchange(isUsed_[column], 1) == 0)
            used_.push_back(column);
        values_[column] += value;
    }

    /// Calls `visit(column, value)` in order, and starts afresh.
    template <class Visit>
    void drain(const Visit& visit)
    {
        std::ranges::sort(used_);
        for (const long column : used_)
        {
            visit(column, std::exchange(values_[column], 0));
            isUsed_[column] = 0;
        }
        used_.clear();
    }

private:
    std::vector<double> values_;
    std::vector<int> isUsed_;
    std::vector<long> used_;
};

StreamSolver::StreamSolver(const Mesh<2>& mesh, const Unknowns& unknowns,
                           std::unique_ptr<Factorisation> factors)
    : ranks_(mesh.ranks()), unknowns_(unknowns), graph_(mesh, unknowns),
      firstLoop_(graph_.loopsBefore(unknowns.first())),
      endLoop_(graph_.loopsBefore(unknowns.first() + unknowns.count())),
      facesOf_(transposed(graph_.loops(), unknowns.first(), unknowns.count(),
                          graph_.loopsBefore(unknowns.total()))),
      factors_(std::move(factors))
{
    factors_->expect(reduce(viscousPattern(mesh, unknowns)));
}

bool StreamSolver::setUp(const SparseRows& rows)
{
    rows_ = &rows;
    return graph_.loops().columns.empty() || factors_->factorise(reduce(rows));
}

/// This rank's terms of a loop's row.
void StreamSolver::addOwnFaces(const SparseRows& rows, long loop, RowSum& sum) const
{
    const SparseRows& loops = graph_.loops();
    const long leastColumn = factors_->readsBothTriangles() ? 0 : loop;
    for (long f = facesOf_.starts[loop]; f < facesOf_.starts[loop + 1]; ++f)
        for (long k = rows.starts[facesOf_.columns[f]]; k < rows.starts[facesOf_.columns[f] + 1];
             ++k)
        {
            const double factor = facesOf_.values[f] * rows.values[k];
            for (long l = loops.starts[rows.columns[k]]; l < loops.starts[rows.columns[k] + 1]; ++l)
                if (loops.columns[l] >= leastColumn)
                    sum.add(loops.columns[l], factor * loops.values[l]);
        }
}

/// The terms of other ranks are added in a fixed order, so that runs repeat.
SparseRows StreamSolver::reduce(const SparseRows& rows) const
{
    const Profile::Timer timer = ranks_.time("reduction to loops");
    struct Term
    {
        long row;
        long column;
        double value;
    };
    RowSum sum(std::ssize(facesOf_.starts) - 1);
    std::vector<Term> shared;
    for (long loop = 0; loop < firstLoop_; ++loop)
    {
        addOwnFaces(rows, loop, sum);
        sum.drain([&](long column, double value) { shared.push_back({loop, column, value}); });
    }
    ranks_.gather(shared);
    std::erase_if(shared,
                  [&](const Term& term) { return term.row < firstLoop_ || term.row >= endLoop_; });
    std::ranges::stable_sort(shared, {}, &Term::row);

    SparseRows reduced;
    reduced.columns.reserve(rows.columns.size());
    reduced.values.reserve(rows.columns.size());
    auto term = shared.begin();
    for (long loop = firstLoop_; loop < endLoop_; ++loop)
    {
        addOwnFaces(rows, loop, sum);
        for (; term != shared.end() && term->row == loop; ++term)
            sum.add(term->column, term->value);
        sum.drain(
            [&](long column, double value)
            {
                reduced.columns.push_back(column);
                reduced.values.push_back(value);
            });
        reduced.starts.push_back(std::ssize(reduced.columns));
    }
    return reduced;
}

/// On this rank's faces.
std::vector<double> StreamSolver::forcesLeft(std::span<const double> rightSide,
                                             const std::vector<double>& velocities) const
{
    std::vector<double> forces(rightSide.size());
    for (long k = 0; k < unknowns_.count(); ++k)
        if (unknowns_.places()[k].d >= 0)
            forces[k] = rightSide[k] - rowTimes(*rows_, k, velocities);
    return forces;
}

int StreamSolver::solve(std::span<const double> rightSide, std::span<double> solution)
{
    std::vector<double> sources(rightSide.begin(), rightSide.end());
    ranks_.gather(sources);
    std::vector<double> whole = graph_.carry(std::move(sources));

    std::vector<double> forces = forcesLeft(rightSide, whole);
    std::vector<double> work(facesOf_.starts.size() - 1);
    for (long loop = 0; loop < endLoop_; ++loop)
        work[loop] = rowTimes(facesOf_, loop, forces);
    ranks_.sumEach(work);
    std::vector<double> stream(endLoop_ - firstLoop_);
    if (!work.empty())
        factors_->solve(std::span(work).subspan(firstLoop_, stream.size()), stream);
    ranks_.gather(stream);
    for (long k = 0; k < unknowns_.total(); ++k)
        whole[k] += rowTimes(graph_.loops(), k, stream);

    forces = forcesLeft(rightSide, whole);
    ranks_.gather(forces);
    graph_.balance(forces, whole);
    std::copy_n(whole.begin() + unknowns_.first(), solution.size(), solution.begin());
    return 1;
}

} // namespace meniscus
