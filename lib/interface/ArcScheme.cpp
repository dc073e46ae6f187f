#include <meniscus/core/Registry.hpp>
#include <meniscus/interface/ArcHeights.hpp>
#include <meniscus/interface/InterfaceScheme.hpp>

namespace meniscus
{

namespace
{

/// A small circle turns back within the three columns round a cell, but not within those one step
/// towards its top. A corner is no circle: they would miss it, and the parabola is kept.
std::optional<HeightFit> fitTightTurn(const Heights& heights, Index cell, const Point& estimate)
{
    const std::optional<HeightFit> parabola = heights.fit(cell, estimate);
    ArcBlend blend(heights.alpha(), cell);
    for (const int d : {0, 1})
        for (const int offset : {-1, 1})
        {
            const Upward upward = Upward::along(d, estimate);
            const std::optional<Heights::Triple> triple = heights.triple(cell, upward, offset);
            const std::optional<Arc> arc =
                triple ? arcThrough(*triple, upward, offset) : std::nullopt;
            if (arc && std::abs(arc->curvature) > 0.1 &&
                (!parabola || std::abs(parabola->bend.curvature / arc->curvature - 1) < 0.4))
                blend.add(1, *arc);
        }
    const std::optional<HeightFit> shifted = blend.result();
    return shifted ? shifted : parabola;
}

class ArcScheme final : public InterfaceScheme
{
public:
    std::optional<HeightFit> fit(const Heights& heights, Index cell,
                                 const Point& estimate) const override
    {
        const auto arcAlong = [&](int d)
        {
            const Upward upward = Upward::along(d, estimate);
            const std::optional<Heights::Triple> triple = heights.triple(cell, upward);
            return triple ? arcThrough(*triple, upward) : std::nullopt;
        };
        const int d = Upward::nearest(estimate).d;
        const std::optional<Arc> first = arcAlong(d);
        const double weight = first ? weightOfAxis(first->normalAt({}), d) : 0;
        const std::optional<Arc> second = weight < 1 ? arcAlong(1 - d) : std::nullopt;
        if (!first && !second)
            return fitTightTurn(heights, cell, estimate);

        ArcBlend blend(heights.alpha(), cell);
        if (first)
            blend.add(second ? weight : 1, *first);
        if (second)
            blend.add(1 - weight, *second);
        return blend.result();
    }

    double shareOf(const Strip& strip, const InterfaceCell& donor,
                   const VolumeFraction& alpha) const override
    {
        const Polygon& fluid = alpha.polygon(donor.cell);
        const double curvature = std::clamp(donor.fluxCurvature, -sharpestArc, sharpestArc);
        // Below this width, rounding in the corners would outweigh the change in the share.
        const Polygon swept =
            fluid.clipped(Strip{strip.side, std::max(strip.width, 1e-8)}.boundary());

        // The arc stays this near to the segment, so a strip that is farther holds one phase.
        const double margin = std::abs(curvature) / 2;
        if (std::ranges::all_of(swept,
                                [&](const Point& x) { return donor.line.level(x) > margin; }))
            return swept.size() > 0 ? 0 : alpha[donor.cell];
        if (std::ranges::all_of(swept,
                                [&](const Point& x) { return donor.line.level(x) < -margin; }))
            return 1;

        const Arc arc = Arc::holding(fluid, alpha[donor.cell] * alpha.capacity(donor.cell),
                                     donor.line, curvature);
        const double area = swept.area();
        return area > 0 ? std::clamp(arc.cut(swept).area / area, 0.0, 1.0) : alpha[donor.cell];
    }
};

const Registration<InterfaceScheme> registration{
    "arc",
    "Geometric volume of fluid with one circular arc a cell. Curvature and fluxes are exact for "
    "circles.",
    {},
    [](const Dictionary&) -> std::unique_ptr<InterfaceScheme>
    { return std::make_unique<ArcScheme>(); }};

} // namespace

} // namespace meniscus
