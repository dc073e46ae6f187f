#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/VerticalHeights.hpp>

namespace meniscus
{
namespace
{

class VHF final : public VerticalHeights
{
public:
    VHF() : VerticalHeights(ContactFit::segment) {}

private:
    HeightFit fitContactCell(const ContactColumns& columns,
                             const ContactColumns::Departure& departure) const override
    {
        return columns.parabolaAt(0, columns.heightOf(departure.tangent, -1), departure.height, columns.height(1));
    }
};

const Registration<WettingModel> registration{
    "VHF",
    "Afkhami and Bussmann's vertical heights: the contact cell's segment is continued into the next "
    "column. HHF from 45 to 135 degrees. Sides only.",
    {},
    {.make = makeModel<VHF>, .worksOnSolids = false}};

} // namespace
} // namespace meniscus
