#include <meniscus/io/Snapshot.hpp>

namespace meniscus
{
namespace
{

Piece pieceIn(const Mesh<2>& mesh, Index cell, const Segment& local, double curvature, int wall)
{
    const Point centre = mesh.centre(cell);
    return {mesh.layout().coordinates(cell),
            {centre + mesh.spacing() * local.from, centre + mesh.spacing() * local.to},
            curvature / mesh.spacing(),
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
    return gathered(*outputs.mesh, std::move(pieces));
}

std::vector<Piece> gatherWalls(const Mesh<2>& mesh)
{
    std::vector<Piece> pieces;
    for (const WallSegment& segment : mesh.walls().segments)
        if (segment.isOwn && segment.wall >= firstSolidWall)
            pieces.push_back(pieceIn(mesh, segment.cell, segment, segment.curvature, segment.wall));
    return gathered(mesh, std::move(pieces));
}

std::vector<double> gatherCells(const Mesh<2>& mesh, const double* values, double constant)
{
    Spans rows;
    std::vector<double> packed;
    for (const Span& span : mesh.cells())
    {
        const auto [i, j] = mesh.layout().coordinates(span.first);
        rows.push_back({i + Index{j} * mesh.grid().cells[0], 0, span.count});
    }
    mesh.forEachCell([&](Index cell)
                     { packed.push_back(values != nullptr ? values[cell] : constant); });
    mesh.ranks().gather(rows, false);
    mesh.ranks().gather(packed, false);

    std::vector<double> all(mesh.ranks().isRoot() ? std::size_t(mesh.grid().cellCount()) : 0);
    const double* next = packed.data();
    for (const Span& row : rows)
        std::copy_n(std::exchange(next, next + row.count), row.count, &all[row.first]);
    return all;
}

} // namespace meniscus
