#include <meniscus/flow/IncompressibleFlow.hpp>
#include <meniscus/study/KnownSolution.hpp>

namespace meniscus
{

namespace
{

/// Beyond this, the flow bends a meniscus too far from its shape at rest, and leaves a film.
constexpr double largestCapillaryNumber = 1e-2;

/// Of the interface's mean speed, or of what the open sides pass.
double capillaryNumberOf(const Evidence& evidence, double width)
{
    const auto* flow = evidence.run.find<IncompressibleFlow>();
    if (flow == nullptr)
        return 0;
    const Mesh<2>& mesh = evidence.mesh();
    // The sum of the speeds, their count, and the flux through the sides.
    std::array<double, 3> sums{};
    const Interface& interface = *evidence.run.outputs().interface;
    for (const InterfaceCell& item : interface.band())
        if (interface.isProper(item))
            sums = {sums[0] + std::hypot(flow->U.at(0, item.cell), flow->U.at(1, item.cell)),
                    sums[1] + 1, 0};
    for (int side = 0; side < 4; ++side)
        for (const auto& at : mesh.boundaryFaces(side))
            sums[2] += std::abs(flow->phi().data(directionOf(side))[at.face]) / 2;
    mesh.ranks().sumEach(sums);
    const Fluid& fluid = *evidence.run.find<Fluid>();
    return std::ranges::max(fluid.viscosities) / fluid.sigma *
           std::max(sums[0] / std::max(sums[1], 1.0), sums[2] / width);
}

/// The arc between two parallel walls that starts at `foot`, with the first phase behind `ahead`.
std::optional<ExactState> meniscusFrom(const Evidence& evidence, const Support& foot,
                                       const Support& other, const Point& ahead)
{
    // Of the cosines of two angles that sum to 180 degrees.
    constexpr double rounding = 1e-9;
    const double width = dot(other.point - foot.point, foot.normal);
    const double cosines = std::cos(foot.angle) + std::cos(other.angle);
    const double curvature = std::abs(cosines) < rounding ? 0 : -cosines / width;
    // The chord lies midway between the directions at its ends.
    const Point end =
        foot.point + width * (foot.normal + std::tan((foot.angle - other.angle) / 2) * ahead);
    if (!foot.reaches(foot.point, evidence.mesh().grid()) ||
        !other.reaches(end, evidence.mesh().grid()))
        return std::nullopt;

    const double side = cross(ahead, foot.normal);
    const Point normal = std::cos(foot.angle) * foot.normal + std::sin(foot.angle) * ahead;
    PhasePicture picture(false);
    picture.addHalfPlane(foot.point, -side * leftOf(end - foot.point), true);
    ExactState exact{"a meniscus at rest in a channel", {}};
    double length = norm(end - foot.point);
    if (curvature != 0)
    {
        exact.radius = 1 / curvature;
        picture.addDisc(foot.point - normal / curvature, std::abs(1 / curvature), curvature > 0);
        length = (foot.angle + other.angle - std::numbers::pi) / curvature;
    }
    exact.shares = picture.sharesIn(evidence.alpha(), evidence.contacts.middle);
    exact.outline = arcFrom(foot.point, side * leftOf(normal), side * curvature, length);
    return exact;
}

std::optional<ExactState> channelMeniscus(const Evidence& evidence)
{
    // In radians: what six typed digits leave of a direction.
    constexpr double parallel = 1e-6;
    // In cells. It is far below any error that is reported.
    constexpr double lastShift = 1e-6;
    const std::vector<Support>& walls = evidence.contacts.supports;
    if (!evidence.isCapillary() || evidence.mesh().isAxisymmetric() ||
        !evidence.contacts.isOneBody || walls.size() != 2 || walls[0].curvature != 0 ||
        walls[1].curvature != 0 || norm(walls[0].normal + walls[1].normal) > parallel)
        return std::nullopt;

    const Mesh<2>& mesh = evidence.mesh();
    const Point along = leftOf(walls[0].normal);
    double facing = 0;
    for (const InterfaceCell& item : evidence.run.outputs().interface->band())
        facing +=
            evidence.run.outputs().interface->isProper(item) ? dot(item.line.normal, along) : 0;
    const double way = mesh.ranks().sum(facing) > 0 ? 1 : -1;

    // The volume grows by the width as the arc moves, unless an end of the channel is in the way.
    const double width = dot(walls[1].point - walls[0].point, walls[0].normal);
    if (capillaryNumberOf(evidence, width) > largestCapillaryNumber)
        return std::nullopt;
    Support foot = walls[0].abreastOf(evidence.contacts.middle);
    for (int attempt = 0; attempt < 4 && width > 0; ++attempt)
    {
        std::optional<ExactState> exact = meniscusFrom(evidence, foot, walls[1], way * along);
        if (!exact)
            break;
        const double shift = (evidence.volume - volumeOf(mesh, exact->shares.data())) / width;
        if (std::abs(shift) < lastShift * mesh.finest().spacing)
            return exact;
        foot = foot.movedBy(way * shift);
    }
    return std::nullopt;
}

const Registration<KnownSolution> registration{
    "channelMeniscus",
    "One meniscus between parallel walls, without buoyancy. A moving one has this shape while Ca "
    "is under 0.01.",
    {},
    channelMeniscus};

} // namespace

} // namespace meniscus
