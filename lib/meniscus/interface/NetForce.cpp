#include <meniscus/interface/NetForce.hpp>

namespace meniscus
{
namespace
{

/// In radians. A force along the interface can only be made of opposite ones across it, on cells
/// whose normals differ. Those would grow without bound as it flattens, and feed short waves, so
/// they fade where the normals spread by less than this.
constexpr double leastSpread = 0.05;

/// What a whole segment hands to each whole neighbour of its force. It leaves nothing of a force
/// that alternates, which has no sum and would only stiffen the shortest waves.
constexpr double smoothingRate = 0.25;

/// In cells. A shorter segment's direction is unsure, and it takes less.
constexpr double shortestSegment = 0.1;

/// From 1 to 0, as two circles' gradients part. Beyond a kink that large lies another interface, or
/// a corner that no circle resolves.
double agreementOf(const Point& a, const Point& b)
{
    // In radians.
    constexpr double smallKink = 0.1;
    constexpr double largestKink = 2 * smallKink;
    return std::clamp((square(largestKink) - dot(a - b, a - b)) /
                          (square(largestKink) - square(smallKink)),
                      0.0, 1.0);
}

double shareInside(const Line& line, const Point& from, const Point& to)
{
    const auto [low, high] = std::minmax({line.level(from), line.level(to)});
    return low >= 0 ? 0 : high <= 0 ? 1 : low / (low - high);
}

} // namespace

NetForce::NetForce(const Heights& heights, Band& band)
    : heights_(heights), alpha_(heights.alpha()), band_(band), exchanged_(alpha_.mesh())
{
}

bool NetForce::liesOnWall(Index cell) const
{
    const Index up = alpha_.mesh().stride(1);
    return alpha_.isCut(cell) ||
           !std::ranges::all_of(std::array{cell - 1, cell + 1, cell - up, cell + up},
                                [this](Index other) { return heights_.isUsable(other); });
}

void NetForce::findCircles(std::span<const Junction> junctions)
{
    const auto circleOf = [this](Index cell, const std::optional<Bend>& bend)
    {
        return bend && bend->normal != Point{}
                   ? Circle{bend->normal - bend->curvature * bend->position, bend->curvature,
                            alpha_.weightInForce(cell)}
                   : Circle{};
    };
    pieces_.clear();
    for (const InterfaceCell& item : band_)
        pieces_.push_back({circleOf(item.cell, item.bend)});
    for (const auto& [cell, share, bend] : junctions)
    {
        Circle& circle = pieceOf(*band_.at(cell)).circle;
        circle = circleOf(cell, bend);
        circle.freedom = 1 - share;
    }
    // A wall bears a part of such a cell's force. Making up for that part would set a film
    // swinging.
    for (const InterfaceCell& item : band_)
        if (liesOnWall(item.cell))
            pieceOf(item).circle.freedom = 0;
}

/// Of a neighbour that is a mirror image, and so not in the band.
const InterfaceCell* NetForce::originalOf(Index cell, Coordinates<2> steps, Point& signs) const
{
    const Layout<2>& layout = alpha_.mesh().layout();
    for (const int d : {0, 1})
    {
        Coordinates<2> at = layout.coordinates(cell);
        at[d] += steps[d];
        if (!layout.isInDomain(at))
        {
            signs[d] = -1;
            steps[d] = 0;
        }
    }
    return band_.at(cell + layout.shift(steps));
}

void NetForce::findLinks(const InterfaceCell& item)
{
    Piece& piece = pieceOf(item);
    piece.firstLink = links_.size();
    for (const Coordinates<2>& steps : Cube<2>::block)
    {
        const Index other = item.cell + alpha_.mesh().layout().shift(steps);
        const InterfaceCell* near = band_.at(other);
        Point signs{1, 1};
        if (near == nullptr && alpha_.isMixed(other) && heights_.isUsable(other))
            near = originalOf(item.cell, steps, signs);
        if (near == nullptr || pieceOf(*near).circle.weight == 0)
            continue;
        Link link{&pieceOf(*near), {double(steps[0]), double(steps[1])}, signs, 0};
        link.agreement =
            agreementOf(piece.circle.at(link.centre / 2), link.gradientAt(link.centre / 2));
        if (link.agreement > 0)
            links_.push_back(link);
    }
    piece.linkCount = links_.size() - piece.firstLink;
}

/// For each side, the part of the rise in alpha across it that takes the cell's curvature. Between
/// two free arcs that is the rise to the face's wetted share, so that both end on the interface.
std::array<double, 4> NetForce::findRises(const InterfaceCell& item)
{
    // A cell of less weight may be about to leave the band, and its segment means little.
    constexpr double leastWeight = 0.1;
    const Mesh<2>& mesh = alpha_.mesh();
    const Piece& piece = pieceOf(item);
    const Circle& own = piece.circle;
    const std::span<const Link> links = linksOf(piece);
    std::array<double, 4> rises{};
    for (int side = 0; side < 4; ++side)
    {
        const int d = directionOf(side);
        const Index other = item.cell + outwardSign(side) * mesh.stride(d);
        const Index face = std::max(item.cell, other);
        const InterfaceCell* near = band_.at(other);
        rises[side] = mesh.open(d)[face] * (alpha_[other] - alpha_[item.cell]);
        if (near != nullptr)
            rises[side] *= own.weight / (own.weight + alpha_.weightInForce(other));

        const Point out = outwardSign(side) * Point::axis(d);
        const auto link = std::ranges::find(links, out, &Link::centre);
        if (link == links.end() || mesh.open(d)[face] < 1)
            continue;
        const Circle& beyond = link->piece->circle;
        const double trust = link->agreement * own.freedom * beyond.freedom *
                             std::min(1.0, std::min(own.weight, beyond.weight) / leastWeight);
        const Point from = (out - Point::axis(1 - d)) / 2;
        const Point to = (out + Point::axis(1 - d)) / 2;
        double wetted = shareInside(item.line, from, to);
        if (near != nullptr)
            wetted = (wetted + shareInside(near->line, from - out, to - out)) / 2;
        const double shift = trust * (wetted - alpha_[item.cell] - rises[side]);
        rises[side] += shift;
        if (near != nullptr && shift != 0 && (outwardSign(side) > 0 || !near->isOwn))
            shifts_.push_back({face, d, shift});
    }
    return rises;
}

/// A circle's gradient is linear, so an end on a side is a mean of ends at that side's corners. At
/// a corner, the ends of the four cells cancel if all take the same tangent: the mean of theirs.
Point NetForce::forceOfKinks(const Piece& piece, const std::array<double, 4>& rises) const
{
    Point force;
    for (const int j : {-1, 1})
        for (const int i : {-1, 1})
        {
            const double ends = i * j * (rises[sideOf(1, j > 0)] - rises[sideOf(0, i > 0)]);
            if (ends == 0)
                continue;
            const Point corner{i / 2.0, j / 2.0};
            Point sum;
            double weights = 0;
            for (const Link& link : linksOf(piece))
                if (link.centre[0] * i >= 0 && link.centre[1] * j >= 0)
                {
                    const double weight = link.piece->circle.weight * link.agreement;
                    sum += weight * link.gradientAt(corner);
                    weights += weight;
                }
            force += ends * leftOf(sum / weights - piece.circle.at(corner));
        }
    return force;
}

Point NetForce::smoothedForceOf(const Piece& piece) const
{
    Point gain;
    for (const Link& link : linksOf(piece))
        gain += link.agreement *
                (piece.room * link.seen(link.piece->lacking) - link.piece->room * piece.lacking);
    return piece.lacking + smoothingRate * gain;
}

/// The least curvatures on the block that add up to the cell's force are each the part of one
/// vector along that cell's area.
Point NetForce::offerOf(const Piece& piece) const
{
    std::array rows{square(leastSpread) * Point::axis(0), square(leastSpread) * Point::axis(1)};
    for (const Link& link : linksOf(piece))
        for (const int d : {0, 1})
            rows[d] +=
                link.agreement * link.seen(link.piece->area)[d] * link.seen(link.piece->uptake);
    const Point force = smoothedForceOf(piece);
    return (force[1] * leftOf(rows[0]) - force[0] * leftOf(rows[1])) / cross(rows[0], rows[1]);
}

void NetForce::shareWithHalo(Point Piece::*vector)
{
    for (const int d : {0, 1})
    {
        exchanged_.set(band_, [&](const InterfaceCell& item)
                       { return std::optional((pieceOf(item).*vector)[d]); });
        for (const InterfaceCell& item : band_)
            if (!item.isOwn)
                (pieceOf(item).*vector)[d] = exchanged_[item.cell];
    }
}

void NetForce::balance(std::span<const Junction> junctions)
{
    findCircles(junctions);
    links_.clear();
    shifts_.clear();
    for (const InterfaceCell& item : band_)
        if (Piece& piece = pieceOf(item); item.isOwn && piece.circle.weight > 0)
        {
            findLinks(item);
            const std::array rises = findRises(item);
            piece.area = {rises[1] - rises[0], rises[3] - rises[2]};
            piece.lacking = forceOfKinks(piece, rises);
        }
    shareWithHalo(&Piece::area);
    shareWithHalo(&Piece::lacking);

    for (Piece& piece : pieces_)
    {
        const double squared = dot(piece.area, piece.area);
        piece.room = piece.circle.freedom * std::sqrt(squared);
        piece.uptake =
            piece.circle.freedom / std::sqrt(squared + square(shortestSegment)) * piece.area;
    }
    for (Piece& piece : pieces_)
        if (piece.linkCount > 0)
            piece.offer = offerOf(piece);
    shareWithHalo(&Piece::offer);

    for (InterfaceCell& item : band_)
        for (const Piece& piece = pieceOf(item); const Link& link : linksOf(piece))
            if (item.bend)
                item.bend->curvature +=
                    link.agreement * dot(link.seen(link.piece->offer), piece.uptake);
}

} // namespace meniscus
