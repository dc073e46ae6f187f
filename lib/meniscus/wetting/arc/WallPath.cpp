#include <meniscus/wetting/arc/WallPath.hpp>

namespace meniscus
{
namespace
{

/// Cells sample a rough wall about once each, so the kink between two of their segments is spread
/// this far to either side. A line would hop to and fro across a jump in the normal.
constexpr double spread = 0.5;
/// Beyond the reach, for the spreading and for the wall's mean direction.
constexpr double margin = 1.25;
/// In radians. Less is rounding, and pins nothing.
constexpr double leastCorner = 1e-6;

double angleBetween(const Point& from, const Point& to)
{
    return std::atan2(cross(from, to), dot(from, to));
}

/// The site holds a copy of its segment.
int placeInMesh(const ContactSite& site)
{
    const Walls& walls = site.mesh().walls();
    const std::span<const WallSegment> own = walls.segmentsOf(*walls.at(site.cell()));
    return int(&*std::ranges::find(own, site.segment.from, &WallSegment::from) -
               walls.segments.data());
}

/// Half the angle that a circle of this curvature spans over the chord.
double halfTurn(double curvature, double chord)
{
    return std::asin(std::clamp(curvature * chord / 2, -1.0, 1.0));
}

} // namespace

WallPath::WallPath(const ContactSite& site, const WallCorners& corners, const ContactLine& line)
    : sense_(cross(site.segment.normal, line.dryward) > 0 ? 1 : -1), normal_(site.segment.normal)
{
    addPieces(site, corners, -1);
    std::ranges::reverse(pieces_);
    addPieces(site, corners, 1);
    measurePieces(site, line);
}

/// Appends the pieces that lie dryward of the site's segment, and its own; or those to the wet
/// side, in the order that they are met.
void WallPath::addPieces(const ContactSite& site, const WallCorners& corners, int way)
{
    const std::vector<WallSegment>& segments = site.mesh().walls().segments;
    // Segments run with the fluid on their left, which is dryward if the sense is negative.
    const bool runsDryward = sense_ < 0;
    const bool forwards = runsDryward == (way > 0);
    const std::size_t most = pieces_.size() + pieces_.capacity() / 2 - 2;
    int place = placeInMesh(site);
    Point shift;
    for (double covered = -site.segment.length() / 2;
         covered < reach + margin && pieces_.size() < most;)
    {
        const WallSegment& segment = segments[place];
        const WallCorners::Entry& entry = corners[place];
        const Point from = shift + (runsDryward ? segment.from : segment.to);
        const Point to = shift + (runsDryward ? segment.to : segment.from);
        const bool endsSharply =
            runsDryward ? entry.endsSharply
                        : segment.previous >= 0 && corners[segment.previous].endsSharply;
        boost::container::static_vector<Piece, 2> own{
            {{from, to}, segment.wall, segment.curvature, endsSharply, entry.normal}};
        if (entry.seam)
            own = {{{from, shift + *entry.seam}, entry.walls[runsDryward ? 0 : 1], 0, true},
                   {{shift + *entry.seam, to}, entry.walls[runsDryward ? 1 : 0], 0, endsSharply}};
        if (way > 0)
            pieces_.insert(pieces_.end(), own.begin(), own.end());
        else if (covered >= 0)
            pieces_.insert(pieces_.end(), own.rbegin(), own.rend());
        covered += segment.length();

        place = forwards ? segment.next : segment.previous;
        if (place < 0 || !site.wallAngles[segments[place].wall])
            return;
        shift += forwards ? segment.to - segments[place].from : segment.from - segments[place].to;
    }
}

void WallPath::measurePieces(const ContactSite& site, const ContactLine& line)
{
    // The direction of a speck of a segment is rounding error.
    constexpr double shortest = 1e-6;
    for (auto piece = pieces_.begin(); piece != pieces_.end() && pieces_.size() > 1;)
        if (piece->chord.length() < shortest)
        {
            if (piece != pieces_.begin())
                piece[-1].endsSharply = piece[-1].endsSharply || piece->endsSharply;
            piece = pieces_.erase(piece);
        }
        else
            ++piece;

    const auto normalOf = [this](const Piece& piece)
    { return piece.normal.value_or(-sense_ * leftOf(piece.chord.to - piece.chord.from)); };
    Piece* before = nullptr;
    for (Piece& piece : pieces_)
    {
        const double chord = piece.chord.length();
        const double half = halfTurn(piece.curvature, chord);
        piece.length = half == 0 ? chord : 2 * half / piece.curvature;
        piece.angle = piece.wall == line.wall
                          ? line.angle
                          : std::clamp(line.angle + site.wallAngles[piece.wall].value_or(0) -
                                           site.wallAngles[line.wall].value_or(0),
                                       0.0, std::numbers::pi);
        if (before == nullptr)
            piece.direction = sense_ * angleBetween(normal_, normalOf(piece));
        else
        {
            const double turn = sense_ * angleBetween(normalOf(*before), normalOf(piece));
            const double jump = turn - half - before->curvature * before->length / 2;
            before->endsSharply = before->endsSharply || before->wall != piece.wall;
            (before->endsSharply ? before->corner : before->kink) = jump;
            before->corner += piece.angle - before->angle;
            piece.direction = before->direction + turn;
            piece.start = before->start + before->length;
            piece.place = before->place + before->length +
                          (std::abs(before->corner) > leastCorner ? std::abs(before->corner) : 0);
        }
        before = &piece;
    }

    const Point middle = site.segment.middle();
    const Piece& home = *std::ranges::min_element(
        pieces_, {}, [&](const Piece& piece) { return piece.chord.distanceTo(middle); });
    const double origin = home.start + home.chord.shareNearest(middle) * home.length;
    for (Piece& piece : pieces_)
        piece.start -= origin;
}

/// The first and the last piece go on for ever.
auto WallPath::pieceAt(double length) const -> const Piece&
{
    return *std::prev(
        std::ranges::upper_bound(pieces_.begin() + 1, pieces_.end(), length, {}, &Piece::start));
}

double WallPath::placeAt(double length) const
{
    const Piece& piece = pieceAt(length);
    return piece.place + length - piece.start;
}

Point WallPath::pointOn(const Piece& piece, double along) const
{
    if (piece.curvature == 0)
        return piece.chord.at(along / piece.length);
    const double half = piece.curvature * along / 2;
    return piece.chord.from + 2 * std::sin(half) / piece.curvature *
                                  rotated(normalised(piece.chord.to - piece.chord.from),
                                          sense_ * (half - piece.curvature * piece.length / 2));
}

auto WallPath::at(double place) const -> Station
{
    const Piece& piece = *std::prev(
        std::ranges::upper_bound(pieces_.begin() + 1, pieces_.end(), place, {}, &Piece::place));
    const double beyond = &piece == &pieces_.back() ? 0 : place - piece.place - piece.length;
    const double along = place - piece.place - std::max(0.0, beyond);

    Station station{.point = pointOn(piece, along),
                    .normal = {},
                    .velocity = {},
                    .wall = piece.wall,
                    .wallNormal = {},
                    .angle = piece.angle,
                    .isAtCorner = beyond > 0,
                    .length = piece.start + along};
    const double bare = piece.direction + piece.curvature * (along - piece.length / 2);
    double direction = bare;
    double rate = piece.curvature;
    for (const Piece& other : pieces_)
        if (const double past = station.length - other.start - other.length;
            std::abs(past) < spread)
        {
            direction += other.kink * (past / (2 * spread) + (&other < &piece ? -0.5 : 0.5));
            rate += other.kink / (2 * spread);
        }
    if (station.isAtCorner)
    {
        rate = std::copysign(1.0, piece.corner);
        station.angle += rate * beyond;
        station.isInNook = piece.corner > leastCorner &&
                           std::next(&piece)->angle - piece.angle > piece.corner + leastCorner;
    }
    else
        station.velocity = rotated(normalised(piece.chord.to - piece.chord.from),
                                   sense_ * (bare - piece.direction));
    station.wallNormal = rotated(normal_, sense_ * direction);
    station.normal = rotated(station.wallNormal, sense_ * station.angle);
    station.turn = sense_ * rate;
    return station;
}

double WallPath::placeOf(const Point& point, const Point& normal) const
{
    // In cells.
    constexpr double samePoint = 1e-9;
    const Piece& piece = *std::ranges::min_element(
        pieces_, {}, [&](const Piece& other) { return other.chord.distanceTo(point); });
    const Point toEnd = piece.chord.to - point;
    const bool isAtStart = &piece != &pieces_.front() && norm(piece.chord.from - point) < samePoint;
    if (const Piece& wetted = isAtStart ? *std::prev(&piece) : piece;
        (isAtStart || norm(toEnd) < samePoint) && wetted.corner > leastCorner)
    {
        const double middle = wetted.place + wetted.length + wetted.corner / 2;
        return middle + std::clamp(sense_ * angleBetween(at(middle).normal, normal),
                                   -wetted.corner / 2, wetted.corner / 2);
    }
    return piece.place + piece.chord.shareNearest(point) * piece.length;
}

Point WallPath::drywardAround(const Station& station) const
{
    const auto pointAt = [this](double length)
    {
        const Piece& piece = pieceAt(length);
        return piece.chord.at((length - piece.start) / piece.length);
    };
    const Point chord = pointAt(station.length + 1) - pointAt(station.length - 1);
    return norm(chord) > 0 ? normalised(chord) : sense_ * leftOf(station.wallNormal);
}

bool WallPath::isNearConvexCorner(const Station& station) const
{
    constexpr double near = 2;
    return std::ranges::any_of(pieces_,
                               [&](const Piece& piece)
                               {
                                   return piece.corner > leastCorner &&
                                          std::abs(piece.start + piece.length - station.length) <
                                              near;
                               });
}

} // namespace meniscus
