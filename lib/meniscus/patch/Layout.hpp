#pragma once

#include <meniscus/core/Communicator.hpp>
#include <meniscus/core/Vector.hpp>
#include <meniscus/patch/Kernel.hpp>

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace meniscus
{

/// Whole-mesh cell numbers along each axis. They run past the mesh's ends in halos.
template <int dim>
using Coordinates = std::array<int, dim>;

/// Sides count left, right, bottom, top, back, front.
constexpr int sideOf(int direction, bool upper)
{
    return 2 * direction + int(upper);
}

constexpr int directionOf(int side)
{
    return side / 2;
}

/// +1 if the side's outward normal points along its axis, else -1.
constexpr int outwardSign(int side)
{
    return side % 2 == 1 ? 1 : -1;
}

/// A face of an own cell beyond which lies another level.
struct EdgeFace
{
    Index cell;
    Index face;
    int d;
    /// +1 if it is the cell's upper face, else -1.
    int outward;
};

template <int dim>
class Tiling;
template <int dim>
struct Levels;

/// Sorts spans, and joins those that touch or overlap.
Spans united(Spans spans);

/// A block of cells that is stored row by row, inside a halo.
template <int dim>
struct Patch
{
    struct Neighbour
    {
        int rank = -1; ///< -1 beyond a side of the domain that is not periodic
        int id = 0;
    };

    int id = 0;
    Coordinates<dim> first{};
    Coordinates<dim> size{};
    std::array<Neighbour, std::size_t{2} * dim> neighbours{};
    /// The index of the cell at `first`.
    Index base = 0;
    /// The side of its cells.
    double spacing = 1;
    /// Where its coordinates count from. Were that its own corner, the rounding of positions would
    /// depend on the partition.
    Vector<dim> origin{};
    /// Halvings between its cells and the finest. Its coordinates count its own cells.
    int coarseness = 0;

    Vector<dim> centre(const Coordinates<dim>& cell) const
    {
        Vector<dim> x = origin;
        for (int d = 0; d < dim; ++d)
            x[d] += (cell[d] + 0.5) * spacing;
        return x;
    }

    bool endsAt(int side) const { return neighbours[side].rank < 0; }

    /// How many cells outside the patch `cell` lies.
    int distanceTo(const Coordinates<dim>& cell) const
    {
        int distance = 0;
        for (int d = 0; d < dim; ++d)
            distance = std::max({distance, first[d] - cell[d], cell[d] - first[d] - size[d] + 1});
        return distance;
    }
};

/// Where this rank's patches lie in an array. All have the same strides, so the neighbours of cell
/// `c` are `c ± stride(d)` everywhere.
template <int dim>
class Layout
{
public:
    Layout(const Communicator& ranks, const Coordinates<dim>& cells,
           const std::array<bool, dim>& periodic, std::vector<Patch<dim>> patches, int halo);

    /// For several levels, with one patch for each. Collective.
    Layout(const Communicator& ranks, Tiling<dim> tiling, int halo);

    /// Gives all patches this origin, and the finest this size of cells.
    void place(const Vector<dim>& origin, double spacing);

    /// The same patches with cells `2^halvings` times as large, and a halo of one.
    Layout coarsened(int halvings) const;
    /// All cells as one patch that every rank holds for itself, with a halo of one; or the
    /// cells that are so many halvings larger.
    Layout merged(int halvings = 0) const;

    const Communicator& ranks() const { return ranks_; }
    /// Of the finest level.
    const Coordinates<dim>& cells() const { return cells_; }
    bool hasLevels() const { return !patchOfLevel_.empty(); }
    /// Only if it has them.
    const Levels<dim>& levels() const { return *levels_; }
    bool isPeriodic(int d) const { return periodic_[d]; }
    const std::vector<Patch<dim>>& patches() const { return patches_; }
    int halo() const { return halo_; }
    Index storageSize() const { return storageSize_; }
    Index stride(int d) const { return strides_[d]; }
    const std::array<Index, dim>& strides() const { return strides_; }

    /// What so many steps along each axis add to an index.
    Index shift(const Coordinates<dim>& steps) const
    {
        return sumDirections<dim>([&](int d) { return steps[d] * strides_[d]; });
    }

    Index index(const Patch<dim>& patch, const Coordinates<dim>& cell) const
    {
        return patch.base +
               sumDirections<dim>([&](int d) { return (cell[d] - patch.first[d]) * strides_[d]; });
    }

    /// With several levels: the index of a cell of one, which its patch must have room for.
    Index indexOn(int coarseness, const Coordinates<dim>& cell) const
    {
        return index(patches_[patchOfLevel_[coarseness]], cell);
    }

    const Patch<dim>& patchOf(Index cell) const
    {
        if (!hasLevels())
            return patches_[(cell - lead_) / patchSize_];
        std::size_t p = 0;
        while (p + 1 < patches_.size() && cell + haloOffset_ >= patches_[p + 1].base)
            ++p;
        return patches_[p];
    }
    int coarsenessOf(Index cell) const { return hasLevels() ? patchOf(cell).coarseness : 0; }
    Coordinates<dim> coordinates(Index cell) const;
    /// How many cells from this rank's own `cell` lies, on its level: 0 for one of them.
    int depthInHalo(Index cell) const;
    /// False beyond a side that is not periodic.
    bool isInDomain(const Coordinates<dim>& cell, int coarseness = 0) const;
    /// Takes coordinates beyond a periodic side back into the domain.
    Coordinates<dim> wrapped(Coordinates<dim> cell, int coarseness = 0) const;

    /// The index of a cell of the domain's finest level, if this rank owns it.
    std::optional<Index> ownIndex(const Coordinates<dim>& cell) const;
    /// The same, or else that of an own coarser cell which holds it.
    std::optional<Index> ownCellOver(const Coordinates<dim>& cell) const;
    /// This rank's part of the domain, as blocks of the finest cells. They have no storage.
    std::vector<Patch<dim>> ownBlocks() const;

    /// Calls `visit(part, coarseness)` for each level's part of spans that are in order.
    template <class Visit>
    void forEachLevel(std::span<const Span> spans, const Visit& visit) const
    {
        while (!spans.empty())
        {
            const int coarseness = coarsenessOf(spans[0].first);
            const auto end = std::ranges::partition_point(
                spans, [&](const Span& span) { return coarsenessOf(span.first) == coarseness; });
            visit(spans.first(end - spans.begin()), coarseness);
            spans = spans.subspan(end - spans.begin());
        }
    }

    /// Sets all own cells and their halos.
    void fill(double* data, double value) const;

    /// Calls `visit(cell)` for all cells of all patches and their halos.
    void forEachWithHalo(const std::function<void(Index)>& visit) const;

    /// Calls `visit(first cell, length)` for each row of a block of `size` cells at `corner`.
    template <class Visit>
    void forEachRow(Index corner, const Coordinates<dim>& size, const Visit& visit) const
    {
        for (int k = 0; k < (dim > 2 ? size[dim - 1] : 1); ++k)
            for (int j = 0; j < size[1]; ++j)
                visit(corner + j * strides_[1] + k * strides_[dim - 1], size[0]);
    }

    /// Calls `visit(cell)` for the patch's cells along `side`, and for those `depth` into the
    /// halos of the directions before it: the order in which halos and their corners are filled.
    /// With several levels, it is for those within `depth` of own cells, in any direction.
    template <class Visit>
    void forEachOnSide(const Patch<dim>& patch, int side, int depth, const Visit& visit) const
    {
        const int d = directionOf(side);
        Coordinates<dim> size = patch.size;
        Index corner = patch.base + (outwardSign(side) > 0 ? (size[d] - 1) * strides_[d] : 0);
        size[d] = 1;
        for (int other = 0; other < (hasLevels() ? dim : d); ++other)
            if (other != d)
            {
                corner -= depth * strides_[other];
                size[other] += 2 * depth;
            }
        if (hasLevels())
            return forEachRow(corner, size,
                              [&](Index first, int count)
                              {
                                  for (Index cell = first; cell < first + count; ++cell)
                                      if (closeness_[cell] > halo_ - depth)
                                          visit(cell);
                              });
        if (d == 0)
            return forEachRow(corner, size, [&](Index cell, int /*one*/) { visit(cell); });
        forEachRow(corner, size,
                   [&](Index first, int count)
                   {
                       MENISCUS_INDEPENDENT
                       for (Index cell = first; cell < first + count; ++cell)
                           visit(cell);
                   });
    }

    /// The runs of own cells for which `keep` holds. With a `faceDirection`, the row of faces on
    /// each patch's upper side is tried too. A run also ends before a cell where `breaks` holds.
    Spans spansWhere(const std::function<bool(Index)>& keep, int faceDirection = -1,
                     const std::function<bool(Index)>& breaks = {}) const;

    /// Copies `depth` layers from the neighbouring patches along direction `d`. With several
    /// levels, the first direction does it for all, and interpolates between levels. Collective.
    template <class T>
    void exchangeAlong(int d, T* data, int depth) const;

    /// Fills halos from the neighbours, and as a mirror image beyond the domain. Collective.
    template <class T>
    void fillMirrored(T* data, int depth) const;
    /// The same for marks and the like, two cells deep at most: nothing passes between levels.
    template <class T>
    void fillWithinLevels(T* data, int depth) const;
    /// The same as fillMirrored for labels: a finer ghost gets its parent's value.
    void fillWithLabels(double* data, int depth) const;
    /// The same, with the image beyond each side times that side's factor.
    template <class T>
    void fillReflected(T* data, int depth,
                       const std::array<T, std::size_t{2} * dim>& factors) const;

    /// Layers of a halo, counted from 1 outwards.
    struct Layers
    {
        int first;
        int last;
    };
    /// Sets some layers beyond a side of the domain to the mirror image times `factor`, in a halo
    /// of this depth. The factor is for the finest level: see reflectionAt.
    template <class T>
    void reflect(int side, T* data, T factor, int depth, Layers layers) const;
    /// The factor that stands for the same slip length as `finest` does, on a cell's level.
    double reflectionAt(Index cell, double finest) const
    {
        for (int halvings = coarsenessOf(cell); halvings > 0; --halvings)
            finest = (3 * finest - 1) / (3 - finest);
        return finest;
    }

    /// Calls `fill(side, layers)` for all of a halo along `d`. In a domain that is narrower than
    /// the halo, the outer layers mirror the inner ones of the other side, and come after them.
    template <class Fill>
    void forEachSideAlong(int d, int depth, const Fill& fill) const
    {
        for (int first = 1; first <= depth && !periodic_[d]; first += cells_[d])
            for (const bool upper : {false, true})
                fill(sideOf(d, upper), Layers{first, std::min(depth, first + cells_[d] - 1)});
    }

private:
    /// A patch side whose halo comes from this rank's patch `source`, or from another rank.
    struct Link
    {
        int patch;
        int side;
        int source;
    };

    struct Links
    {
        std::vector<Link> local;
        /// For each parcel, in an order that both ranks agree on.
        std::vector<std::vector<Link>> sent;
        std::vector<std::vector<Link>> received;
        mutable std::vector<Communicator::Parcel> parcels;
    };

    void findStrides(int spare);
    void linkPatches(int d);
    template <class T>
    void reflectOn(const Patch<dim>& patch, int side, T* data, T factor, int depth,
                   Layers layers) const;
    template <class T>
    void mirrorSides(T* data, int depth) const;

    template <class T>
    void exchangeWithOtherRanks(int d, T* data, int depth) const;

    Communicator ranks_;
    Coordinates<dim> cells_;
    std::array<bool, dim> periodic_;
    std::vector<Patch<dim>> patches_;
    int halo_;
    /// For `merged`, since a rank may have no patch to ask.
    Vector<dim> origin_{};
    double spacing_ = 1;
    std::array<Index, dim> strides_{};
    Index lead_ = 0;
    Index patchSize_ = 1;
    Index storageSize_ = 0;
    /// From a patch's first place to its first cell.
    Index haloOffset_ = 0;
    std::array<Links, dim> links_;

    /// These are set only with several levels. The first is by coarseness, and -1 for none.
    std::vector<int> patchOfLevel_;
    std::shared_ptr<const Levels<dim>> levels_;
    const std::uint8_t* closeness_ = nullptr;
};

} // namespace meniscus
