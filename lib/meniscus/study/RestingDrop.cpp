#include <meniscus/flow/Domain.hpp>
#include <meniscus/flow/Fluid.hpp>
#include <meniscus/study/ExactDrop.hpp>
#include <meniscus/study/KnownSolution.hpp>

#include <fmt/core.h>

namespace meniscus
{

namespace
{

/// The walls that a drop lies on: its seat, if it is not free, and a mirror that halves it.
struct Setting
{
    std::optional<Support> seat{};
    std::optional<Support> mirror{};
};

/// The point of the seat that is under the drop. Empty if the mirror is not one of the seat's.
std::optional<Support> placeOn(const Support& seat, const Support& mirror, const Point& centroid,
                               double spacing)
{
    // In radians: what six typed digits leave of a direction.
    constexpr double perpendicular = 1e-6;
    // In cells. An axis that is nearer lies in the mirror, to the grid.
    constexpr double onMirror = 0.01;
    if (seat.curvature == 0)
    {
        if (std::abs(dot(seat.normal, mirror.normal)) > perpendicular)
            return std::nullopt;
        return seat.abreastOf(mirror.point);
    }
    const Point axis = seat.point - seat.normal / seat.curvature;
    if (std::abs(dot(axis - mirror.point, mirror.normal)) > onMirror * spacing)
        return std::nullopt;
    return seat.abreastOf(mirror.abreastOf(centroid).point);
}

class Drop
{
public:
    Drop(const Evidence& evidence, const Setting& setting, bool isFirstPhase)
        : evidence_(evidence), mesh_(evidence.mesh()), setting_(setting),
          isFirstPhase_(isFirstPhase),
          volume_(isFirstPhase ? evidence.volume
                               : volumeOf(mesh_, mesh_.newArray(1).data()) - evidence.volume)
    {
    }

    std::optional<ExactState> state() const
    {
        // Of the volume, beside one cell: what cutting the exact shape by cells may lose.
        constexpr double largestMismatch = 2e-3;
        // Centroids by whole cells are a little off, but alike for both shapes.
        const Point centroid = centroidOf(evidence_.alpha().field.data());
        std::optional<ExactState> exact = over(centroid);
        if (exact)
            exact = over(2 * centroid - centroidOf(exact->shares.data()));

        // Another volume means that something is in the way.
        if (exact && std::abs(volumeOf(mesh_, exact->shares.data()) - evidence_.volume) >
                         largestMismatch * volume_ + mesh_.finest().cellVolume)
            return std::nullopt;
        return exact;
    }

private:
    Point centroidOf(const double* shares) const
    {
        return centroidNear(evidence_.contacts.middle, mesh_, shares, isFirstPhase_);
    }

    ExactState disc(const std::string& where, const Point& centre, double radius,
                    const Point& start, double span) const
    {
        // In a bowl the meniscus may be hollow: its radius is negative, and the disc holds the
        // other phase.
        const bool holdsFirst = isFirstPhase_ == (radius > 0);
        PhasePicture picture(!holdsFirst);
        picture.addDisc(centre, std::abs(radius), holdsFirst);
        return {fmt::format("a {} at rest{}", isFirstPhase_ ? "drop" : "bubble", where),
                picture.sharesIn(evidence_.alpha(), evidence_.contacts.middle),
                isFirstPhase_ ? radius : -radius,
                arcFrom(start, leftOf(start - centre) / radius, 1 / radius, span * radius)};
    }

    std::optional<ExactState> over(const Point& centroid) const
    {
        constexpr double pi = std::numbers::pi;
        if (!(volume_ > 0))
            return std::nullopt;
        if (!setting_.seat)
        {
            const double radius = std::sqrt(volume_ / pi);
            return disc("", centroid, radius, centroid + Point{radius, 0}, 2 * pi);
        }
        const std::optional<Support> foot =
            setting_.mirror
                ? placeOn(*setting_.seat, *setting_.mirror, centroid, mesh_.finest().spacing)
                : setting_.seat->abreastOf(centroid);
        const double area = (setting_.mirror ? 2 : 1) * volume_;
        if (!foot || (foot->curvature < 0 && area * square(foot->curvature) >= pi))
            return std::nullopt;

        const double angle = isFirstPhase_ ? foot->angle : pi - foot->angle;
        const ExactDrop cap(area, angle / degree, foot->curvature);
        if (!std::isfinite(cap.radius))
            return std::nullopt;
        for (const double share : {-1.0, -0.5, 0.0, 0.5, 1.0})
            if (!foot->reaches(foot->movedBy(share * cap.halfBase).point, mesh_.grid()))
                return std::nullopt;
        return disc(foot->curvature == 0  ? " on a plane"
                    : foot->curvature > 0 ? " on a cylinder"
                                          : " in a bowl",
                    foot->point + cap.height * foot->normal, cap.radius,
                    foot->movedBy(-cap.halfBase).point,
                    2 * (angle + cap.halfBase * foot->curvature));
    }

    const Evidence& evidence_;
    const Mesh<2>& mesh_;
    Setting setting_;
    bool isFirstPhase_;
    double volume_;
};

std::optional<ExactState> restingDrop(const Evidence& evidence)
{
    std::vector<Support> supports = evidence.contacts.supports;
    std::ranges::stable_sort(supports, {}, &Support::isLikeAMirror);
    if (!evidence.isCapillary() || evidence.mesh().isAxisymmetric() ||
        !evidence.contacts.isOneBody || evidence.startsMoving ||
        evidence.run.find<Domain>()->drivesFlow() ||
        norm(evidence.run.find<Fluid>()->drivingGravity) > 0 || supports.size() > 2 ||
        (supports.size() == 2 && !supports[1].isLikeAMirror()))
        return std::nullopt;
    Setting setting;
    if (!supports.empty())
        setting.seat = supports[0];
    if (supports.size() == 2)
        setting.mirror = supports[1];

    const std::optional<ExactState> drop = Drop(evidence, setting, true).state();
    const std::optional<ExactState> bubble = Drop(evidence, setting, false).state();
    if (drop && bubble)
        return shapeErrorOf(evidence.alpha(), *drop) <= shapeErrorOf(evidence.alpha(), *bubble)
                   ? drop
                   : bubble;
    return drop ? drop : bubble;
}

const Registration<KnownSolution> registration{
    "restingDrop",
    "One drop or bubble that starts still, without buoyancy or a driven flow: free, on a plane, on "
    "a cylinder or in a "
    "bowl; whole, or halved by a mirror.",
    {},
    restingDrop};

} // namespace

} // namespace meniscus
