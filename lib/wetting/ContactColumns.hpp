#pragma once

#include <meniscus/wetting/WettingModel.hpp>

namespace meniscus
{

/// The columns of cells that the interface crosses as it leaves a wall, numbered from the one that
/// holds the contact line. Points are relative to the centre of the contact line's cell.
class ContactColumns
{
public:
    /// Columns along axis `d`.
    ContactColumns(const ContactSite& site, const ContactLine& line, int d);

    /// A straight interface at the contact angle.
    struct Straight
    {
        /// Where it meets the wall, and the wall's directions there.
        Point point;
        Point wallNormal;
        Point dryward;
        Line line;
    };

    bool has(int k) const { return k < count_; }
    const Upward& upward() const { return upward_; }
    double height(int k) const { return columns_[k].height; }

    /// The straight interface that leaves column `k` with the volume that it has.
    Straight straightIn(int k) const;

    /// The height of a line in the middle of column `k`, which may be -1.
    double heightOf(const Line& line, int k) const;
    /// How far the middle of column `k` lies beyond `x`, going the way that the interface goes.
    double distanceTo(int k, const Point& x) const { return way_ * (offsetOf(k) - dot(x, upward_.across())); }

    /// The parabola through three heights, the middle one in column `k`.
    HeightFit parabolaAt(int k, double before, double here, double after) const;
    /// The parabola that leaves the wall as `straight` does and passes the height of column `k`.
    HeightFit parabolaFrom(const Straight& straight, int k) const;

    /// Has `line` govern the cells of column `k` and the wisps beside them.
    void govern(ContactLine& line, int k, const Point& normal, const Bend& bend) const;

private:
    int offsetOf(int k) const { return firstOffset_ + way_ * k; }
    Point firstMixedWallCell() const;
    Line lineHolding(int k, const Point& normal) const;

    const ContactSite& site_;
    ContactLine start_;
    Upward upward_;
    int way_;
    int firstOffset_ = 0;
    int count_ = 0;
    std::array<Heights::Column, 3> columns_{};
};

/// The axis nearest to the interface's normal at the wall. The last step's is kept a little past 45
/// degrees, so that it does not flip back and forth.
int columnAxis(const ContactSite& site, const ContactLine& line);

/// For an interface that is too far from the angle, or too small, to have columns: the contact
/// line's cell gets the angle, and the curvature of the circle that leaves the wall at the angle
/// and joins the interface nearby.
void fitCircleToNeighbours(const ContactSite& site, ContactLine& line);

/// Moves `line` to where `straight` meets the wall.
inline void placeAt(const ContactColumns::Straight& straight, ContactLine& line)
{
    line.point = straight.point;
    line.wallNormal = straight.wallNormal;
    line.dryward = straight.dryward;
}

} // namespace meniscus
