#include <meniscus/interface/space/PlaneFluxes.hpp>

namespace meniscus
{

double PlaneFluxes::shareOf(const BasicStrip<3>& strip, const BasicInterfaceCell<3>& donor,
                            const BasicVolumeFraction<3>& alpha) const
{
    // In cells. Below this width, rounding in the corners would outweigh the change in the share.
    constexpr double thinnestStrip = 1e-6;
    const int d = directionOf(strip.side);
    Point3D size{1, 1, 1};
    size[d] = std::max(strip.width, thinnestStrip);
    const double ofBox = boxShareInside(
        donor.line.seenFrom(outwardSign(strip.side) * (1 - size[d]) / 2 * Point3D::axis(d)), size);
    if (!alpha.isCut(donor.cell) || ofBox == 0 || ofBox == 1)
        return ofBox;
    const Polyhedron swept =
        alpha.shapeOf(donor.cell).clipped(BasicStrip<3>{strip.side, size[d]}.boundary());
    const double volume = swept.volume();
    const Quadric plane{donor.line.offset * donor.line.normal, donor.line.normal};
    return volume > 0 ? std::clamp(cut(swept, plane).volume / volume, 0.0, 1.0) : alpha[donor.cell];
}

} // namespace meniscus
