#pragma once

#include <meniscus/interface/VolumeFraction.hpp>

#include <optional>

namespace meniscus
{

/// The curvature, positive for a drop of the first phase, and the point that it belongs to.
template <int dim>
struct BasicBend
{
    double curvature = 0;
    Vector<dim> position{};
    /// There, the gradient of the fitted surface's level: its normal, if the point is on it. Zero
    /// if not known.
    Vector<dim> normal{};
};

/// No resolved interface has a larger curvature.
constexpr double sharpestBend = 1.5;

/// Beside a solid's corner, the interface ends on `wall`, whose inside is the fluid behind the
/// corner. There the first phase is inside `divide`, which halves the solid.
template <int dim>
struct BasicCornerSplit
{
    using CellShape = typename Geometry<dim>::Cell;

    Flat<dim> wall;
    Flat<dim> divide;

    BasicCornerSplit seenFrom(const Vector<dim>& origin) const
    {
        return {wall.seenFrom(origin), divide.seenFrom(origin)};
    }
    CellShape before(const CellShape& fluid) const
    {
        return Geometry<dim>::clipped(fluid, {-wall.normal, -wall.offset});
    }
    double firstPhaseBehind(const CellShape& fluid) const
    {
        return Geometry<dim>::volume(
            Geometry<dim>::clipped(Geometry<dim>::clipped(fluid, wall), divide));
    }
};

template <int dim>
struct BasicInterfaceCell
{
    Index cell = 0;
    /// False in the halo.
    bool isOwn = false;
    Flat<dim> line{};
    std::optional<BasicBend<dim>> bend{};
    /// The curvature of heights or of a contact line, else 0. Unlike `bend`, the halo has it too.
    double fluxCurvature = 0;
    /// Whether it is known to belong to an interface that the grid resolves.
    bool isExtensive = false;
    bool isSpeck = false;
    /// If set, `line` is that of the fluid before the wall alone.
    std::optional<BasicCornerSplit<dim>> split{};
};

/// What a sweep added to alpha in an own cell.
struct AlphaChange
{
    Index cell;
    double gain;
};

/// The finest cells that hold interface: this rank's own, and those one deep in the halo.
template <int dim>
class BasicBand : public MeshFollower
{
public:
    using Item = BasicInterfaceCell<dim>;

    explicit BasicBand(const BasicVolumeFraction<dim>& alpha);

    /// Leaves it empty.
    void followMesh() override;

    /// Looks at every cell.
    void find();
    /// Looks only where the band was, near `changes` since then, and where other patches are near.
    void find(std::span<const AlphaChange> changes);

    auto begin() { return cells_.begin(); }
    auto end() { return cells_.end(); }
    auto begin() const { return cells_.begin(); }
    auto end() const { return cells_.end(); }

    Item* at(Index cell) { return places_[cell] == 0 ? nullptr : &cells_[places_[cell] - 1]; }
    const Item* at(Index cell) const
    {
        return places_[cell] == 0 ? nullptr : &cells_[places_[cell] - 1];
    }

    bool isOwn(Index cell) const { return (flags_[cell] & own) != 0; }
    /// The cells on either side of where patches meet.
    const Spans& seams() const { return seams_; }

    /// The piece of the item's flat cut that lies within its cell.
    auto facetOf(const Item& item) const
    {
        const auto& fluid = alpha_.shapeOf(item.cell);
        return item.split ? Geometry<dim>::facet(item.split->before(fluid), item.line)
                          : Geometry<dim>::facet(fluid, item.line);
    }
    /// The same, by its name in the plane.
    Segment segmentOf(const Item& item) const requires(dim == 2) { return facetOf(item); }

    /// Calls `visit(neighbour, its centre)` for the interface cells of the block about a cell, the
    /// middle one included.
    template <class Visit>
    void forEachAround(Index cell, const Visit& visit) const
    {
        for (const Coordinates<dim>& steps : Cube<dim>::block)
            if (const Item* near = at(cell + alpha_.mesh().layout().shift(steps)))
            {
                Vector<dim> centre;
                std::ranges::copy(steps, centre.components.begin());
                visit(*near, centre);
            }
    }

private:
    enum Flag : std::uint8_t
    {
        own = 1,
        /// It holds fluid, and is in the domain and at most one deep in the halo.
        eligible = 2,
        suspected = 4
    };
    static constexpr Index blockLength = 16;

    void suspect(Index cell)
    {
        flags_[cell] |= suspected;
        hasSuspects_[cell / blockLength] = 1;
    }
    void markCells();
    void markEligible(const Patch<dim>& patch, Index cell, const Coordinates<dim>& at);
    void examineSuspects();

    const BasicVolumeFraction<dim>& alpha_;
    std::vector<Item> cells_;
    /// For each index: one more than its place in `cells_`, or 0.
    Array<int> places_;
    std::vector<std::uint8_t> flags_;
    std::vector<std::uint8_t> hasSuspects_;
    Spans seams_;
};

using Bend = BasicBend<2>;
using CornerSplit = BasicCornerSplit<2>;
using InterfaceCell = BasicInterfaceCell<2>;
using Band = BasicBand<2>;

} // namespace meniscus
