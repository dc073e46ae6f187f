#pragma once

#include <meniscus/wetting/ContactColumns.hpp>
#include <meniscus/wetting/HorizontalHeights.hpp>

namespace meniscus
{

/// A model for the sides of the domain: horizontal heights at moderate angles, and columns normal
/// to the wall at the others. The contact line's cell holds a straight segment at the angle, which
/// also gives its column a height for the next column's curvature.
class VerticalHeights : public WettingModel
{
public:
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
        const ContactColumns::Straight straight = columns.straightIn(0);
        placeAt(straight, line);
        const HeightFit tip = fitContactCell(columns, straight);
        const HeightFit next = columns.has(2) ? columns.parabolaAt(1, columns.heightOf(straight.line, 0),
                                                                   columns.height(1), columns.height(2))
                                              : tip;
        columns.govern(line, 0, tip.normal, tip.bend);
        columns.govern(line, 1, next.normal, next.bend);
    }

private:
    virtual HeightFit fitContactCell(const ContactColumns& columns,
                                     const ContactColumns::Straight& straight) const = 0;
};

} // namespace meniscus
