#pragma once

#include <meniscus/cut/ShapeTiles.hpp>
#include <meniscus/flow/Domain.hpp>

namespace meniscus
{

/// The `initial` dictionary: regions laid in order over the last phase.
class InitialRegions
{
public:
    InitialRegions(const Dictionary& caseDictionary, const Domain& domain);

    /// The first phase's share of a polygon in a cell, to rounding error.
    double firstPhaseShare(Index cell, const Polygon& polygon);

    /// Reads the velocities. A cell of several regions gets the velocity of its centre of mass.
    void setVelocity(VectorField<2>& U, std::span<const double> densities);

    /// Regions count from 1, as the layers of `stack` do. 0 is the background, which has no shape.
    int count() const { return int(shapes_.size()); }
    const Dictionary& entryOf(int region) const { return dictionaries_[region]; }
    int phaseOf(int region) const { return phases_[region]; }
    const Shape& shapeOf(int region) const { return *shapes_[region - 1]; }
    ShapeStack stack() const;

private:
    ShapeStack readRegions(const PhaseNames& phases);
    ShapeStack stackIn(Index cell);
    double mean(std::span<const double> values, Index cell, const Polygon& polygon);

    const Mesh<2>& mesh_;
    /// The background, and then each region.
    std::vector<Dictionary> dictionaries_;
    std::vector<int> phases_;
    std::vector<double> isFirstPhase_;
    std::vector<std::shared_ptr<const Shape>> shapes_;
    ShapeTiles tiles_;
};

} // namespace meniscus
