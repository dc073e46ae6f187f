#pragma once

#include <meniscus/patch/Copies.hpp>
#include <meniscus/patch/Family.hpp>

namespace meniscus
{

/// A level as a grid by itself: this rank's nodes on it, whether leaves or under finer ones, and
/// how they lie in the next coarser level. Multigrid and regridding go from level to level by it.
template <int dim>
struct Nesting
{
    /// Collective.
    Nesting(const Layout<dim>& layout, const Tiling<dim>& tiling, int coarseness);

    /// Brings what the next coarser level has under these blocks, and `margin` cells round them, to
    /// this rank. Collective.
    static Copies fromParents(const Layout<dim>& layout, const Tiling<dim>& tiling, int coarseness,
                              const std::vector<Block<dim>>& blocks, int margin);

    Spans cells;
    /// Fills the cells beside those from the level's other nodes.
    Copies neighbours;
    /// The cells beside them that lie in coarser leaves, each with its parent.
    std::vector<std::pair<Index, Index>> rim;

    /// Consecutive places on the coarser level, and every second place on this one.
    struct Run
    {
        Index coarse;
        Index fine;
        int count;
        /// The first coordinate of `coarse`.
        int column;
    };
    /// Entry 0 is for cells, and entry `d + 1` for the faces normal to `d`.
    std::array<std::vector<Run>, dim + 1> runs;
    /// Hands what has been found along those runs to the parents' ranks.
    std::array<Copies, dim + 1> toParents;
    /// The other way, for `cells` and `rim`.
    Copies toChildren;
    /// Children that lie beyond a side, since their parent overhangs it.
    std::vector<Index> overhang;

private:
    void findNeighbours(const Layout<dim>& layout, const Tiling<dim>& tiling, int coarseness,
                        const std::vector<Block<dim>>& strips);
    void findRuns(const Layout<dim>& layout, int coarseness, const Block<dim>& strip, int d);
};

/// The rows of blocks on one level, in order, joined where they touch or overlap.
template <int dim>
Spans rowsOf(const Layout<dim>& layout, int coarseness, const std::vector<Block<dim>>& blocks)
{
    Spans rows;
    for (const Block<dim>& block : blocks)
        block.forEachRow(
            [&](const Coordinates<dim>& at) {
                rows.push_back({layout.indexOn(coarseness, at), 0, block.size[0]});
            });
    return united(std::move(rows));
}

} // namespace meniscus
