#include <meniscus/interface/Heights.hpp>
#include <meniscus/interface/NormalScheme.hpp>
#include <meniscus/mesh/Neighbours.hpp>
#include <meniscus/wetting/lines/WallCover.hpp>
#include <meniscus/wetting/lines/WallWalk.hpp>

namespace meniscus
{
namespace
{

/// A film is thinner than its phase's wedge is this far from the tip, and than half a cell.
constexpr double tipLength = 0.25;
constexpr double thickestFilm = 0.5;
/// At this angle those two are about the same.
constexpr double steepestWedge = 64 * degree;

/// In cells. No circle can be fitted to less, unless it is the tip of a thin wedge.
constexpr double smallestBody = 1;

/// How far along the wall a film's volume goes, in cells, and how much of it in one step. That is
/// about as fast as the step lets surface tension move anything, and sends no jolt.
constexpr double filmReach = 3;
constexpr double largestTransfer = 0.05;

/// More short segments in a row than this go round a speck of a cell.
constexpr int mostSkipped = 4;

/// Rounding must not break an even film.
constexpr double leastRise = 1e-6;

} // namespace

const WallSegment* WallCover::neighbour(const WallSegment& segment, int way) const
{
    return nextAlongWall(alpha_.mesh(), isWall_, segment, way, shortestSegment, mostSkipped);
}

/// Of a layer along the wall that holds the phase. A cut cell may be thin, so the cell beyond
/// counts too, as far as this one is full. Infinite if both are.
double WallCover::thickness(const WallSegment& segment, bool ofFirst) const
{
    const Mesh<2>& mesh = alpha_.mesh();
    const double held = share(segment.cell, ofFirst);
    if (held <= VolumeFraction::trace)
        return 0;
    const auto [d, sign] = Upward::nearest(segment.normal);
    const Index beyond = segment.cell + sign * mesh.stride(d);
    const bool isOpen = mesh.open(d)[std::max(segment.cell, beyond)] > 0;
    const double further = isOpen ? share(beyond, ofFirst) : held;
    if (std::min(held, further) >= 1 - VolumeFraction::wisp)
        return std::numeric_limits<double>::infinity();
    const Line surface = mesh.walls().fluidOf(segment.cell).lineHolding(held, segment.normal);
    return std::max(0.0, -surface.level(segment.middle())) +
           held * further * alpha_.capacity(beyond);
}

double WallCover::slopeOfWedge(const WallSegment& segment, bool ofFirst) const
{
    const auto [receding, advancing] = angles_(segment);
    return std::tan(std::min(ofFirst ? receding : std::numbers::pi - advancing, steepestWedge));
}

auto WallCover::layerOn(const WallSegment& segment) const -> Layer
{
    const bool isFirst = alpha_.isMixed(segment.cell, VolumeFraction::wisp)
                             ? dot(blockNormal(alpha_, segment.cell), segment.normal) > 0
                             : alpha_[segment.cell] > 0.5;
    const double depth = thickness(segment, isFirst);
    return {isFirst, depth < thickestFilm && depth < tipLength * slopeOfWedge(segment, isFirst)};
}

bool WallCover::touchesFirst(const WallSegment& segment) const
{
    const Layer layer = layerOn(segment);
    return layer.isFirst != layer.isFilm;
}

bool WallCover::bordersTwoBodies(const WallSegment& segment) const
{
    constexpr int reach = 2;
    std::array<double, 2> volumes{};
    for (int j = -reach; j <= reach; ++j)
        for (int i = -reach; i <= reach; ++i)
        {
            const Index cell = segment.cell + i + j * alpha_.mesh().stride(1);
            volumes[0] += alpha_[cell] * alpha_.capacity(cell);
            volumes[1] += (1 - alpha_[cell]) * alpha_.capacity(cell);
        }
    const bool ofFirst = volumes[0] < volumes[1];
    return volumes[ofFirst ? 0 : 1] >
           std::min(smallestBody, square(reach) / 2 * slopeOfWedge(segment, ofFirst));
}

bool WallCover::isWet(const WallSegment& segment) const
{
    if (segment.length() >= patchReach)
        return touchesFirst(segment);
    double vote = touchesFirst(segment) ? segment.length() : -segment.length();
    for (const int way : {-1, 1})
    {
        double left = patchReach - segment.length() / 2;
        for (const WallSegment* other = neighbour(segment, way); other != nullptr && left > 0;
             other = neighbour(*other, way))
        {
            vote += (touchesFirst(*other) ? 1 : -1) * std::min(left, other->length());
            left -= other->length();
        }
    }
    return vote > 0;
}

/// Whether a cell next to this one holds half a cell of the phase.
bool WallCover::adjoinsBody(Index cell, bool ofFirst) const
{
    return std::ranges::any_of(
        blockAround(alpha_.mesh(), cell), [&](Index other)
        { return other != cell && share(other, ofFirst) * alpha_.capacity(other) > 0.5; });
}

std::optional<Transfer> WallCover::dewetting(const WallSegment& segment) const
{
    const Index cell = segment.cell;
    // A wisp has no normal to tell where it lies.
    const auto [isFirst, isFilm] =
        alpha_.isMixed(cell) && !alpha_.isMixed(cell, VolumeFraction::wisp)
            ? Layer{alpha_[cell] < 0.5, true}
            : layerOn(segment);
    // A tiny cell amid a wedge is as thin as a film, but its phase has the wall there.
    if (!isFilm || isWet(segment) == isFirst || adjoinsBody(cell, isFirst))
        return std::nullopt;

    // The thickest place wins, and of two full cells the nearer. So does the end of the wall, or
    // no film could ever leave through an outlet.
    const auto pull = [this, isFirst = isFirst](const WallSegment& at)
    {
        return neighbour(at, -1) == nullptr || neighbour(at, 1) == nullptr
                   ? std::numeric_limits<double>::max()
                   : thickness(at, isFirst);
    };
    const WallSegment* target = nullptr;
    std::pair best{pull(segment) + leastRise, 0.0};
    for (const int way : {-1, 1})
    {
        double away = 0;
        for (const WallSegment* other = neighbour(segment, way);
             other != nullptr && away < filmReach; other = neighbour(*other, way))
        {
            if (const std::pair here{pull(*other), -away}; here > best && other->cell != cell)
                std::tie(best, target) = std::pair(here, other);
            away += other->length();
        }
    }
    if (target == nullptr)
        return std::nullopt;
    const Layout<2>& layout = alpha_.mesh().layout();
    const double volume = std::min(share(cell, isFirst) * alpha_.volume(cell),
                                   largestTransfer * alpha_.mesh().weight(cell));
    return Transfer{cell, layout.wrapped(layout.coordinates(target->cell)),
                    isFirst ? volume : -volume};
}

} // namespace meniscus
