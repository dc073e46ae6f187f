#pragma once

#include <meniscus/geometry/plane/Arc.hpp>
#include <meniscus/wetting/WettingModel.hpp>

#include <bitset>

namespace meniscus
{

/// Weighted sums of the cells' volumes, less an arc's, in windows along the interface as it leaves
/// a wall. They are height functions whose columns stand square to the arc and slide with the
/// contact point. Every weight goes smoothly to zero, so no sum ever jumps.
///
/// Points are relative to the centre of the site's cell, and lengths run from the contact point.
class ArcWindows
{
public:
    /// In cells. Near 45 degrees a cell holds up to 1.4 of interface, which sets the least spacing
    /// that leaves no window empty.
    static constexpr double spacing = 1.2;
    static constexpr double middleOf(int window) { return (window + 0.5) * spacing; }
    double weightIn(int window, double length) const;

    /// `sense` is +1 if the interface leaves the wall clockwise of its normal, else -1. Another
    /// line's wedge begins `gapBehind` behind this one's.
    ArcWindows(const ContactSite& site, double sense, double gapBehind);

    /// An arc whose own point lies this far along the interface.
    struct Stretch
    {
        Arc arc;
        double length = 0;
    };

    /// The excess of volume, and how the arc's volume grows as it shifts along its normal, turns
    /// anticlockwise about its point, bends, and as its curvature rises along it.
    struct Sum
    {
        double excess = 0;
        double squares = 0;
        Vector<3> growth{};
        double cubic = 0;
        /// The growth as the arc moves along its tangent.
        double slide = 0;
    };

    /// Three windows, from `first` on. The arc ends at `end`.
    std::array<Sum, 3> measure(const Stretch& stretch, const CornerSplit& end, int first,
                               int count) const;

    /// One cell, as an arc sees it.
    struct View
    {
        double length = 0;
        /// Falls from 1 to 0 with the distance from the arc.
        double nearness = 0;
    };
    View view(const Stretch& stretch, const Point& centre) const;
    double excessIn(const Arc& arc, const CornerSplit& end, const Point& centre) const;

    Point tangentOf(const Arc& arc) const { return -sense_ * leftOf(arc.normal); }

    /// Calls `visit(centre)` for the cells near `x` that the fluid at the site reaches.
    template <class Visit>
    void forEachNear(const Point& x, double distance, const Visit& visit) const
    {
        const auto bound = [](double at) { return std::clamp(int(std::lround(at)), -far, far); };
        for (int j = bound(x[1] - distance); j <= bound(x[1] + distance); ++j)
            for (int i = bound(x[0] - distance); i <= bound(x[0] + distance); ++i)
                if (isReached_[placeOf(i, j)])
                    visit(Point{double(i), double(j)}, site_.cell() + i + j * stride_);
    }

private:
    static constexpr int far = Heights::reach;
    static constexpr std::size_t width = 2 * far + 1;
    static std::size_t placeOf(int i, int j) { return i + far + width * (j + far); }

    Arc::Cut cut(const Arc& arc, const CornerSplit& end, const Point& centre, Index cell) const;

    const ContactSite& site_;
    Index stride_;
    double sense_;
    /// How far behind the contact point the first window has its full weight.
    double reachBehind_;
    std::bitset<width * width> isReached_;
};

} // namespace meniscus
