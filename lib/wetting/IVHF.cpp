#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/VerticalHeights.hpp>

namespace meniscus
{
namespace
{

class IVHF final : public VerticalHeights
{
    HeightFit fitContactCell(const ContactColumns& columns,
                             const ContactColumns::Straight& straight) const override
    {
        return columns.parabolaFrom(straight, 1);
    }
};

const Registration<WettingModel> registration{
    "IVHF",
    "Han et al.'s improved vertical heights: a parabola from the contact point itself. HHF from 45 "
    "to 135 degrees. Sides only.",
    {},
    {.make = makeModel<IVHF>, .worksOnSolids = false}};

} // namespace
} // namespace meniscus
