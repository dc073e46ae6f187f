#include <meniscus/core/Error.hpp>
#include <meniscus/linear/KeptOrdering.hpp>

#include <metis.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace meniscus
{
namespace
{

template <class Visit>
void forEachLink(const SparseRows& rows, const Visit& visit)
{
    for (long row = 0; row + 1 < std::ssize(rows.starts); ++row)
        for (long k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
            if (rows.columns[k] > row)
                visit(row, rows.columns[k]);
}

struct Adjacency
{
    std::vector<idx_t> starts;
    std::vector<idx_t> neighbours;
};

Adjacency adjacencyOf(const SparseRows& pattern)
{
    Adjacency graph{std::vector<idx_t>(pattern.starts.size()), {}};
    forEachLink(pattern,
                [&](long one, long other)
                {
                    ++graph.starts[one];
                    ++graph.starts[other];
                });
    std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
    graph.neighbours.resize(graph.starts.back());
    forEachLink(pattern,
                [&](long one, long other)
                {
                    graph.neighbours[--graph.starts[one]] = idx_t(other);
                    graph.neighbours[--graph.starts[other]] = idx_t(one);
                });
    return graph;
}

/// Liu's algorithm, on the turns at which rows are eliminated. A root's parent is their count.
std::vector<int> eliminationTree(const Adjacency& graph, const std::vector<idx_t>& order,
                                 const std::vector<idx_t>& turnOf)
{
    const auto count = int(order.size());
    std::vector<int> parents(count, count);
    std::vector<int> shortCuts(count, count);
    for (int turn = 0; turn < count; ++turn)
        for (idx_t k = graph.starts[order[turn]]; k < graph.starts[order[turn] + 1]; ++k)
            for (auto earlier = int(turnOf[graph.neighbours[k]]); earlier < turn;)
            {
                parents[earlier] = std::min(parents[earlier], turn);
                earlier = std::exchange(shortCuts[earlier], turn);
            }
    return parents;
}

} // namespace

KeptOrdering::KeptOrdering(const SparseRows& pattern)
{
    const auto count = int(pattern.starts.size() - 1);
    Adjacency graph = adjacencyOf(pattern);
    std::vector<idx_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::vector<idx_t> turnOf = order;
    if (idx_t size = count; !graph.neighbours.empty() &&
                            METIS_NodeND(&size, graph.starts.data(), graph.neighbours.data(),
                                         nullptr, nullptr, order.data(), turnOf.data()) != METIS_OK)
        throw RunError("METIS could not order a matrix");

    const std::vector<int> parents = eliminationTree(graph, order, turnOf);
    std::vector<int> sizes(count + 1, 1);
    for (int turn = 0; turn < count; ++turn)
        sizes[parents[turn]] += sizes[turn];

    // From the top down, each child takes the last places that are free below its parent.
    std::vector<int> places(count + 1, count);
    std::vector<int> freeUpTo(count + 1, count);
    placeOf_.resize(count);
    parents_.assign(count + 1, count);
    firstBelow_.assign(count + 1, 0);
    for (int turn = count - 1; turn >= 0; --turn)
    {
        const int place = freeUpTo[parents[turn]] - 1;
        freeUpTo[parents[turn]] -= sizes[turn];
        places[turn] = freeUpTo[turn] = placeOf_[order[turn]] = place;
        parents_[place] = places[parents[turn]];
        firstBelow_[place] = place + 1 - sizes[turn];
    }
}

/// A new link between two branches would fill both. So one of its ends joins their separator.
std::vector<int> KeptOrdering::orderFor(const SparseRows& rows) const
{
    std::vector<int> waitsFor = placeOf_;
    forEachLink(rows,
                [&](long one, long other)
                {
                    if (placeOf_[one] > placeOf_[other])
                        std::swap(one, other);
                    int fork = placeOf_[other];
                    while (firstBelow_[fork] > placeOf_[one])
                        fork = parents_[fork];
                    if (fork != placeOf_[other])
                        waitsFor[one] = std::max(waitsFor[one], fork);
                });
    std::vector<int> order(placeOf_.size());
    for (int row = 0; row < std::ssize(order); ++row)
        order[placeOf_[row]] = row;
    std::ranges::stable_sort(order, {}, [&](int row) { return waitsFor[row]; });
    return order;
}

} // namespace meniscus
