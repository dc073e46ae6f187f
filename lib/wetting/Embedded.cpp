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
    bool closesColumns(double /*angle*/) const override { return true; }

    void fit(const ContactSite& site, ContactLine& line) const override
    {
        const int d = columnAxis(site, line);
        const ContactColumns columns(site, line, d);
        if (!columns.has(1))
            return fitCircleToNeighbours(site, line);
        line.columnAxis = d;

        ContactColumns::Straight straight = columns.straightIn(0);
        HeightFit tip = columns.parabolaFrom(straight, 1);
        HeightFit next = tip;
        if (columns.has(2))
        {
            next = columns.parabolaAt(1, columns.heightOf(straight.line, 0), columns.height(1), columns.height(2));
            const double width = columns.distanceTo(0, straight.point) + 0.5;
            if (const double handover = std::min(1.0, 1 - width / handoverWidth); handover > 0)
            {
                const ContactColumns::Straight after = columns.straightIn(1);
                const HeightFit successor = columns.parabolaFrom(after, 2);
                tip = blend(tip, successor, handover);
                next = blend(next, successor, handover);
                straight.point = Segment{straight.point, after.point}.at(handover);
            }
        }
        placeAt(straight, line);
        columns.govern(line, 0, tip.normal, tip.bend);
        columns.govern(line, 1, next.normal, next.bend);
    }
};

const Registration<WettingModel> registration{
    "embedded",
    "Han et al.'s model for any wall and angle: a parabola from the contact point itself.",
    {},
    {.make = makeModel<Embedded>}};

} // namespace
} // namespace meniscus
