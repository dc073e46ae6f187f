#include <meniscus/flow/Mixture.hpp>
#include <meniscus/geometry/space/Stack3D.hpp>
#include <meniscus/study/ExactDrop.hpp>
#include <meniscus/study/RestingCap.hpp>
#include <meniscus/study/Volumes3D.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

#include <fmt/core.h>

namespace meniscus
{

namespace
{

constexpr double halfTurn = std::numbers::pi;

int wallCountOf(const Mesh<3>& mesh)
{
    return Walls3D::firstSolid + int(mesh.walls().solids.size());
}

/// The walls that a body lies on: its seat, if it is not free, and the mirrors that cut it.
struct Seating
{
    std::optional<Support3D> seat{};
    std::vector<Support3D> mirrors{};
};

/// Empty unless the mirrors are square to each other, and are mirrors of the seat too.
std::optional<Seating> seatingOf(std::vector<Support3D> supports, double spacing)
{
    // In radians: what six typed digits leave of a direction.
    constexpr double perpendicular = 1e-6;
    std::ranges::stable_sort(supports, {},
                             [](const Support3D& one)
                             { return std::pair(one.isLikeAMirror(), !one.isWall); });
    for (std::size_t k = 1; k < supports.size(); ++k)
        for (const Support3D& other : std::span(supports).first(k))
            if (!supports[k].isLikeAMirror() ||
                (other.curvature == 0
                     ? std::abs(dot(other.normal, supports[k].normal)) > perpendicular
                     : std::abs(supports[k].heightOf(other.centre())) > onWall3D * spacing))
                return std::nullopt;
    if (supports.empty() || !supports[0].isWall)
        return Seating{std::nullopt, supports};
    return Seating{supports[0], {supports.begin() + 1, supports.end()}};
}

/// Points about a cell apart on the part of a sphere or plane that lies within `length` of its
/// `pole`, measured along it.
std::vector<Point3D> pointsRound(const Support3D& pole, double length, double spacing)
{
    const auto [first, second] = tangentsOf(pole.normal);
    const double k = pole.curvature;
    const int rings = int(std::ceil(length / spacing));
    std::vector<Point3D> points{pole.point};
    for (int ring = 1; ring <= rings; ++ring)
    {
        const double along = length * ring / rings;
        const double radius = k == 0 ? along : std::sin(k * along) / k;
        const double sag = k == 0 ? 0 : 2 * square(std::sin(k * along / 2)) / k;
        const int count = 1 + int(2 * halfTurn * std::abs(radius) / spacing);
        for (int n = 0; n < count; ++n)
        {
            const double turn = 2 * halfTurn * n / count;
            points.push_back(pole.point - sag * pole.normal +
                             radius * (std::cos(turn) * first + std::sin(turn) * second));
        }
    }
    return points;
}

class Cap
{
public:
    Cap(const Outputs& outputs, const Contacts3D& contacts, Seating seating, double firstVolume)
        : outputs_(outputs), mesh_(*outputs.mesh3D), spacing_(mesh_.finest().spacing),
          middle_(contacts.middle), seating_(std::move(seating)), firstVolume_(firstVolume)
    {
        const double secondVolume = volumeOf(mesh_, mesh_.newArray(1).data()) - firstVolume;
        // In a bowl either phase is a cap. Elsewhere it is the one that bulges.
        isFirstPhase_ = seating_.seat && seating_.seat->curvature < 0
                            ? firstVolume <= secondVolume
                            : outputs.interface3D->meanCurvature() > 0;
        volume_ = isFirstPhase_ ? firstVolume : secondVolume;
    }

    std::optional<ExactState> state() const
    {
        // Of the volume, beside one cell: what cutting the exact shape by cells may lose.
        constexpr double largestMismatch = 2e-3;
        // Centroids by whole cells are a little off, but alike for both shapes.
        const Point3D centroid = centroidOf(outputs_.interface3D->alpha().field.data());
        std::optional<ExactState> exact = over(centroid);
        if (exact)
            exact = over(2 * centroid - centroidOf(exact->shares.data()));

        // Another volume means that something is within it.
        if (exact && std::abs(volumeOf(mesh_, exact->shares.data()) - firstVolume_) >
                         largestMismatch * volume_ + mesh_.finest().cellVolume)
            return std::nullopt;
        return exact;
    }

private:
    /// Of the body together with its mirror images.
    Point3D centroidOf(const double* shares) const
    {
        Point3D centroid = centroidNear(middle_, mesh_, shares, isFirstPhase_);
        for (const Support3D& mirror : seating_.mirrors)
            centroid = mirror.abreastOf(centroid).point;
        return centroid;
    }

    bool isBeyondAMirror(const Point3D& x) const
    {
        return std::ranges::any_of(seating_.mirrors, [&](const Support3D& mirror)
                                   { return mirror.heightOf(x) < 2 * onWall3D * spacing_; });
    }

    /// Whether walls of the seat's angle, and no others, pass through these points.
    bool isOnSeat(const std::vector<Point3D>& points, double angle) const
    {
        for (const Point3D& x : points)
        {
            if (isBeyondAMirror(x))
                continue;
            bool isOnAWall = false;
            for (int wall = 0; wall < wallCountOf(mesh_); ++wall)
            {
                const double cells = distanceFromWall(mesh_, wall, x) / spacing_;
                if (cells < -onWall3D ||
                    (cells < onWall3D && outputs_.wetting3D->constantAngleOf(wall) != angle))
                    return false;
                isOnAWall = isOnAWall || cells < onWall3D;
            }
            if (!isOnAWall)
                return false;
        }
        return true;
    }

    /// Whether these points reach into no wall, past no side, and not to their periodic images.
    bool isClear(const std::vector<Point3D>& points) const
    {
        const Grid<3>& grid = mesh_.grid();
        for (int d = 0; d < 3; ++d)
            if (const auto [low, high] =
                    std::ranges::minmax(points, {}, [d](const Point3D& x) { return x[d]; });
                grid.periodic[d] && high[d] - low[d] > (grid.cells[d] - 1) * spacing_)
                return false;
        for (const Point3D& x : points)
            for (int wall = 0; wall < wallCountOf(mesh_) && !isBeyondAMirror(x); ++wall)
                if (distanceFromWall(mesh_, wall, x) < -onWall3D * spacing_)
                    return false;
        return true;
    }

    Array<double> sharesOf(const Ball& ball, bool holdsFirst) const
    {
        const auto shape =
            Shape3D::read(Dictionary::parse(fmt::format(
                              "shape sphere; centre ({} {} {}); radius {};", ball.centre[0],
                              ball.centre[1], ball.centre[2], ball.radius)),
                          {});
        Stack3D stack;
        stack.lay(*shape);
        const std::array values{holdsFirst ? 0.0 : 1.0, holdsFirst ? 1.0 : 0.0};
        Array<double> shares = mesh_.newArray();
        mesh_.forEachCell(
            [&](Index cell)
            {
                const Point3D x = middle_ + separation(mesh_.grid(), middle_, mesh_.centre(cell));
                shares[cell] = shape->mayEnter(x, spacing_)
                                   ? stack.mean(values, outputs_.interface3D->alpha().shapeOf(cell),
                                                x, spacing_)
                                   : values[stack.topAt(x)];
            });
        return shares;
    }

    /// The part of a sphere within the angle `span` of its pole, which lies along `up`. In a bowl
    /// the meniscus may be hollow: its radius and span are negative.
    std::optional<ExactState> sphere(std::string_view where, const Point3D& centre, double radius,
                                     const Point3D& up, double span) const
    {
        // A cap that is longer than the way round the mesh cannot lie in it.
        const Grid<3>& grid = mesh_.grid();
        const double longest = 2 * halfTurn * norm(grid.lowerCorner(grid.cells) - grid.origin);
        if (!(span * radius < longest) ||
            !isClear(
                pointsRound({.point = centre + radius * up, .normal = up, .curvature = 1 / radius},
                            span * radius, spacing_)))
            return std::nullopt;
        const Ball ball{centre, std::abs(radius)};
        return ExactState{
            .description = fmt::format("a {} at rest{}", isFirstPhase_ ? "drop" : "bubble", where),
            .shares = sharesOf(ball, isFirstPhase_ == (radius > 0)),
            .radius = (isFirstPhase_ ? radius : -radius) / 2,
            .ball = ball};
    }

    std::optional<ExactState> over(const Point3D& centroid) const
    {
        // In cells. A body whose centroid is nearer to its seat's centre is a belt or a shell.
        constexpr double leastOffCentre = 0.5;
        const double whole = volume_ * (1 << seating_.mirrors.size());
        if (!(whole > 0))
            return std::nullopt;
        if (!seating_.seat)
            return sphere("", centroid, std::cbrt(3 * whole / (4 * halfTurn)), Point3D::axis(0),
                          halfTurn);

        const Support3D& seat = *seating_.seat;
        const double k = seat.curvature;
        if ((k != 0 && norm(centroid - seat.centre()) < leastOffCentre * spacing_) ||
            -whole * k * k * k >= 4 * halfTurn / 3)
            return std::nullopt;
        const Support3D foot = seat.abreastOf(centroid);
        const double angle = isFirstPhase_ ? seat.angle : halfTurn - seat.angle;
        const ExactDrop cap(whole, angle / degree, k, ExactDrop::Kind::spherical);
        std::optional<ExactState> exact = sphere(k == 0  ? " on a plane"
                                                 : k > 0 ? " on a sphere"
                                                         : " in a bowl",
                                                 foot.point + cap.height * foot.normal, cap.radius,
                                                 foot.normal, angle + cap.halfBase * k);
        if (exact && !isOnSeat(pointsRound(foot, cap.halfBase, spacing_), seat.angle))
            return std::nullopt;
        return exact;
    }

    const Outputs& outputs_;
    const Mesh<3>& mesh_;
    double spacing_;
    Point3D middle_;
    Seating seating_;
    double firstVolume_;
    bool isFirstPhase_;
    /// Of the body.
    double volume_;
};

} // namespace

bool isLeftToTension(const Simulation& run)
{
    const auto* mixture = run.find<Mixture3D>();
    if (mixture == nullptr || !(mixture->sigma > 0) || run.find<Domain3D>()->drivesFlow() ||
        norm(mixture->drivingGravity) > 0 ||
        (mixture->densities[0] != mixture->densities[1] && norm(mixture->potentialGravity) > 0))
        return false;
    const Wetting3D& wetting = *run.outputs().wetting3D;
    for (int wall = 0; wall < wallCountOf(*run.outputs().mesh3D); ++wall)
        if (wetting.isWall(wall) && !wetting.constantAngleOf(wall))
            return false;
    return true;
}

std::optional<ExactState> restingCap(const Simulation& run, const Contacts3D& contacts,
                                     double volume)
{
    const std::optional<Seating> seating =
        seatingOf(contacts.supports, run.outputs().mesh3D->finest().spacing);
    if (!contacts.isOneBody || !seating)
        return std::nullopt;
    return Cap(run.outputs(), contacts, *seating, volume).state();
}

} // namespace meniscus
