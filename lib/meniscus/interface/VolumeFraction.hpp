#pragma once

#include <meniscus/field/CellField.hpp>
#include <meniscus/geometry/plane/PlaneGeometry.hpp>
#include <meniscus/geometry/space/SpaceGeometry.hpp>

namespace meniscus
{

/// alpha: the first phase's share of the fluid in each cell, and the cell shapes that it fills.
/// In this layer lengths are in cells, and points are relative to the centre of a cell.
template <int dim>
class BasicVolumeFraction
{
public:
    using CellShape = typename Geometry<dim>::Cell;

    /// Closer than this to 0 or 1, a cell holds no interface.
    static constexpr double trace = 1e-12;
    /// Closer than this, it counts as one phase in heights and at walls.
    static constexpr double wisp = 1e-6;

    /// What the phases fill.
    enum class Cells
    {
        fluidParts,
        /// Cut cells are taken as whole, solid part and all.
        cutOnesWhole,
        /// So are the cells within solids.
        allWhole
    };

    BasicVolumeFraction(const Mesh<dim>& mesh, Cells cells)
        : field(mesh, {}, nullptr, Grid<dim>::halo), cells_(cells), values_(field.data()),
          fluid_(mesh.fraction())
    {
    }

    ScalarField<dim> field;

    const Mesh<dim>& mesh() const { return field.mesh(); }
    double operator[](Index cell) const { return values_[cell]; }

    bool isMixed(Index cell, double margin = trace) const
    {
        return values_[cell] > margin && values_[cell] < 1 - margin;
    }

    /// True for a mixed cell, and for a full one that faces an empty one.
    bool holdsInterface(Index cell, double margin = trace) const
    {
        if (values_[cell] < 1 - margin)
            return values_[cell] > margin;
        for (int d = 0; d < dim; ++d)
            for (const Index other : {cell - mesh().stride(d), cell + mesh().stride(d)})
                if (values_[other] <= margin && mesh().open(d)[std::max(cell, other)] > 0)
                    return true;
        return false;
    }

    bool isCut(Index cell) const { return fluid_[cell] < 1 && cells_ == Cells::fluidParts; }
    bool fillsSolids() const { return cells_ == Cells::allWhole; }

    double capacity(Index cell) const
    {
        if (cells_ == Cells::fluidParts)
            return fluid_[cell];
        return fluid_[cell] > 0 || fillsSolids() ? 1 : 0;
    }

    /// `capacity` in units of Mesh::cellVolume. Round an axis, a cell's phases count as if they
    /// stood at its centroid.
    double volume(Index cell) const
    {
        return !mesh().isAxisymmetric()      ? capacity(cell)
               : cells_ == Cells::fluidParts ? mesh().volumeShare()[cell]
                                             : capacity(cell) * mesh().weight(cell);
    }

    /// How much a cell's curvature counts on its faces: fully, unless it holds next to no
    /// interface. That way the force does not jump when the interface enters a cell.
    double weightInForce(Index cell) const
    {
        // A cell counts fully from a hundredth of a cell's volume on.
        constexpr double perFullWeight = 100;
        // Not zero, so that a mean over cells that hold nothing is defined.
        constexpr double leastWeight = 1e-30;
        return std::clamp(perFullWeight * values_[cell] * (1 - values_[cell]) * capacity(cell),
                          leastWeight, 1.0);
    }

    /// What the phases fill of a cell.
    const CellShape& shapeOf(Index cell) const
    {
        return isCut(cell) ? mesh().walls().fluidOf(cell) : Geometry<dim>::whole();
    }

    /// The flat cut with this normal that holds the cell's first phase.
    Flat<dim> flatIn(Index cell, const Vector<dim>& normal) const
    {
        return isCut(cell) ? Geometry<dim>::flatHolding(shapeOf(cell), values_[cell], normal)
                           : Geometry<dim>::flatHolding(values_[cell], normal);
    }

    /// The same two, by their names in the plane.
    const Polygon& polygon(Index cell) const requires(dim == 2) { return shapeOf(cell); }
    Line lineIn(Index cell, const Point& normal) const requires(dim == 2)
    {
        return flatIn(cell, normal);
    }

private:
    Cells cells_;
    const double* values_;
    const double* fluid_;
};

using VolumeFraction = BasicVolumeFraction<2>;

} // namespace meniscus
