#include <meniscus/flow/implicit/ExactSpace.hpp>

#include <boost/pending/disjoint_sets.hpp>

#include <numeric>

namespace meniscus
{
namespace
{

/// In cells, on each side. A wider band saves fewer iterations than it costs.
constexpr int bandMargin = 1;

using Sets = boost::disjoint_sets_with_storage<>;

/// 1 in the band, and a cell into the halo.
Array<double> markBand(const Mesh<2>& mesh, const std::vector<Index>& stiffCells)
{
    Array<double> band = mesh.newArray();
    std::vector<Index> added = stiffCells;
    for (int layer = 0; layer <= bandMargin; ++layer)
    {
        for (const Index cell : added)
            band[cell] = 1;
        mesh.layout().fillReflected(band.data(), 1, {});
        added.clear();
        mesh.forEachCell(
            [&, up = mesh.stride(1)](Index c)
            {
                if (band[c] == 0 && band[c - 1] + band[c + 1] + band[c - up] + band[c + up] > 0)
                    added.push_back(c);
            });
    }
    return band;
}

long countBefore(const Communicator& ranks, long count)
{
    std::vector<long> counts{count};
    ranks.gather(counts);
    return std::accumulate(counts.begin(), counts.begin() + ranks.rank(), 0L);
}

/// The bodies of fluid outside the band, numbered alike on all ranks.
class Bodies
{
public:
    Bodies(const Mesh<2>& mesh, const Unknowns& unknowns, const Array<double>& band)
        : mesh_(mesh), unknowns_(unknowns), band_(band), runs_(mesh.newArray())
    {
        const long runCount = numberRuns();
        std::vector<std::array<long, 2>> contacts = findContacts();
        mesh.ranks().gather(contacts);
        Sets sets(runCount + 1);
        for (const auto& [one, other] : contacts)
            sets.union_set(one, other);
        bodyOfRun_.assign(runCount + 1, Unknowns::none);
        for (long run = 1; run <= runCount; ++run)
            if (const auto root = sets.find_set(run); root != sets.find_set(ground))
            {
                if (bodyOfRun_[root] == Unknowns::none)
                    bodyOfRun_[root] = count_++;
                bodyOfRun_[run] = bodyOfRun_[root];
            }
    }

    /// Those that a side or a cell with a given pressure does not reach.
    long count() const { return count_; }
    long at(Index cell) const { return bodyOfRun_[long(runs_[cell])]; }

private:
    static constexpr long ground = 0;

    /// A run is a row of joined cells. They are few enough for every rank to join them all.
    long numberRuns()
    {
        long count = 0;
        Index last = 0;
        mesh_.forEachCell(
            [&](Index cell)
            {
                if (band_[cell] != 0)
                    return;
                if (std::exchange(last, cell) != cell - 1 || mesh_.open(0)[cell] == 0)
                    ++count;
                runs_[cell] = double(count);
            });
        const auto before = double(countBefore(mesh_.ranks(), count));
        mesh_.forEachCell([&](Index cell) { runs_[cell] += band_[cell] == 0 ? before : 0; });
        mesh_.layout().fillReflected(runs_.data(), 1, {});
        return std::lround(mesh_.ranks().sum(double(count)));
    }

    std::vector<std::array<long, 2>> findContacts() const
    {
        std::vector<std::array<long, 2>> contacts;
        const auto join = [&](double one, double other)
        {
            const std::array contact{long(one), long(other)};
            if (one != other && (contacts.empty() || contacts.back() != contact))
                contacts.push_back(contact);
        };
        for (const auto& [face, d] : unknowns_.places())
            if (d >= 0 && band_[face] == 0 && band_[face - mesh_.stride(d)] == 0)
                join(runs_[face], runs_[face - mesh_.stride(d)]);
        mesh_.forEachCell(
            [&](Index cell)
            {
                if (unknowns_.ofCell(cell) == Unknowns::none)
                    join(runs_[cell], ground);
            });
        return contacts;
    }

    const Mesh<2>& mesh_;
    const Unknowns& unknowns_;
    const Array<double>& band_;
    /// From 1; zero in the band and beyond the sides.
    Array<double> runs_;
    std::vector<long> bodyOfRun_;
    long count_ = 0;
};

} // namespace

void findExactSpace(const Mesh<2>& mesh, const Unknowns& unknowns,
                    const std::vector<Index>& stiffCells, Fields& fields)
{
    const Array<double> band = markBand(mesh, stiffCells);
    const Bodies bodies(mesh, unknowns, band);
    const auto isInBand = [&](const Unknowns::Place& place)
    {
        return band[place.index] != 0 ||
               (place.d >= 0 && band[place.index - mesh.stride(place.d)] != 0);
    };

    // The bodies come first, and are the root's.
    const long ownBodies = mesh.ranks().isRoot() ? bodies.count() : 0;
    fields.exactCount = ownBodies + std::ranges::count_if(unknowns.places(), isInBand);
    long next = countBefore(mesh.ranks(), fields.exactCount) + ownBodies;
    SparseRows& basis = fields.exact;
    for (const Unknowns::Place& place : unknowns.places())
    {
        if (isInBand(place))
            basis.columns.push_back(next++);
        else if (place.d < 0 && bodies.at(place.index) != Unknowns::none)
            basis.columns.push_back(bodies.at(place.index));
        basis.starts.push_back(std::ssize(basis.columns));
    }
    basis.values.assign(basis.columns.size(), 1);
}

} // namespace meniscus
