#include "DiscPack.hpp"
#include "GeneratedFiles.hpp"

#include <fmt/core.h>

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
