#pragma once

#include <meniscus/cut/ShapeTiles.hpp>
#include <meniscus/cut/StackTiles3D.hpp>
#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

template <int dim>
using ShapeOf = std::conditional_t<dim == 2, Shape, Shape3D>;

/// Reads `shape`, that shape's keys, and `invert`, for a mesh on this grid.
std::shared_ptr<const Shape> readShape(const Dictionary& entry, const Grid<2>& grid);
std::shared_ptr<const Shape3D> readShape(const Dictionary& entry, const Grid<3>& grid);

/// The `initial` dictionary: regions laid in order over the last phase.
template <int dim>
class BasicInitialRegions
{
public:
    using Part = std::conditional_t<dim == 2, Polygon, Polyhedron>;

    BasicInitialRegions(const Dictionary& caseDictionary, const BasicDomain<dim>& domain);

    /// The first phase's share of a part of a cell: in 2-D to rounding error.
    double firstPhaseShare(Index cell, const Part& part);

    /// Reads the velocities. A cell of several regions gets the velocity of its centre of mass.
    void setVelocity(VectorField<dim>& U, std::span<const double> densities);

    /// Regions count from 1, as the layers of `stack` do. 0 is the background, which has no shape.
    int count() const { return int(shapes_.size()); }
    const Dictionary& entryOf(int region) const { return dictionaries_[region]; }
    int phaseOf(int region) const { return phases_[region]; }
    const ShapeOf<dim>& shapeOf(int region) const { return *shapes_[region - 1]; }
    StackOf<dim> stack() const;

    /// The fluid that each region shows, in the finest cells, by the cells' centroids. Collective.
    std::vector<double> roughVolumes();

private:
    StackOf<dim> readRegions(const PhaseNames& phases);
    StackOf<dim> stackIn(Index cell);
    double mean(std::span<const double> values, Index cell, const Part& part);

    const Mesh<dim>& mesh_;
    /// The background, and then each region.
    std::vector<Dictionary> dictionaries_;
    std::vector<int> phases_;
    std::vector<double> isFirstPhase_;
    std::vector<std::shared_ptr<const ShapeOf<dim>>> shapes_;
    std::conditional_t<dim == 2, ShapeTiles, StackTiles3D> tiles_;
};

using InitialRegions = BasicInitialRegions<2>;

} // namespace meniscus
