#include <meniscus/core/Registry.hpp>
#include <meniscus/interface/InterfaceScheme.hpp>

namespace meniscus
{
namespace
{

class PlicScheme final : public InterfaceScheme
{
public:
    double shareOf(const Strip& strip, const InterfaceCell& donor,
                   const VolumeFraction& alpha) const override
    {
        if (!alpha.isCut(donor.cell))
        {
            // Stretched to a unit square, a strip of any width keeps its digits.
            const int d = directionOf(strip.side);
            Line line = donor.line.seenFrom(outwardSign(strip.side) * (1 - strip.width) / 2 * Point::axis(d));
            line.normal[d] *= strip.width;
            return squareShareInside(line);
        }
        // Below this width, rounding in the corners would outweigh the change in the share.
        const Strip wideEnough{strip.side, std::max(strip.width, 1e-9)};
        const Polygon swept = alpha.polygon(donor.cell).clipped(wideEnough.boundary());
        const double area = swept.area();
        return area > 0 ? std::clamp(swept.clipped(donor.line).area() / area, 0.0, 1.0) : alpha[donor.cell];
    }
};

const Registration<InterfaceScheme> registration{
    "plic",
    "Geometric volume of fluid: one straight segment a cell.",
    {},
    [](const Dictionary&) -> std::unique_ptr<InterfaceScheme> { return std::make_unique<PlicScheme>(); }};

} // namespace
} // namespace meniscus
