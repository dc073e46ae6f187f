#include <meniscus/flow/implicit/Menisci.hpp>

#include <boost/pending/disjoint_sets.hpp>

#include <numeric>

namespace meniscus
{
namespace
{

/// A shorter piece joins its neighbour, as does one whose middle is nearer than this to the
/// neighbour's. The flow could move the two apart only by a vortex. Larger
/// elements would hide ripples from the force.
constexpr double shortestElement = 0.15;
/// A cosine. Two cells that lie this nearly along the normal share one column of heights, and so
/// one element.
constexpr double leastStacking = 0.95;
/// A shorter piece is a wisp, and its normal means nothing.
constexpr double longestWisp = 0.02;
/// Between the ends of two segments that follow each other.
constexpr double widestGap = 0.9;
/// A cosine. A segment that faces away by more belongs to another interface.
constexpr double leastOpposition = 0.3;

Point outwardAt(int side)
{
    return outwardSign(side) * Point::axis(directionOf(side));
}

bool partsPhases(const BandPiece& piece)
{
    return std::ranges::any_of(piece.faces, [&](const BandPiece::Face& face)
                               { return face.area > 0 && face.facesFull != piece.isFull; });
}

/// In a sliver along a wall, the shares of the long face and of the wall need not agree. Its extent
/// is then long, though it could hardly move, and as an element it would pin its chain.
double sizeOf(const BandPiece& piece, const Point& extent)
{
    const bool isCut =
        std::ranges::any_of(piece.faces, [](const BandPiece::Face& face) { return face.open < 1; });
    return isCut ? std::min(norm(extent), piece.segment.length()) : norm(extent);
}

Coordinates<2> beyond(Coordinates<2> cell, int side)
{
    cell[directionOf(side)] += outwardSign(side);
    return cell;
}

} // namespace

Menisci::Menisci(const Interface& interface, const BandValues& jumps, const Unknowns& unknowns,
                 const FaceField<2>& givenFlux)
    : layout_(interface.mesh().layout()), isRound_(interface.mesh().isAxisymmetric())
{
    for (const InterfaceCell& item : interface.band())
        if (item.isOwn)
            pieces_.push_back(pieceOf(interface, item, jumps[item.cell], unknowns, givenFlux));
    layout_.ranks().gather(pieces_);
    std::ranges::sort(pieces_, {}, &Piece::cell);

    std::vector<Point> extents;
    extents.reserve(pieces_.size());
    for (int piece = 0; piece < std::ssize(pieces_); ++piece)
        extents.push_back(extentOf(piece));
    chooseLeaders(extents);
    formChains(linkLeaders(extents));
    measureElements(extents);
    findGains();
}

std::optional<int> Menisci::pieceAt(const Coordinates<2>& cell) const
{
    const Coordinates<2> place = layout_.wrapped(cell);
    const auto found = std::ranges::lower_bound(pieces_, place, {}, &Piece::cell);
    if (found == pieces_.end() || found->cell != place)
        return std::nullopt;
    return int(found - pieces_.begin());
}

std::optional<int> Menisci::elementAt(const Coordinates<2>& cell) const
{
    const std::optional<int> piece = pieceAt(cell);
    if (!piece || elementOf_[*piece] < 0)
        return std::nullopt;
    return elementOf_[*piece];
}

std::optional<int> Menisci::elementNear(const Coordinates<2>& cell) const
{
    std::optional<int> element = elementAt(cell);
    for (int side = 0; side < Cube<2>::sides && !element; ++side)
        element = elementAt(beyond(cell, side));
    return element;
}

template <class Visit>
void Menisci::forEachNear(const Coordinates<2>& cell, int reach, const Visit& visit) const
{
    for (int j = -reach; j <= reach; ++j)
        for (int i = -reach; i <= reach; ++i)
            if (const std::optional<int> piece = pieceAt({cell[0] + i, cell[1] + j}))
                visit(*piece, Point{double(i), double(j)});
}

double Menisci::wettedShare(int piece, int side) const
{
    const Piece& own = pieces_[piece];
    const Piece::Face& face = own.faces[side];
    if (face.isOnSide)
        return face.wetted;
    const std::optional<int> other = pieceAt(beyond(own.cell, side));
    if (!other || (!elementOf_.empty() && elementOf_[*other] < 0))
        return face.facesFull ? 1 : 0;
    const Piece& theirs = pieces_[*other];
    return (own.weight * face.wetted + theirs.weight * theirs.faces[side ^ 1].wetted) /
           (own.weight + theirs.weight);
}

Point Menisci::extentOf(int piece) const
{
    const Piece& own = pieces_[piece];
    Point extent = own.wettedWall;
    for (int side = 0; side < Cube<2>::sides; ++side)
        extent += -own.faces[side].open * wettedShare(piece, side) * outwardAt(side);
    return extent;
}

void Menisci::chooseLeaders(const std::vector<Point>& extents)
{
    std::vector<int> order(pieces_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&](int piece) { return sizeOf(pieces_[piece], extents[piece]); });
    leaders_.assign(pieces_.size(), -1);
    for (const int piece : order)
    {
        const Piece& own = pieces_[piece];
        const double length = sizeOf(pieces_[piece], extents[piece]);
        double least = std::numeric_limits<double>::infinity();
        int leader = length > longestWisp || partsPhases(own) ? piece : -1;
        forEachNear(
            own.cell, 1,
            [&](int other, const Point& centre)
            {
                const Piece& theirs = pieces_[other];
                const double distance =
                    norm(centre + theirs.segment.middle() - own.segment.middle());
                const bool isStacked = dot(centre, centre) == 1 &&
                                       std::abs(dot(centre, theirs.normal)) > leastStacking;
                if (leaders_[other] == other && distance < least &&
                    (isStacked || std::min(length, distance) < shortestElement) &&
                    (length < longestWisp || dot(own.normal, theirs.normal) > -leastOpposition))
                    std::tie(least, leader) = std::pair(distance, other);
            });
        leaders_[piece] = leader;
    }
}

/// Each end of a segment is joined to the nearest opposite end of another, and so are their
/// leaders.
auto Menisci::linkLeaders(const std::vector<Point>& extents) const -> std::vector<Link>
{
    const auto counts = [&](int piece)
    { return leaders_[piece] == piece || sizeOf(pieces_[piece], extents[piece]) > longestWisp; };
    std::vector<Link> links;
    for (int piece = 0; piece < std::ssize(pieces_); ++piece)
        for (const bool isForwards : {false, true})
        {
            const Piece& own = pieces_[piece];
            double least = counts(piece) ? widestGap : 0;
            int nearest = piece;
            forEachNear(own.cell, 1,
                        [&](int other, const Point& centre)
                        {
                            const Segment& theirs = pieces_[other].segment;
                            const double gap = isForwards
                                                   ? norm(centre + theirs.from - own.segment.to)
                                                   : norm(centre + theirs.to - own.segment.from);
                            if (other != piece && counts(other) && gap < least &&
                                dot(own.normal, pieces_[other].normal) > -leastOpposition)
                                std::tie(least, nearest) = std::pair(gap, other);
                        });
            if (const auto [from, to] = std::minmax(leaders_[piece], leaders_[nearest]); from != to)
                links.push_back({from, to, 0});
        }
    std::ranges::sort(links, {}, [](const Link& link) { return std::pair(link.from, link.to); });
    links.erase(std::unique(links.begin(), links.end()), links.end());
    return links;
}

void Menisci::formChains(const std::vector<Link>& links)
{
    const int count = int(pieces_.size());
    boost::disjoint_sets_with_storage<> sets(count);
    for (const Link& link : links)
        sets.union_set(link.from, link.to);
    std::vector<int> chainOf(count, -1);
    for (int piece = 0; piece < count; ++piece)
        if (leaders_[piece] >= 0 && partsPhases(pieces_[piece]))
            if (int& chain = chainOf[sets.find_set(leaders_[piece])]; chain < 0)
            {
                chain = int(chains_.size());
                chains_.emplace_back();
            }

    elementOf_.assign(count, -1);
    for (int piece = 0; piece < count; ++piece)
        if (const int chain = chainOf[sets.find_set(piece)]; leaders_[piece] == piece && chain >= 0)
        {
            elementOf_[piece] = int(elements_.size());
            chains_[chain].push_back(elementOf_[piece]);
            elements_.push_back({.leader = piece, .chain = chain});
        }
    for (int piece = 0; piece < count; ++piece)
        if (leaders_[piece] >= 0)
            elementOf_[piece] = elementOf_[leaders_[piece]];
    for (const Link& link : links)
        if (elementOf_[link.from] >= 0)
            links_.push_back({elementOf_[link.from], elementOf_[link.to], 0});
}

void Menisci::measureElements(const std::vector<Point>& extents)
{
    // In cells. A chain of one sliver still gets a finite stiffness.
    constexpr double leastLength = 0.1;
    // Not zero, so that a mean over pieces with no length is defined.
    constexpr double leastWeight = 1e-30;
    for (Element& element : elements_)
    {
        const Piece& leader = pieces_[element.leader];
        Point extent;
        double total = 0;
        forEachNear(leader.cell, 1,
                    [&](int piece, const Point& centre)
                    {
                        if (leaders_[piece] != element.leader)
                            return;
                        const Piece& member = pieces_[piece];
                        const double weight = sizeOf(pieces_[piece], extents[piece]) + leastWeight;
                        extent += extents[piece];
                        total += weight;
                        element.middle += weight * (centre + member.segment.middle());
                        element.jump += weight * member.jump;
                        for (const int k : {0, 1})
                            element.curvatures[k] += weight * member.curvatures[k];
                    });
        element.middle = element.middle / total;
        element.jump /= total;
        for (double& curvature : element.curvatures)
            curvature /= total;
        element.normal = extent / std::max(norm(extent), leastLength);
        element.ring = isRound_ ? std::max(leastLength, leader.ring + 2 * element.middle[0]) : 1;
        element.area = element.ring * std::max(norm(extent), leastLength);
    }
    for (Link& link : links_)
    {
        Point apart = elements_[link.to].middle - elements_[link.from].middle;
        for (const int d : {0, 1})
        {
            apart[d] += cellOf(link.to)[d] - cellOf(link.from)[d];
            if (layout_.isPeriodic(d))
                apart[d] = std::remainder(apart[d], layout_.cells()[d]);
        }
        link.distance = std::max(shortestElement, norm(apart));
    }
}

/// As in the sweeps, a cell's own prevailing phase fills the divergence of each direction.
void Menisci::findGains()
{
    for (int piece = 0; piece < std::ssize(pieces_); ++piece)
        for (int side = 0; side < Cube<2>::sides && elementOf_[piece] >= 0; ++side)
        {
            const Piece::Face& face = pieces_[piece].faces[side];
            const double weight = outwardSign(side) * face.area *
                                  ((pieces_[piece].isFull ? 1 : 0) - wettedShare(piece, side));
            Element& element = elements_[elementOf_[piece]];
            element.sweep[directionOf(side)] += weight;
            if (face.unknown == Unknowns::none)
                element.givenGain += weight * face.velocity;
            else if (weight != 0)
                element.gains.emplace_back(face.unknown, weight);
        }
}

std::optional<std::pair<int, double>> Menisci::endAt(const ContactLine& line) const
{
    // In cells. A line that is farther from any segment belongs to a film or a speck.
    constexpr double farthest = 1.5;
    const Point shift{std::round(line.point[0]), std::round(line.point[1])};
    const Point point = line.point - shift;
    double least = farthest;
    std::optional<std::pair<int, double>> end;
    forEachNear(
        {line.cell[0] + int(shift[0]), line.cell[1] + int(shift[1])}, 2,
        [&](int piece, const Point& centre)
        {
            if (leaders_[piece] != piece || elementOf_[piece] < 0 ||
                dot(pieces_[piece].normal, line.normal()) < 0)
                return;
            const Segment& segment = pieces_[piece].segment;
            const bool startsHere = dot(leftOf(line.normal()), line.departure()) > 0;
            const double gap = norm(centre + (startsHere ? segment.from : segment.to) - point);
            if (gap >= least)
                return;
            least = gap;
            end = {elementOf_[piece], norm(centre + elements_[elementOf_[piece]].middle - point)};
        });
    return end;
}

} // namespace meniscus
