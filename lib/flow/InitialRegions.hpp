#pragma once

#include <meniscus/flow/Domain.hpp>
#include <meniscus/mesh/ShapeTiles.hpp>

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

private:
    ShapeStack readRegions(const PhaseNames& phases);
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
