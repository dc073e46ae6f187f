#include <meniscus/flow/implicit/BandPiece.hpp>
#include <meniscus/interface/Curvature.hpp>

namespace meniscus
{
namespace
{

Point wettedWallOf(const VolumeFraction& alpha, const InterfaceCell& item)
{
    const Walls& walls = alpha.mesh().walls();
    Point sum;
    if (const WallCell* cut = walls.at(item.cell))
        for (const WallSegment& segment : walls.segmentsOf(*cut))
            if (segment.wall >= firstSolidWall)
            {
                const double from = item.line.level(segment.from);
                const double to = item.line.level(segment.to);
                const double wetted = (from < 0) == (to < 0)
                                          ? double(from < 0)
                                          : -std::min(from, to) / std::abs(from - to);
                sum += wetted * segment.length() * segment.normal;
            }
    return sum;
}

/// An interface that lies along a face is moved a little into its cell, where it has a length.
Segment segmentOf(const Interface& interface, InterfaceCell item)
{
    constexpr double margin = 1e-4;
    const VolumeFraction& alpha = interface.alpha();
    if (!alpha.isMixed(item.cell, margin) && !item.split)
        item.line = alpha.polygon(item.cell).lineHolding(
            std::clamp(alpha[item.cell], margin, 1 - margin), item.line.normal);
    return interface.band().segmentOf(item);
}

} // namespace

BandPiece pieceOf(const Interface& interface, const InterfaceCell& item, double jump,
                  const Unknowns& unknowns, const FaceField<2>& givenFlux)
{
    const Mesh<2>& mesh = interface.mesh();
    const VolumeFraction& alpha = interface.alpha();
    const Bend bend = item.bend.value_or(Bend{});
    const double hoop =
        hoopCurvature(mesh, item.cell,
                      {0, bend.position, bend.normal == Point{} ? item.line.normal : bend.normal});
    BandPiece piece{mesh.layout().coordinates(item.cell),
                    segmentOf(interface, item),
                    item.line.normal,
                    {bend.curvature - hoop, hoop},
                    jump,
                    alpha.weightInForce(item.cell),
                    mesh.weight(item.cell),
                    alpha[item.cell] > 0.5,
                    wettedWallOf(alpha, item),
                    {}};
    for (int side = 0; side < Cube<2>::sides; ++side)
    {
        const int d = directionOf(side);
        const Index other = item.cell + outwardSign(side) * mesh.stride(d);
        const Index face = std::max(item.cell, other);
        const double area = mesh.areaShare(d)[face];
        const bool isOpening =
            unknowns.sideAt(d, face) && unknowns.ofFace(d, face) != Unknowns::none;
        piece.faces[side] = {unknowns.ofFace(d, face),
                             mesh.open(d)[face],
                             area,
                             area > 0 ? givenFlux.at(d, face) / (area * mesh.finest().faceArea) : 0,
                             isOpening                ? interface.shareAtOpening(item, side)
                             : mesh.open(d)[face] > 0 ? interface.shareAtSide(item, side)
                                                      : 0,
                             alpha[other] > 0.5,
                             unknowns.sideAt(d, face).has_value()};
    }
    return piece;
}

} // namespace meniscus
