#include <meniscus/flow/Fluid.hpp>
#include <meniscus/study/KnownSolution.hpp>

namespace meniscus
{
namespace
{

constexpr double pi = std::numbers::pi;

/// What cells leave out of a volume, by taking their phases to stand at their centroids.
double offsetVolume(const std::vector<Piece>& pieces, const Mesh<2>& mesh)
{
    // By the divergence theorem, from how far each piece lies from the middle of its column.
    double sum = 0;
    for (const Piece& piece : pieces)
    {
        const double middle = mesh.grid().centre(piece.cell)[0];
        const double a = piece.segment.from[0] - middle;
        const double b = piece.segment.to[0] - middle;
        sum += pi * ((a * a + a * b + b * b) / 3 - square(mesh.finest().spacing) / 4) *
               (piece.segment.to[1] - piece.segment.from[1]);
    }
    return mesh.ranks().sum(sum);
}

std::optional<ExactState> sphere(const Evidence& evidence, const Support* seat, bool isFirstPhase)
{
    // Of the volume: what cutting the exact shape by cells may lose, beside the terms below.
    constexpr double largestMismatch = 2e-3;
    const Mesh<2>& mesh = evidence.mesh();
    const double first = evidence.volume + offsetVolume(evidence.startInterface, mesh);
    const double volume = isFirstPhase ? first : volumeOf(mesh, mesh.newArray(1).data()) - first;
    if (!(volume > 0))
        return std::nullopt;
    const double angle = seat == nullptr ? pi : isFirstPhase ? seat->angle : pi - seat->angle;
    const double cosine = std::cos(angle);
    const double radius = std::cbrt(3 * volume / (pi * square(1 - cosine) * (2 + cosine)));
    const double up = seat != nullptr ? seat->normal[1] : 1;

    const double middle = mesh.grid().canvas().extent.centre()[1];
    const Measures& measures = evidence.run.measures();
    const double all = evidence.run.find<Domain>()->fluidVolume();
    const double centroid = isFirstPhase ? measures.centroid[1]
                                         : middle + (middle - measures.centroid[1]) *
                                                        measures.volume / (all - measures.volume);
    const Point centre{0, seat != nullptr ? seat->point[1] - up * radius * cosine : centroid};
    PhasePicture picture(!isFirstPhase);
    picture.addDisc(centre, radius, isFirstPhase);
    ExactState exact{std::string(isFirstPhase ? "a round drop" : "a round bubble") + " at rest" +
                         (seat != nullptr ? " on a plane" : ""),
                     picture.sharesIn(evidence.alpha(), centre),
                     (isFirstPhase ? radius : -radius) / 2,
                     arcFrom(centre + Point{0, up * radius}, {1, 0}, -up / radius, angle * radius)};

    // Another volume means that something is in the way.
    const double slack = (largestMismatch + square(mesh.finest().spacing / radius)) * volume +
                         2 * mesh.finest().cellVolume * radius / mesh.finest().spacing;
    if (std::abs(volumeOf(mesh, exact.shares.data()) - evidence.volume) > slack ||
        (seat != nullptr &&
         !seat->reaches({radius * std::sin(angle), seat->point[1]}, mesh.grid())))
        return std::nullopt;
    return exact;
}

/// In radians. A wall that is tilted by less is square to the axis.
constexpr double largestTilt = 1e-6;

std::optional<ExactState> roundDrop(const Evidence& evidence)
{
    if (!evidence.mesh().isAxisymmetric() || !evidence.isCapillary() ||
        !evidence.contacts.isOneBody || evidence.startsMoving ||
        evidence.run.find<Domain>()->drivesFlow() ||
        norm(evidence.run.find<Fluid>()->drivingGravity) > 0)
        return std::nullopt;
    const Support* seat = nullptr;
    bool meetsAxis = false;
    for (const Support& support : evidence.contacts.supports)
        if (support.solid == nullptr && support.point[0] == 0 && support.normal[0] == 1)
            meetsAxis = true;
        else if (seat == nullptr && support.curvature == 0 &&
                 std::abs(support.normal[0]) < largestTilt)
            seat = &support;
        else
            return std::nullopt;
    if (!meetsAxis || (seat == nullptr && evidence.mesh().hasSolids()))
        return std::nullopt;
    return sphere(evidence, seat, evidence.run.outputs().interface->meanCurvature() > 0);
}

const Registration<KnownSolution> registration{
    "roundDrop",
    "One drop or bubble on the axis that starts still, without buoyancy or a driven flow: free, or "
    "on a plane.",
    {},
    roundDrop};

} // namespace
} // namespace meniscus
