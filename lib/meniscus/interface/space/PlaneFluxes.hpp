#pragma once

#include <meniscus/interface/FluxScheme.hpp>

namespace meniscus
{

/// What leaves a cell is cut by the plane that holds its volume.
class PlaneFluxes final : public FluxScheme<3>
{
public:
    double shareOf(const BasicStrip<3>& strip, const BasicInterfaceCell<3>& donor,
                   const BasicVolumeFraction<3>& alpha) const override;
};

} // namespace meniscus
