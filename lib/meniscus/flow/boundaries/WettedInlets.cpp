#include <meniscus/flow/boundaries/Rims.hpp>
#include <meniscus/flow/boundaries/WettedInlets.hpp>
#include <meniscus/wetting/WallModels.hpp>

#include <fmt/core.h>

namespace meniscus
{
namespace
{

/// In degrees. The lowest at which contact lines have been shown to come to rest.
constexpr double inletAngle = 10;
/// No line rests on a rim, and what comes in must not be broken up as a film, however slowly it
/// does.
constexpr double rimAngle = 1e-3;

template <int dim>
bool isInlet(const BasicDomain<dim>& domain, int side, double endTime)
{
    // Of the run. A flow that starts from nothing has begun by then.
    constexpr double soon = 0.01;
    const BasicBoundary<dim>& boundary = domain.side(side);
    if (!boundary.inflow || boundary.pressure)
        return false;
    const Mesh<dim>& mesh = domain.mesh();
    const int d = directionOf(side);
    const auto isShut = [&](const auto& at)
    {
        const auto inwards = [&](double time) {
            return -outwardSign(side) *
                   boundary.velocity[d].value(mesh.faceCentroid(at.face, d), time);
        };
        return (inwards(0) != 0 ? inwards(0) : inwards(soon * endTime)) <= 0;
    };
    return !mesh.ranks().any(std::ranges::any_of(mesh.boundaryFaces(side), isShut));
}

} // namespace

template <int dim>
std::vector<std::optional<Dictionary>>
wallsAndInlets(const Simulation& run, const BasicDomain<dim>& domain, std::span<const bool> rims)
{
    std::vector<std::optional<Dictionary>> walls = domain.walls();
    const auto wet = [&](int side, double angle)
    {
        walls[side] = Dictionary::parse(fmt::format(
            "{} {};", contactAngleKey.name, domain.side(side).inflow == 0 ? angle : 180 - angle));
    };
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (rims[side])
            wet(side, rimAngle);
        else if (wetsOpenSides(run) && isInlet(domain, side, run.control().endTime))
            wet(side, inletAngle);
    return walls;
}

template std::vector<std::optional<Dictionary>>
wallsAndInlets(const Simulation&, const BasicDomain<2>&, std::span<const bool>);
template std::vector<std::optional<Dictionary>>
wallsAndInlets(const Simulation&, const BasicDomain<3>&, std::span<const bool>);

} // namespace meniscus
