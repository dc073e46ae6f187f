#include <meniscus/interface/Heights.hpp>

namespace meniscus
{

auto Heights::triple(Index cell, const Upward& upward, int offset, int start) const
    -> std::optional<Triple>
{
    const auto here = column(cell, upward, offset, start);
    if (!here || std::max(here->first - start - 1, start - here->last - 1) > 1)
        return std::nullopt;
    const auto before = column(cell, upward, offset - 1, start);
    const auto after = before ? column(cell, upward, offset + 1, start) : std::nullopt;
    if (!after)
        return std::nullopt;
    return Triple{before->height, here->height, after->height};
}

std::optional<HeightFit> Heights::fitAlong(Index cell, const Upward& upward) const
{
    const std::optional<Triple> heights = triple(cell, upward);
    if (!heights)
        return std::nullopt;

    // Heights that bend more than any resolved interface does belong to different interfaces.
    const HeightFit result(upward, (*heights)[0], (*heights)[1], (*heights)[2]);
    if (std::abs(result.bend.curvature) > sharpestBend)
        return std::nullopt;
    return result;
}

std::optional<HeightFit> Heights::fit(Index cell, const Point& normal) const
{
    const Upward best = Upward::nearest(normal);
    if (auto found = fitAlong(cell, best))
        return found;
    return fitAlong(cell, Upward::along(1 - best.d, normal));
}

} // namespace meniscus
