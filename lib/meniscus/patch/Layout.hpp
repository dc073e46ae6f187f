#pragma once

#include <meniscus/core/Communicator.hpp>
#include <meniscus/core/Vector.hpp>
#include <meniscus/patch/Kernel.hpp>

#include <array>
#include <functional>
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

    /// Gives all patches this origin and size of cells.
    void place(const Vector<dim>& origin, double spacing);

    /// The same patches with cells `2^halvings` times as large, and a halo of one.
    Layout coarsened(int halvings) const;
    /// All cells as one patch that every rank holds for itself, with a halo of one.
    Layout merged() const;

    const Communicator& ranks() const { return ranks_; }
    const Coordinates<dim>& cells() const { return cells_; }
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

    const Patch<dim>& patchOf(Index cell) const { return patches_[(cell - lead_) / patchSize_]; }
    Coordinates<dim> coordinates(Index cell) const;
    /// How many cells outside its patch `cell` lies: 0 for one of this rank's own.
    int depthInHalo(Index cell) const;
    /// False beyond a side that is not periodic.
    bool isInDomain(const Coordinates<dim>& cell) const;
    /// Takes coordinates beyond a periodic side back into the domain.
    Coordinates<dim> wrapped(Coordinates<dim> cell) const;

    /// The index of a cell of the domain, if this rank owns it.
    std::optional<Index> ownIndex(const Coordinates<dim>& cell) const;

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
    template <class Visit>
    void forEachOnSide(const Patch<dim>& patch, int side, int depth, const Visit& visit) const
    {
        const int d = directionOf(side);
        Coordinates<dim> size = patch.size;
        Index corner = patch.base + (outwardSign(side) > 0 ? (size[d] - 1) * strides_[d] : 0);
        size[d] = 1;
        for (int earlier = 0; earlier < d; ++earlier)
        {
            corner -= depth * strides_[earlier];
            size[earlier] += 2 * depth;
        }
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

    /// Copies `depth` layers from the neighbouring patches along direction `d`. Collective.
    template <class T>
    void exchangeAlong(int d, T* data, int depth) const;

    /// Fills halos from the neighbours, and as a mirror image beyond the domain. Collective.
    template <class T>
    void fillMirrored(T* data, int depth) const;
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
    /// of this depth.
    template <class T>
    void reflect(int side, T* data, T factor, int depth, Layers layers) const;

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

    void linkPatches(int d);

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
    std::array<Links, dim> links_;
};

} // namespace meniscus
