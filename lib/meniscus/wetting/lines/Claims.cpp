#include <meniscus/interface/Curvature.hpp>
#include <meniscus/wetting/lines/Claims.hpp>

namespace meniscus
{
namespace
{

/// A straight interface would come out of the solid again, and carry its phase round the corner.
void splitAtCorner(const VolumeFraction& alpha, const CornerSplit& split, InterfaceCell& item)
{
    // In cells. A smaller part of the cell is rounding, and needs no split.
    constexpr double leastPart = 1e-9;
    const Polygon& fluid = alpha.polygon(item.cell);
    const Polygon before = split.before(fluid);
    const double volume =
        alpha[item.cell] * alpha.capacity(item.cell) - split.firstPhaseBehind(fluid);
    if (before.area() > leastPart && before.area() < fluid.area() - leastPart && volume >= 0 &&
        volume <= before.area())
    {
        item.line = before.lineHolding(volume / before.area(), item.line.normal);
        item.split = split;
    }
}

/// Keeps a line's weight finite in its own cell.
constexpr double nearestDistance = 0.5;

} // namespace

void Claims::collect(const std::vector<ContactLine>& lines, const Layout<2>& layout)
{
    ends_.clear();
    claims_.clear();
    for (const ContactLine& line : lines)
        for (const GovernedCell& governed : line.governed())
            forEachImage(layout,
                         {line.cell[0] + governed.offset[0], line.cell[1] + governed.offset[1]},
                         layout.halo(),
                         [&](Index cell)
                         {
                             claims_.push_back({cell, &governed, &line});
                             if (governed.endsInterface)
                                 ends_.push_back(cell);
                         });
    // Of two lines that would each replace a cell's fit, the one that ends there comes last.
    std::ranges::sort(claims_, {},
                      [](const Claim& claim)
                      {
                          return std::tuple(claim.cell, !claim.governed->share,
                                            claim.governed->endsInterface, claim.governed);
                      });
    // A line's windows add up to one only to rounding.
    constexpr double rounding = 1e-14;
    wholly_.clear();
    for (const Claim& claim : claims_)
        if (claim.governed->share.value_or(1) > 1 - rounding)
            wholly_.push_back(claim.cell);
}

Junction Claims::settle(const VolumeFraction& alpha, std::span<const Claim> claims,
                        InterfaceCell& item)
{
    const Claim* leader = &claims.back();
    Point normal = leader->governed->normal;
    std::optional<Bend> bend = leader->governed->bend;
    Junction junction{item.cell, 1, std::nullopt};
    if (leader->governed->share)
    {
        const auto weightOf = [](const Claim& claim)
        {
            return claim.governed->share.value_or(0) /
                   square(square(claim.governed->distance) + square(nearestDistance));
        };
        leader = &*std::ranges::max_element(claims, {}, weightOf);
        double total = 0;
        double bulk = item.bend ? 1 : 0;
        for (const Claim& claim : claims)
        {
            total += weightOf(claim);
            bulk *= 1 - claim.governed->share.value_or(0);
        }
        normal = bulk * item.line.normal;
        Bend mean;
        add(mean, bulk, item.bend.value_or(Bend{}));
        junction = {item.cell, 1 - bulk, mean};
        for (const Claim& claim : claims)
        {
            const double weight = (1 - bulk) * weightOf(claim) / total;
            normal += weight * claim.governed->normal;
            add(mean, weight, claim.governed->bend.value_or(Bend{}));
            if (std::optional<Bend> outer = claim.line->outerBend; outer && junction.bend)
            {
                const auto [i, j] = claim.governed->offset;
                outer->position = outer->position - Point{double(i), double(j)};
                add(*junction.bend, weight, *outer);
            }
            else
                junction.bend.reset();
        }
        normal = norm(normal) > 0 ? normalised(normal) : leader->governed->normal;
        bend = mean;
    }
    item.line = alpha.lineIn(item.cell, normal);
    item.bend = bend;
    item.split.reset();
    if (const auto [i, j] = leader->governed->offset; leader->line->split)
        splitAtCorner(alpha, leader->line->split->seenFrom({double(i), double(j)}), item);
    return junction;
}

void Claims::orient(const VolumeFraction& alpha, Band& band)
{
    bends_.clear();
    junctions_.clear();
    for (auto first = claims_.begin(), last = first; first != claims_.end(); first = last)
    {
        last = std::ranges::upper_bound(first, claims_.end(), first->cell, {}, &Claim::cell);
        InterfaceCell* item = band.at(first->cell);
        if (item == nullptr)
            continue;
        junctions_.push_back(settle(alpha, {first, last}, *item));
        if (item->bend)
            bends_.emplace_back(item->cell, *item->bend);
    }
}

std::vector<Transfer> Claims::surpluses(const Mesh<2>& mesh, const Band& band,
                                        const Point& buoyancy) const
{
    std::vector<Transfer> transfers;
    for (std::size_t k = 0; k < claims_.size(); ++k)
    {
        const auto& [cell, governed, line] = claims_[k];
        const bool isShared = (k > 0 && claims_[k - 1].cell == cell) ||
                              (k + 1 < claims_.size() && claims_[k + 1].cell == cell);
        if (governed->surplus == 0 || !band.isOwn(cell) || isShared)
            continue;
        const int i = governed->heir[0] - governed->offset[0];
        const int j = governed->heir[1] - governed->offset[1];
        const Index heir = cell + i + j * mesh.stride(1);
        if (band.at(heir) == nullptr)
            continue;
        Bend own = governed->bend.value_or(Bend{});
        if (band.at(cell) != nullptr)
            own = band.at(cell)->bend.value_or(Bend{});
        else
            own.curvature += hoopCurvature(mesh, cell, own);
        const Bend other = band.at(heir)->bend.value_or(Bend{});
        const double excess =
            own.curvature - other.curvature +
            dot(buoyancy, Point{double(i), double(j)} + other.position - own.position);
        const double volume =
            std::clamp(governed->surplus, std::min(excess / 2, 0.0), std::max(excess / 2, 0.0));
        if (volume != 0)
            transfers.push_back({cell, mesh.layout().wrapped(mesh.layout().coordinates(heir)),
                                 volume * mesh.weight(cell)});
    }
    return transfers;
}

void Claims::curve(Band& band) const
{
    for (const auto& [cell, bend] : bends_)
        band.at(cell)->bend = bend;
}

} // namespace meniscus
