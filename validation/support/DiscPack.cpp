#include "DiscPack.hpp"
#include "GeneratedFiles.hpp"

#include <meniscus/geometry/plane/Plane.hpp>

#include <fmt/core.h>

#include <random>

namespace meniscus::validation
{

DiscPack DiscPack::uneven()
{
    DiscPack pack;
    for (int k = 0; k < 9; ++k)
    {
        const int row = k / 3;
        pack.discs.push_back(
            {Point{0.2 + 0.3 * (k % 3), (row + 0.5) / 3} + rotated({0.03, 0}, 2.4 * k),
             0.1 + 0.015 * std::sin(1.7 * k)});
    }
    return pack;
}

DiscPack DiscPack::scattered(unsigned seed, int count, const std::array<Point, 2>& corners,
                             const std::array<double, 2>& radii, double throat)
{
    constexpr int tries = 200'000;
    // The library's distributions differ from one to the next, and its generators do not.
    std::mt19937 generator(seed);
    const auto between = [&](double low, double high)
    { return std::lerp(low, high, double(generator()) / double(std::mt19937::max())); };
    const auto [low, high] = corners;
    DiscPack pack;
    for (int k = 0; k < tries && std::ssize(pack.discs) < count; ++k)
    {
        const double radius = between(radii[0], radii[1]);
        const double x = between(low[0] + radius, high[0] - radius);
        const Point centre{x, between(low[1], high[1])};
        const double toEdge = std::min(centre[1] - low[1], high[1] - centre[1]);
        if (std::abs(toEdge - radius) > throat &&
            std::ranges::all_of(
                pack.discs, [&](const Disc& other)
                { return norm(centre - other.centre) > radius + other.radius + throat; }))
            pack.discs.push_back({centre, radius});
    }
    return pack;
}

double DiscPack::entryPressure(double angle, double radius, double halfGap)
{
    double most = 0;
    for (int k = -900; k <= 900; ++k)
    {
        const double past = 0.1 * k * degree;
        most = std::max(most, -std::cos(angle * degree + past) /
                                  (halfGap + radius * (1 - std::cos(past))));
    }
    return most;
}

std::string DiscPack::asCircles(const std::string& wall) const
{
    std::string text;
    for (int k = 0; const auto& [centre, radius] : discs)
        text += fmt::format("disc{} {{shape circle; centre ({} {}); radius {}; {}}} ", k++,
                            centre[0], centre[1], radius, wall);
    return fmt::format("solids={{{}}}", text);
}

std::string DiscPack::asImage(int pixels, const std::string& wall) const
{
    const auto isInDisc = [&](const Point& pixel)
    {
        return std::ranges::any_of(discs, [&](const Disc& disc)
                                   { return norm(pixel / pixels - disc.centre) < disc.radius; });
    };
    return fmt::format(R"(solids={{discs {{shape image; file "{}"; {}}}}})",
                       drawPicture({pixels, pixels}, isInDisc), wall);
}

} // namespace meniscus::validation
