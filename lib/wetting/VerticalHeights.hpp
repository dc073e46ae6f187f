#pragma once

#include <meniscus/wetting/ContactColumns.hpp>
#include <meniscus/wetting/HorizontalHeights.hpp>

namespace meniscus
{

/// A model for the sides of the domain: horizontal heights at moderate angles, and columns normal
/// to the wall at the others. The interface in the contact line's cell is at the angle, and
/// also gives its column a height for the next column's curvature.
class VerticalHeights : public WettingModel
{
public:
    explicit VerticalHeights(ContactFit method) : method_(method) {}

    bool closesColumns(double angle) const override { return !isModerate(angle); }

    void fit(const ContactSite& site, ContactLine& line) const override
    {
        if (isModerate(line.angle))
        {
            if (!fitHorizontalHeights(site, line))
                fitCircleToNeighbours(site, line);
            return;
        }
        const ContactColumns columns(site, line, Upward::nearest(line.wallNormal).d);
        if (!columns.has(1))
            return fitCircleToNeighbours(site, line);
        const ContactColumns::Departure departure = columns.departureIn(0, method_);
        placeAt(departure, line);
        const HeightFit tip = fitContactCell(columns, departure);
        const HeightFit next = columns.has(2) ? columns.parabolaAt(1, departure.height, columns.height(1), columns.height(2)) : tip;
        columns.govern(line, 0, tip.normal, tip.bend);
        columns.govern(line, 1, next.normal, next.bend);
    }

private:
    virtual HeightFit fitContactCell(const ContactColumns& columns,
                                     const ContactColumns::Departure& departure) const = 0;

    ContactFit method_;
};

} // namespace meniscus
