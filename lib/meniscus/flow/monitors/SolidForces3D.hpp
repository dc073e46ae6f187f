#pragma once

#include <meniscus/flow/IncompressibleFlow.hpp>

namespace meniscus
{

/// SolidForces in three dimensions.
class SolidForces3D final : public Part
{
public:
    SolidForces3D(Simulation& run, const IncompressibleFlow3D& flow, const BasicFluid<3>& fluid);

    void measure(Measures& measures) override;

private:
    double pressureOn(const WallFacet& facet) const;

    const IncompressibleFlow3D& flow_;
    const BasicFluid<3>& fluid_;
    const Interface3D* interface_;
    const Wetting3D* wetting_;
};

} // namespace meniscus
