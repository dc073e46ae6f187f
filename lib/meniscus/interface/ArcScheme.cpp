#include <meniscus/core/Registry.hpp>
#include <meniscus/interface/ArcHeights.hpp>
#include <meniscus/interface/BlockCircle.hpp>
#include <meniscus/interface/InterfaceScheme.hpp>

namespace meniscus
{

namespace
{

constexpr double flattestBlock = 0.095;

/// On a circle of under ten cells' radius the two axes' heights feed a slow instability, and then
/// fail. The block's circle takes over between radii of 10.5 and 8.7 cells.
double shareOfBlock(double curvature)
{
    // In curvature, per cell.
    constexpr double blendWidth = 0.02;
    return std::clamp((std::abs(curvature) - flattestBlock) / blendWidth, 0.0, 1.0);
}

std::optional<Arc> arcAlong(int d, const Heights& heights, Index cell, const Point& estimate)
{
    const Upward upward = Upward::along(d, estimate);
    const std::optional<Heights::Triple> triple = heights.triple(cell, upward);
    return triple ? arcThrough(*triple, upward) : std::nullopt;
}

class ArcScheme final : public InterfaceScheme
{
public:
    std::optional<HeightFit> fit(const Heights& heights, Index cell,
                                 const Point& estimate) const override
    {
        const int d = Upward::nearest(estimate).d;
        const std::optional<Arc> first = arcAlong(d, heights, cell, estimate);
        const double weight = first ? weightOfAxis(first->normalAt({}), d) : 0;
        const std::optional<Arc> second =
            weight < 1 ? arcAlong(1 - d, heights, cell, estimate) : std::nullopt;

        const double firstShare = second ? weight : 1;
        const double bend = (first ? firstShare * first->curvature : 0) +
                            (second ? (1 - firstShare) * second->curvature : 0);
        const bool hasHeights = first || second;
        double share = hasHeights ? shareOfBlock(bend) : 1;
        const std::optional<BlockCircle> block =
            share > 0 ? circleInBlock(heights, cell, estimate, first ? first : second)
                      : std::nullopt;
        if (!hasHeights && !block)
        {
            countFallBack(heights.alpha().mesh().ranks().profile(), "no circle fits a cell");
            return heights.fit(cell, estimate);
        }

        ArcBlend blend(heights.alpha(), cell);
        share = !block ? 0 : hasHeights ? share * block->trust : 1;
        if (block)
            blend.add(share, block->arc, block->position, 0);
        if (first)
            blend.add((1 - share) * firstShare, *first);
        if (second)
            blend.add((1 - share) * (1 - firstShare), *second);
        return blend.result();
    }

    /// The blend keeps forces smooth. Each of its arcs is exact for a circle by itself.
    std::optional<HeightFit> fitForFluxes(const Heights& heights, Index cell,
                                          const Point& estimate) const override
    {
        const std::optional<Arc> arc =
            arcAlong(Upward::nearest(estimate).d, heights, cell, estimate);
        if (!arc)
            return fit(heights, cell, estimate);
        return HeightFit(arc->normalAt({}), {arc->curvature, arc->point, arc->normal});
    }

    bool fitsCircles() const override { return true; }

    double shareOf(const Strip& strip, const InterfaceCell& donor,
                   const VolumeFraction& alpha) const override
    {
        // In cells.
        constexpr double thinnestStrip = 1e-8;
        const Polygon& fluid = alpha.polygon(donor.cell);
        const double curvature = std::clamp(donor.fluxCurvature, -sharpestArc, sharpestArc);
        // Below this width, rounding in the corners would outweigh the change in the share.
        const Polygon swept =
            fluid.clipped(Strip{strip.side, std::max(strip.width, thinnestStrip)}.boundary());

        if (const std::optional<CornerSplit>& split = donor.split; split && swept.area() > 0)
        {
            const double volume = alpha[donor.cell] * alpha.capacity(donor.cell);
            const Arc arc =
                Arc::holding(split->before(fluid), volume - split->firstPhaseBehind(fluid),
                             donor.line, curvature);
            return std::clamp(
                (arc.cut(split->before(swept)).area + split->firstPhaseBehind(swept)) /
                    swept.area(),
                0.0, 1.0);
        }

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
