#pragma once

#include <meniscus/geometry/Arc.hpp>
#include <meniscus/mesh/Mesh.hpp>
#include <meniscus/wetting/ContactLine.hpp>

namespace meniscus
{

/// The true wall near a contact line: the circle through the ends of its segment, so that its
/// normal turns continuously from cell to cell. Lengths along it run dryward from the middle.
class WallCurve
{
public:
    WallCurve(const WallSegment& segment, const Point& dryward)
        : circle_{segment.middle(), segment.normal, segment.curvature}, dryward_(dryward)
    {
        const double squared = square(segment.length() / 2);
        circle_.point += segment.curvature * squared /
                         (1 + std::sqrt(std::max(0.0, 1 - square(segment.curvature) * squared))) *
                         segment.normal;
    }

    double lengthTo(const Point& x) const { return dot(x - circle_.point, dryward_); }
    Point pointAt(double length) const { return circle_.pointAlong(dryward_, length); }
    /// How far the wall's directions turn anticlockwise in unit length.
    double turn() const { return cross(circle_.normal, dryward_) * circle_.curvature; }

    /// Sets the line's point and the wall's directions.
    void moveTo(double length, ContactLine& line) const
    {
        line.point = pointAt(length);
        line.wallNormal = turn() == 0 ? circle_.normal : rotated(circle_.normal, turn() * length);
        line.dryward = cross(circle_.normal, dryward_) * leftOf(line.wallNormal);
    }

    /// The curve of the segment that lies abreast of a length, and the length along that curve. It
    /// goes two segments at most, and round no corner.
    static std::pair<WallCurve, double> abreast(const Mesh<2>& mesh, const WallSegment& home,
                                                const Point& dryward, double length);

private:
    Arc circle_;
    Point dryward_;
};

} // namespace meniscus
