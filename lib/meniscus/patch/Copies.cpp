#include <meniscus/patch/Copies.hpp>

#include <map>

namespace meniscus
{
namespace
{

/// Joins the rows that follow each other, and drops what is wished for twice.
template <int dim>
std::vector<Wish<dim>> joined(std::vector<Wish<dim>> wishes)
{
    std::ranges::stable_sort(wishes, {}, &Wish<dim>::to);
    std::vector<Wish<dim>> rows;
    for (const Wish<dim>& wish : wishes)
    {
        const auto continues = [&](Wish<dim> last)
        {
            last.first[0] += int(wish.to - last.to);
            return wish.liesInRow && wish.to <= last.to + last.count && last.first == wish.first &&
                   last.rank == wish.rank && last.kind == wish.kind &&
                   last.coarseness == wish.coarseness;
        };
        if (rows.empty() || !continues(rows.back()))
            rows.push_back(wish);
        else
            rows.back().count =
                std::max(rows.back().count, int(wish.to - rows.back().to) + wish.count);
    }
    return rows;
}

} // namespace

template <int dim>
Copies::Copies(const Communicator& ranks, std::vector<Wish<dim>> wishes,
               const std::type_identity_t<std::function<Index(const Wish<dim>&)>>& find)
    : ranks_(ranks)
{
    std::vector<Wish<dim>> remote;
    for (Wish<dim>& wish : joined(std::move(wishes)))
    {
        wish.asker = ranks.rank();
        if (wish.rank == wish.asker)
            local_.push_back({find(wish), wish.to, wish.count});
        else
            remote.push_back(wish);
    }
    displaced_ = std::stable_partition(local_.begin(), local_.end(),
                                       [](const Row& row) { return row.from != row.to; }) -
                 local_.begin();

    ranks.gather(remote);
    std::map<int, std::array<std::vector<Row>, 2>> partners;
    for (const Wish<dim>& wish : remote)
        if (wish.rank == ranks.rank())
            partners[wish.asker][0].push_back({find(wish), 0, wish.count});
        else if (wish.asker == ranks.rank())
            partners[wish.rank][1].push_back({0, wish.to, wish.count});
    for (auto& [rank, rows] : partners)
    {
        parcels_.push_back({rank});
        sent_.push_back(std::move(rows[0]));
        received_.push_back(std::move(rows[1]));
    }
}

template <class T>
void Copies::run(const T* from, T* to) const
{
    // Most rows are too short to be worth a call.
    const auto copy = [](const T* source, int count, T* target)
    {
        for (int i = 0; i < count; ++i)
            target[i] = source[i];
    };
    for (const Row& row : std::span(local_).first(from == to ? displaced_ : local_.size()))
        copy(from + row.from, row.count, to + row.to);
    if (parcels_.empty() || !ranks_)
        return;

    const auto bytesOf = [](const std::vector<Row>& rows)
    {
        std::size_t count = 0;
        for (const Row& row : rows)
            count += row.count;
        return count * sizeof(T);
    };
    for (std::size_t p = 0; p < parcels_.size(); ++p)
    {
        parcels_[p].outgoing.resize(bytesOf(sent_[p]));
        parcels_[p].expected = bytesOf(received_[p]);
        T* next = reinterpret_cast<T*>(parcels_[p].outgoing.data());
        for (const Row& row : sent_[p])
            copy(from + row.from, row.count, std::exchange(next, next + row.count));
    }
    ranks_->swap(parcels_);
    for (std::size_t p = 0; p < parcels_.size(); ++p)
    {
        const T* next = reinterpret_cast<const T*>(parcels_[p].incoming.data());
        for (const Row& row : received_[p])
            copy(std::exchange(next, next + row.count), row.count, to + row.to);
    }
}

template Copies::Copies(const Communicator&, std::vector<Wish<2>>,
                        const std::function<Index(const Wish<2>&)>&);
template Copies::Copies(const Communicator&, std::vector<Wish<3>>,
                        const std::function<Index(const Wish<3>&)>&);
template void Copies::run(const double*, double*) const;
template void Copies::run(const float*, float*) const;

} // namespace meniscus
