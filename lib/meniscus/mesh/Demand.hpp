#pragma once

#include <meniscus/patch/Grid.hpp>
#include <meniscus/patch/Tiling.hpp>

#include <unordered_set>

namespace meniscus
{

/// The tiles that a mesh is to have refined, and the work that lies in them.
template <int dim>
class Demand
{
public:
    /// In cells, from a solid's wall or the interface to the nearest coarser cell. Interpolation
    /// reads four cells into the finest level, and must find them whole and of one phase.
    static constexpr int leastMargin = 5;
    /// What is laid round the interface, so that it can move a while: if it is slow, and if fast.
    static constexpr int narrowMargin = 7;
    static constexpr int wideMargin = 13;
    /// What a step costs in a cell that the interface crosses, and in one that a wall cuts, in
    /// plain cells.
    static constexpr int interfaceWork = 15;
    static constexpr int wallWork = 2;

    /// Asks only for what the grid's counts need: no leaf may overhang a side.
    explicit Demand(const Grid<dim>& grid);

    const Pyramid<dim>& pyramid() const { return pyramid_; }

    void refine(const Tile<dim>& tile);
    /// Has these cells be there, or finer ones.
    void keep(int coarseness, const Block<dim>& block);
    /// The same for the finest cells within `margin` of one, which has so much more work.
    void keepFinest(const Coordinates<dim>& cell, int margin, int work = 0);
    void addWork(const Tile<dim>& tile, int work) { work_[tile] += work; }
    void refineAll();
    void add(const Demand& other);

    /// Adds what the other ranks ask for. Collective.
    void share(const Communicator& ranks);
    /// Adds the tiles that keep each level a whole tile's width inside the next coarser.
    void nest();

    bool refines(const Tile<dim>& tile) const { return refined_.contains(tile); }
    std::size_t refinedCount() const { return refined_.size(); }
    /// Whether all that it asks for is there.
    bool isMetBy(const Tiling<dim>& tiling) const;
    int weightOf(const Tile<dim>& leaf) const;

private:
    Pyramid<dim> pyramid_;
    std::unordered_set<Tile<dim>, typename Tile<dim>::Hash> refined_;
    std::unordered_map<Tile<dim>, int, typename Tile<dim>::Hash> work_;
};

} // namespace meniscus
