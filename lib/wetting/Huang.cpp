#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/ContactColumns.hpp>

namespace meniscus
{
namespace
{

/// Puts a parabola through the heights of the two columns at the contact line, meeting the wall at
/// the angle. Continued into the solid, it gives the heights that the wall takes away.
class Huang final : public WettingModel
{
public:
    bool closesColumns(double /*angle*/) const override { return true; }

    void fit(const ContactSite& site, ContactLine& line) const override
    {
        const int d = columnAxis(site, line);
        const ContactColumns columns(site, line, d);
        if (!columns.has(1))
            return fitCircleToNeighbours(site, line);
        line.columnAxis = d;

        const ContactColumns::Departure parabola = columns.departureIn(0, ContactFit::parabola);
        placeAt(parabola, line);
        const double here = parabola.height;
        const double beyond = parabola.secondDerivative + 2 * here - columns.height(1);
        const HeightFit tip = columns.parabolaAt(0, beyond, here, columns.height(1));
        const HeightFit next = columns.has(2) ? columns.parabolaAt(1, here, columns.height(1), columns.height(2)) : tip;
        columns.govern(line, 0, line.normal(), tip.bend);
        columns.govern(line, 1, next.normal, next.bend);
    }
};

const Registration<WettingModel> registration{
    "Huang",
    "Huang et al.: a parabola through the heights beside the contact line, at the angle, is "
    "continued into the solid. Solids only.",
    {},
    {.make = makeModel<Huang>, .worksOnSides = false, .cutCellFlux = "widened"}};

} // namespace
} // namespace meniscus
