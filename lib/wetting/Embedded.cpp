#include <meniscus/core/Registry.hpp>
#include <meniscus/wetting/ContactColumns.hpp>

namespace meniscus
{
namespace
{

/// Over this last part of the contact line's way out of a column, the next column takes over.
constexpr double handoverWidth = 0.5;

HeightFit blend(const HeightFit& a, const HeightFit& b, double shareOfB)
{
    HeightFit mixed = a;
    mixed.normal = normalised(Segment{a.normal, b.normal}.at(shareOfB));
    mixed.bend = {std::lerp(a.bend.curvature, b.bend.curvature, shareOfB),
                  Segment{a.bend.position, b.bend.position}.at(shareOfB)};
    return mixed;
}

class Embedded final : public WettingModel
{
public:
    explicit Embedded(const Dictionary& schemes) : method_(readContactFit(schemes)) {}

    bool closesColumns(double /*angle*/) const override { return true; }

    void fit(const ContactSite& site, ContactLine& line) const override
    {
        const int d = columnAxis(site, line);
        const ContactColumns columns(site, line, d);
        if (!columns.has(1))
            return fitCircleToNeighbours(site, line);
        line.columnAxis = d;

        ContactColumns::Departure departure = columns.departureIn(0, method_);
        HeightFit tip = columns.parabolaOf(departure);
        HeightFit next = tip;
        if (columns.has(2))
        {
            next = columns.parabolaAt(1, departure.height, columns.height(1), columns.height(2));
            const double width = columns.distanceTo(0, departure.point) + 0.5;
            if (const double handover = std::min(1.0, 1 - width / handoverWidth); handover > 0)
            {
                const ContactColumns::Departure successor = columns.departureIn(1, method_);
                tip = blend(tip, columns.parabolaOf(successor), handover);
                next.bend = blend(next, columns.parabolaOf(successor), handover).bend;
                departure.point = Segment{departure.point, successor.point}.at(handover);
            }
        }
        placeAt(departure, line);
        columns.govern(line, 0, tip.normal, tip.bend);
        columns.govern(line, 1, next.normal, next.bend);
    }

private:
    ContactFit method_;
};

const Registration<WettingModel> registration{
    "embedded",
    "Han et al.'s model for any wall and angle: a parabola from the contact point itself.",
    {contactFitKey},
    {.make = makeModel<Embedded>}};

} // namespace
} // namespace meniscus
