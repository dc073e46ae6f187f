#pragma once

#include <meniscus/wetting/WettingModel.hpp>
#include <meniscus/wetting/arc/WallCorners.hpp>

#include <boost/container/static_vector.hpp>

namespace meniscus
{

/// The way that a contact line takes along the walls, from the wet side to the dry one. Points are
/// relative to the centre of the site's cell.
///
/// One parameter, the place, gives both the contact point and the interface's direction there, and
/// neither ever jumps. Along a wall the place is a length. At a sharp corner, or at a seam between
/// two angles, the point stands still while the place turns the interface: Gibbs's condition.
class WallPath
{
public:
    /// How far from the middle of the site's segment a line may stand, in cells.
    static constexpr double reach = 2.5;

    WallPath(const ContactSite& site, const WallCorners& corners, const ContactLine& line);

    struct Station
    {
        Point point;
        /// The interface's normal there.
        Point normal;
        /// How fast the point moves with the place, and the normal turns anticlockwise.
        Point velocity;
        double turn = 0;
        /// At a corner, these are the wetted face's.
        int wall = 0;
        Point wallNormal;
        double angle = 0;
        bool isAtCorner = false;
        /// At a concave one, which pins only between very unlike angles.
        bool isInNook = false;
        /// Along the wall, without the corners' part.
        double length = 0;
    };

    Station at(double place) const;
    double lowest() const { return placeAt(std::max(-reach, pieces_.front().start)); }
    double highest() const
    {
        return placeAt(std::min(reach, pieces_.back().start + pieces_.back().length));
    }
    /// To the wall's end, dryward or the other way by the sign of `way`. At least a cell, if the
    /// wall goes on.
    double distanceToEnd(double place, int way) const
    {
        const Piece& last = pieces_.back();
        return way < 0 ? place - pieces_.front().place : last.place + last.length - place;
    }
    /// The place nearest to a point and, at a corner, to the interface's normal.
    double placeOf(const Point& point, const Point& normal) const;

    /// +1 if the dry side lies anticlockwise of the wall's normal, else -1.
    double sense() const { return sense_; }
    /// The wall's mean direction over a cell on either side.
    Point drywardAround(const Station& station) const;
    bool isNearConvexCorner(const Station& station) const;

private:
    /// An arc of a circle. Directions are angles of the wall's normal, which grow dryward on a
    /// convex wall.
    struct Piece
    {
        Segment chord;
        int wall = 0;
        double curvature = 0;
        bool endsSharply = false;
        /// Unless it is the chord's.
        std::optional<Point> normal{};
        double length = 0;
        /// The length and the place at its start.
        double start = 0;
        double place = 0;
        /// In its middle.
        double direction = 0;
        double angle = 0;
        /// What the direction jumps by at its end: at a corner, and where the wall is smooth.
        double corner = 0;
        double kink = 0;
    };

    void addPieces(const ContactSite& site, const WallCorners& corners, int way);
    void measurePieces(const ContactSite& site, const ContactLine& line);
    const Piece& pieceAt(double length) const;
    double placeAt(double length) const;
    Point pointOn(const Piece& piece, double along) const;

    boost::container::static_vector<Piece, 48> pieces_;
    double sense_ = 1;
    /// That of direction zero.
    Point normal_;
};

} // namespace meniscus
