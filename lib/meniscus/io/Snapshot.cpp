#include <meniscus/interface/Interface.hpp>
#include <meniscus/io/Snapshot.hpp>

namespace meniscus
{
namespace
{

Piece pieceIn(const Mesh<2>& mesh, Index cell, const Segment& local, double curvature, int wall)
{
    const Point centre = mesh.centre(cell);
    const double spacing = mesh.metricAt(cell).spacing;
    return {mesh.layout().coordinates(cell),
            {centre + spacing * local.from, centre + spacing * local.to},
            curvature / spacing,
            wall};
}

std::vector<Piece> gathered(const Mesh<2>& mesh, std::vector<Piece> pieces)
{
    mesh.ranks().gather(pieces, false);
    std::ranges::sort(
        pieces, {},
        [](const Piece& piece)
        { return std::tuple(piece.cell[1], piece.cell[0], piece.segment.from.components); });
    return pieces;
}

} // namespace

std::vector<Piece> gatherInterface(const Outputs& outputs)
{
    std::vector<Piece> pieces;
    if (const Interface* interface = outputs.interface)
        for (const InterfaceCell& item : interface->band())
            if (interface->isProper(item) && item.bend)
            {
                pieces.push_back(pieceIn(*outputs.mesh, item.cell,
                                         interface->band().segmentOf(item), item.bend->curvature,
                                         -1));
                pieces.back().isSpeck = item.isSpeck;
            }
    return outputs.interface != nullptr ? gathered(*outputs.mesh, std::move(pieces)) : pieces;
}

std::vector<Piece> gatherWalls(const Mesh<2>& mesh)
{
    std::vector<Piece> pieces;
    for (const WallSegment& segment : mesh.walls().segments)
        if (segment.isOwn && segment.wall >= firstSolidWall)
            pieces.push_back(pieceIn(mesh, segment.cell, segment, segment.curvature, segment.wall));
    return gathered(mesh, std::move(pieces));
}

} // namespace meniscus
