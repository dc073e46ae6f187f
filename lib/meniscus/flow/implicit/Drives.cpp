#include <meniscus/flow/implicit/Drives.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{
namespace
{

/// In one step, of all that a value changes in the run.
constexpr double largestChange = 0.02;
/// The same, with hysteresis. A line that is held as a step begins is held all through it. After a
/// long step it would have to catch up at once, and overshoot.
constexpr double largestChangeIfHeld = 0.002;

/// Of a side's open faces, spread evenly. Collective.
std::vector<Point> samplePlacesOn(const Mesh<2>& mesh, int side)
{
    constexpr std::size_t samples = 5;
    std::vector<Point> all;
    for (const auto& at : mesh.boundaryFaces(side))
        all.push_back(mesh.faceCentroid(at.face, directionOf(side)));
    mesh.ranks().gather(all);
    std::ranges::sort(all, {}, &Point::components);
    std::vector<Point> places;
    for (std::size_t k = 0; k < samples && !all.empty(); ++k)
        places.push_back(all[(2 * k + 1) * all.size() / (2 * samples)]);
    return places;
}

/// The first of a solid's segments in the order of their places, as a point and a normal.
/// Collective.
std::optional<std::array<Point, 2>> samplePlaceOnSolid(const Mesh<2>& mesh, int wall)
{
    std::vector<std::array<Point, 2>> all;
    for (const WallSegment& segment : mesh.walls().segments)
        if (segment.isOwn && segment.wall == wall)
            all.push_back({mesh.centre(segment.cell) + mesh.finest().spacing * segment.middle(),
                           segment.normal});
    mesh.ranks().gather(all);
    if (all.empty())
        return std::nullopt;
    return std::ranges::min(all, {}, [](const auto& place) { return place[0].components; });
}

/// The golden ratio spreads the samples so that no period can hide between them.
double rangeOf(const std::function<double(double)>& signal, double endTime)
{
    constexpr int samples = 64;
    double least = signal(endTime);
    double most = least;
    for (int k = 0; k < samples; ++k)
    {
        const double value = signal(endTime * std::fmod(k * std::numbers::phi, 1.0));
        least = std::min(least, value);
        most = std::max(most, value);
    }
    return most - least;
}

double largestAt(const std::vector<std::function<double(double)>>& signals, double time)
{
    double largest = 0;
    for (const auto& signal : signals)
        largest = std::max(largest, std::abs(signal(time)));
    return largest;
}

} // namespace

Drives::Drives(const TwoPhases& phases, double endTime) : phases_(phases), endTime_(endTime)
{
    const Domain& domain = phases.domain();
    for (int side = 0; side < Cube<2>::sides; ++side)
        for (const Point& x : samplePlacesOn(domain.mesh(), side))
        {
            const Boundary& boundary = domain.side(side);
            for (const Formula& formula : {boundary.velocity[0].value, boundary.velocity[1].value,
                                           boundary.pressure.value_or(0)})
                if (formula.dependsOnTime())
                    varying_.emplace_back([formula, x](double time) { return formula(x, time); });
            (boundary.inflow ? pumps_ : walls_)
                .emplace_back([&U = boundary.velocity, x](double time)
                              { return std::hypot(U[0].value(x, time), U[1].value(x, time)); });
        }
    for (int wall = firstSolidWall;
         const SolidCondition& solid : domain.velocityConditions().solids)
    {
        if (const auto place = solid.value ? samplePlaceOnSolid(domain.mesh(), wall) : std::nullopt)
        {
            const auto speed = [&domain, wall, x = (*place)[0], normal = (*place)[1]](double time)
            { return dot(domain.wallVelocity(wall, x, normal, time), leftOf(normal)); };
            walls_.emplace_back(speed);
            varying_.emplace_back(speed);
        }
        ++wall;
    }
}

double Drives::speedAt(double time) const
{
    return std::max(largestAt(pumps_, time), largestAt(walls_, time));
}

double Drives::pumpingAt(double time) const
{
    return largestAt(pumps_, time);
}

double Drives::longestStep(double time, double least, double most) const
{
    const Wetting& wetting = phases_.wetting();
    const auto canBeHeld = [&](const ContactLine& line)
    {
        const auto [receding, advancing] = wetting.limitsOf(line, time);
        return receding < advancing;
    };
    const double change =
        std::ranges::any_of(wetting.lines(), canBeHeld) ? largestChangeIfHeld : largestChange;
    for (const Signal& signal : varying_)
        most = longestStep(signal, change, time, least, most);
    for (const ContactLine& line : wetting.lines())
        if (!wetting.constantAngleOf(line.wall))
            most = longestStep(
                [&](double at)
                {
                    const auto [receding, advancing] = wetting.limitsOf(line, at);
                    return receding + advancing;
                },
                change, time, least, most);
    return most;
}

/// Tries ever longer steps, so that a pulse is met whatever its length.
double Drives::longestStep(const Signal& signal, double change, double time, double least,
                           double most) const
{
    constexpr double growth = 1.2;
    const double allowed = change * rangeOf(signal, endTime_);
    const double start = signal(time);
    for (double step = least; step < most && time + step < endTime_; step *= growth)
        if (std::abs(signal(std::min({time + growth * step, time + most, endTime_})) - start) >
            allowed)
            return step;
    return most;
}

} // namespace meniscus
