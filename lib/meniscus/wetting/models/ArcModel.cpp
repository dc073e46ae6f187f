#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/arc/ContactArc.hpp>

namespace meniscus
{

namespace
{

class ArcModel final : public WettingModel
{
public:
    explicit ArcModel(const Mesh<2>& mesh) : corners_(mesh) {}

    bool closesColumns(double /*angle*/) const override { return true; }
    bool breaksFilms() const override { return true; }

    void fit(const ContactSite& site, ContactLine& line) const override
    {
        ContactArc(site, corners_, line).govern(line);
    }

private:
    WallCorners corners_;
};

const Registration<WettingModel> registration{
    "arc",
    "A circle that leaves the wall at the angle and holds the volumes beside it: exact for "
    "circles, on any wall.",
    {},
    {.make = makeModel<ArcModel>, .interfaceScheme = "arc", .allowsImplicitTension = true}};

} // namespace

} // namespace meniscus
