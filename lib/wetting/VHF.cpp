#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/VerticalHeights.hpp>

namespace meniscus
{
namespace
{

class VHF final : public VerticalHeights
{
    HeightFit fitContactCell(const ContactColumns& columns,
                             const ContactColumns::Straight& straight) const override
    {
        return columns.parabolaAt(0, columns.heightOf(straight.line, -1),
                                  columns.heightOf(straight.line, 0), columns.height(1));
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
