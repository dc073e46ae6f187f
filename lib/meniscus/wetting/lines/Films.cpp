#include <meniscus/wetting/lines/Films.hpp>
#include <meniscus/wetting/lines/LineHistory.hpp>

namespace meniscus
{
namespace
{

/// In cells. A line this near to a cell counts as in it.
constexpr double margin = 0.1;
/// In cells. Further behind its line, a wedge has the wall by the cover's own vote.
constexpr double tipReach = 2;

/// The tip of a wedge is as thin as a film, and is none: in the line's cell, or just behind it.
bool isInTip(const Mesh<2>& mesh, const std::vector<ContactLine>& lines, Index cell, bool ofFirst)
{
    const ContactLine here{0, mesh.layout().coordinates(cell), mesh.walls().centroidOf(cell)};
    return std::ranges::any_of(
        lines,
        [&](const ContactLine& line)
        {
            const Point toLine = displacement(mesh.grid(), here, line);
            return Rectangle::around({}, 0.5 + margin).holds(here.point + toLine) ||
                   (norm(toLine) < tipReach && (dot(toLine, line.dryward) > 0) == ofFirst);
        });
}

} // namespace

void addDewetting(const VolumeFraction& alpha, const WallModels& walls, const LineFinder& finder,
                  const std::vector<ContactLine>& lines, std::vector<Transfer>& transfers)
{
    const Mesh<2>& mesh = alpha.mesh();
    const WallCover cover = finder.coverBy(alpha);
    const auto dewet = [&](std::span<const WallSegment> segments)
    {
        const WallSegment* longest = nullptr;
        for (const WallSegment& segment : segments)
            if (walls.isWall[segment.wall] && walls.modelOf(segment.wall).breaksFilms() &&
                (longest == nullptr || segment.length() > longest->length()))
                longest = &segment;
        if (longest == nullptr)
            return;
        if (const std::optional<Transfer> transfer = cover.dewetting(*longest);
            transfer && !isInTip(mesh, lines, longest->cell, transfer->volume > 0))
        {
            std::erase_if(transfers,
                          [&](const Transfer& other) { return other.from == longest->cell; });
            transfers.push_back(*transfer);
            countFallBack(mesh.ranks().profile(), "film moved along a wall");
        }
    };
    finder.watch().forEachActive(alpha, dewet);
}

} // namespace meniscus
