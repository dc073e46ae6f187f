#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/VerticalHeights.hpp>

namespace meniscus
{
namespace
{

class IVHF final : public VerticalHeights
{
public:
    explicit IVHF(const Dictionary& schemes) : VerticalHeights(readContactFit(schemes)) {}

private:
    HeightFit fitContactCell(const ContactColumns& columns,
                             const ContactColumns::Departure& departure) const override
    {
        return columns.parabolaOf(departure);
    }
};

const Registration<WettingModel> registration{
    "IVHF",
    "Han et al.'s improved vertical heights: a parabola from the contact point itself. HHF from 45 "
    "to 135 degrees. Sides only.",
    {contactFitKey},
    {.make = makeModel<IVHF>, .worksOnSolids = false}};

} // namespace
} // namespace meniscus
