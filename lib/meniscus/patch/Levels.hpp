#pragma once

#include <meniscus/patch/LevelEdge.hpp>
#include <meniscus/patch/LevelHalo.hpp>
#include <meniscus/patch/Nesting.hpp>

namespace meniscus
{

/// What a layout of several levels needs beyond its patches. Each patch is then the box round this
/// rank's tiles of one level, and only some of its cells are the rank's own.
template <int dim>
struct Levels
{
    /// The depth of the halo on all levels but the finest, and of all fields but alpha.
    static constexpr int shallowHalo = 2;

    /// Collective.
    Levels(const Layout<dim>& layout, Tiling<dim> all);

    const LevelHalo<dim>& haloOf(int depth) const { return depth > shallowHalo ? deep : shallow; }

    /// As LevelEdge::sum, for all edges.
    template <class Load, class Take>
    void sumAtEdges(const Load& load, const Take& take) const
    {
        for (const LevelEdge<dim>& edge : edges)
            edge.sum(load, take);
    }

    Tiling<dim> tiling;
    /// The cells of this rank's leaves; and the same with their halos.
    Spans own;
    Spans held;
    /// For each index: one more than the halo's depth in an own cell, and one less for each cell
    /// further out.
    Array<std::uint8_t> closeness;

    LevelHalo<dim> shallow;
    LevelHalo<dim> deep;
    LevelHalo<dim> withinLevels;
    /// By coarseness.
    std::vector<LevelEdge<dim>> edges;
    std::vector<Nesting<dim>> nestings;

private:
    void markCloseness(const Layout<dim>& layout, int coarseness, const Block<dim>& strip,
                       int depth);
    Spans ghostsWithin(int depth, int halo) const;
};

} // namespace meniscus
