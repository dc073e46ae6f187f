#pragma once

#include <meniscus/patch/Layout.hpp>

#include <unordered_map>

namespace meniscus
{

/// Cells of one level, from `first` on.
template <int dim>
struct Block
{
    Coordinates<dim> first{};
    Coordinates<dim> size{};

    bool operator==(const Block&) const = default;

    Block grown(int margin) const
    {
        Block block = *this;
        for (int d = 0; d < dim; ++d)
        {
            block.first[d] -= margin;
            block.size[d] += 2 * margin;
        }
        return block;
    }

    /// The cells of the next coarser level that it overlaps.
    Block halved() const
    {
        Block block;
        for (int d = 0; d < dim; ++d)
        {
            block.first[d] = first[d] >> 1;
            block.size[d] = ((first[d] + size[d] + 1) >> 1) - block.first[d];
        }
        return block;
    }

    /// The places of its faces normal to `d`; itself if `d` is -1.
    Block faces(int d) const
    {
        Block block = *this;
        if (d >= 0)
            ++block.size[d];
        return block;
    }

    /// Its cells along a side, or with `steps` those so many further out.
    Block layerAt(int side, int steps = 0) const
    {
        const int d = directionOf(side);
        Block block = *this;
        block.first[d] += outwardSign(side) > 0 ? size[d] - 1 + steps : -steps;
        block.size[d] = 1;
        return block;
    }

    /// Calls `visit(first cell)` for each row.
    template <class Visit>
    void forEachRow(const Visit& visit) const
    {
        for (int k = 0; k < (dim > 2 ? size[dim - 1] : 1); ++k)
            for (int j = 0; j < size[1]; ++j)
            {
                Coordinates<dim> at = first;
                at[1] += j;
                at[dim - 1] += k;
                visit(at);
            }
    }

    template <class Visit>
    void forEachCell(const Visit& visit) const
    {
        forEachRow(
            [&](Coordinates<dim> at)
            {
                for (int i = 0; i < size[0]; ++i, ++at[0])
                    visit(std::as_const(at));
            });
    }
};

template <std::size_t dim>
std::array<int, dim> coarser(std::array<int, dim> cell, int halvings = 1)
{
    for (int& i : cell)
        i >>= halvings;
    return cell;
}

/// The first of a cell's children.
template <std::size_t dim>
std::array<int, dim> finer(std::array<int, dim> cell, int halvings = 1)
{
    for (int& i : cell)
        i *= 1 << halvings;
    return cell;
}

/// A node of the forest: a square of cells that is refined or coarsened as a whole.
template <int dim>
struct Tile
{
    /// In cells. Tiles of a level lie side by side in memory, so small ones cost no halos.
    static constexpr int halvings = 3;
    static constexpr int width = 1 << halvings;

    /// Halvings between its cells and the finest.
    int coarseness = 0;
    /// In tiles of its level.
    Coordinates<dim> at{};

    static Tile holding(int coarseness, const Coordinates<dim>& cell)
    {
        return {coarseness, coarser(cell, halvings)};
    }
    Tile parent() const { return {coarseness + 1, coarser(at)}; }
    /// Bit `d` of `number` says whether it is the upper one along that axis.
    Tile child(int number) const
    {
        Tile tile{coarseness - 1, finer(at)};
        for (int d = 0; d < dim; ++d)
            tile.at[d] += number >> d & 1;
        return tile;
    }

    bool operator==(const Tile&) const = default;

    struct Hash
    {
        std::size_t operator()(const Tile& tile) const
        {
            constexpr std::size_t prime = 1'000'003;
            std::size_t hash = tile.coarseness;
            for (const int i : tile.at)
                hash = hash * prime + i;
            return hash;
        }
    };
};

/// A grid and its halvings. Where a count is odd, the next level's last cell overhangs the side.
template <int dim>
struct Pyramid
{
    Coordinates<dim> cells{};
    std::array<bool, dim> periodic{};
    int coarsest = 0;

    int cellsAlong(int d, int coarseness) const { return ((cells[d] - 1) >> coarseness) + 1; }
    /// The cell itself, or its periodic image; none beyond any other side.
    std::optional<Coordinates<dim>> home(int coarseness, Coordinates<dim> cell) const;
    /// What of a tile lies in the domain. Some size is zero or less if nothing does.
    Block<dim> blockOf(const Tile<dim>& tile) const;
    bool holds(const Tile<dim>& tile) const { return std::ranges::min(blockOf(tile).size) > 0; }
    /// Calls `visit` for each tile that a block overlaps, also across periodic sides.
    void forEachTileIn(int coarseness, const Block<dim>& block,
                       const std::function<void(const Tile<dim>&)>& visit) const;
    void forEachRoot(const std::function<void(const Tile<dim>&)>& visit) const;
};

/// All tiles of all ranks. A leaf has cells that are solved for; the others lie under finer ones.
template <int dim>
class Tiling
{
public:
    struct Node
    {
        Tile<dim> tile;
        /// One that is no leaf goes with its first child.
        int rank = 0;
        /// A leaf's work, by which it was given to its rank.
        int weight = 0;
        bool isLeaf = true;
        /// How many cells the leaves before it have.
        Index cellsBefore = 0;
    };

    Tiling(const Pyramid<dim>& pyramid, std::vector<Node> leaves);

    const Pyramid<dim>& pyramid() const { return pyramid_; }
    /// From fine to coarse, in an order that does not depend on the ranks.
    const std::vector<Node>& nodes() const { return nodes_; }
    /// Of all leaves.
    Index cellCount() const { return cellCount_; }

    /// Null if the tile is not there.
    const Node* find(const Tile<dim>& tile) const
    {
        const auto found = places_.find(tile);
        return found == places_.end() ? nullptr : &nodes_[found->second];
    }
    const Node* holding(int coarseness, const Coordinates<dim>& cell) const
    {
        return find(Tile<dim>::holding(coarseness, cell));
    }

    /// The cells of a level's nodes that `keep` holds for, with neighbours along x joined.
    std::vector<Block<dim>> strips(int coarseness,
                                   const std::function<bool(const Node&)>& keep) const;

private:
    Pyramid<dim> pyramid_;
    std::vector<Node> nodes_;
    std::unordered_map<Tile<dim>, int, typename Tile<dim>::Hash> places_;
    Index cellCount_ = 0;
};

} // namespace meniscus
