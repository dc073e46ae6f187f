#include <meniscus/linear/Factorisation.hpp>

#include <algorithm>
#include <numeric>

namespace meniscus
{
namespace
{

class RootFactorisation final : public Factorisation
{
public:
    RootFactorisation(const Communicator& ranks, std::unique_ptr<Factorisation> alone)
        : ranks_(ranks), alone_(std::move(alone))
    {
    }

    bool readsBothTriangles() const override { return alone_->readsBothTriangles(); }

    void expect(const SparseRows& pattern) override
    {
        const SparseRows whole = gathered(pattern);
        if (ranks_.isRoot())
            alone_->expect(whole);
    }

    bool factorise(const SparseRows& rows) override
    {
        std::vector<long> counts{std::ssize(rows.starts) - 1};
        ranks_.gather(counts);
        first_ = std::accumulate(counts.begin(), counts.begin() + ranks_.rank(), 0L);

        const SparseRows whole = gathered(rows);
        return !ranks_.any(ranks_.isRoot() && !alone_->factorise(whole));
    }

    void solve(std::span<const double> rightSide, std::span<double> solution) override
    {
        std::vector<double> given(rightSide.begin(), rightSide.end());
        ranks_.gather(given, false);
        std::vector<double> found(given.size());
        if (ranks_.isRoot())
            alone_->solve(given, found);
        ranks_.gather(found);
        std::copy_n(found.begin() + first_, solution.size(), solution.begin());
    }

private:
    SparseRows gathered(const SparseRows& rows) const
    {
        SparseRows whole = rows;
        std::adjacent_difference(rows.starts.begin(), rows.starts.end(), whole.starts.begin());
        if (!ranks_.isRoot())
            whole.starts.erase(whole.starts.begin());
        ranks_.gather(whole.starts, false);
        ranks_.gather(whole.columns, false);
        ranks_.gather(whole.values, false);
        std::partial_sum(whole.starts.begin(), whole.starts.end(), whole.starts.begin());
        return whole;
    }

    Communicator ranks_;
    std::unique_ptr<Factorisation> alone_;
    long first_ = 0;
};

} // namespace

std::unique_ptr<Factorisation> factoriseOnRoot(const Communicator& ranks,
                                               std::unique_ptr<Factorisation> alone)
{
    return std::make_unique<RootFactorisation>(ranks, std::move(alone));
}

} // namespace meniscus
