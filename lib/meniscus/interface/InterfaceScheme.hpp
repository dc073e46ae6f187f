#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/interface/FluxScheme.hpp>
#include <meniscus/interface/Heights.hpp>

namespace meniscus
{

/// How the phases lie within a mixed cell.
class InterfaceScheme : public FluxScheme<2>
{
public:
    static constexpr std::string_view family = "interface";
    /// The dictionary is `schemes`.
    using Factory = std::unique_ptr<InterfaceScheme> (*)(const Dictionary&);

    /// The normal and the curvature in a cell, given an estimate of the normal. Only for a sharp
    /// one.
    virtual std::optional<HeightFit> fit(const Heights& heights, Index cell,
                                         const Point& estimate) const
    {
        return heights.fit(cell, estimate);
    }

    /// The same between two sweeps, where it only shapes fluxes and gives no force.
    virtual std::optional<HeightFit> fitForFluxes(const Heights& heights, Index cell,
                                                  const Point& estimate) const
    {
        return fit(heights, cell, estimate);
    }

    /// Whether the interface stays one cell thick, as height functions need.
    virtual bool isSharp() const { return true; }
    /// Whether its fits are circles, whose forces can be made to cancel between neighbours.
    virtual bool fitsCircles() const { return false; }
};

} // namespace meniscus
