#pragma once

#include <meniscus/patch/Tiling.hpp>

namespace meniscus
{

/// A row of values that this rank wants from a rank, which may be itself.
template <int dim>
struct Wish
{
    int rank = 0;
    int coarseness = 0;
    Coordinates<dim> first{};
    Index to = 0;
    int count = 1;
    /// For the giver: which of its values there are meant.
    int kind = 0;
    /// Whether the giver has the next cell's value in the next place.
    bool liesInRow = true;
    int asker = 0;
};

/// A plan that copies rows within a rank and between ranks, with one message for each pair.
class Copies
{
public:
    Copies() = default;
    /// `find` says where this rank has what another wishes for. Collective.
    template <int dim>
    Copies(const Communicator& ranks, std::vector<Wish<dim>> wishes,
           const std::type_identity_t<std::function<Index(const Wish<dim>&)>>& find);
    /// For cells or faces that the givers have where `source` says.
    template <int dim>
    Copies(const Layout<dim>& source, std::vector<Wish<dim>> wishes)
        : Copies(source.ranks(), std::move(wishes),
                 [&](const Wish<dim>& wish) { return source.indexOn(wish.coarseness, wish.first); })
    {
    }

    /// The two may be one array, if no value is both read and written. Collective.
    template <class T>
    void run(const T* from, T* to) const;

private:
    struct Row
    {
        Index from;
        Index to;
        int count;
    };

    std::optional<Communicator> ranks_;
    /// Those that lie in the same place in both arrays come last.
    std::vector<Row> local_;
    std::size_t displaced_ = 0;
    /// For each parcel.
    std::vector<std::vector<Row>> sent_;
    std::vector<std::vector<Row>> received_;
    mutable std::vector<Communicator::Parcel> parcels_;
};

/// Wishes for a block's rows, to lie where `layout` has that block.
template <int dim>
void wishFor(std::vector<Wish<dim>>& wishes, const Layout<dim>& layout, int rank, int coarseness,
             const Block<dim>& block)
{
    block.forEachRow(
        [&](const Coordinates<dim>& at) {
            wishes.push_back({rank, coarseness, at, layout.indexOn(coarseness, at), block.size[0]});
        });
}

} // namespace meniscus
