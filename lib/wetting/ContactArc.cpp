#include <meniscus/interface/BlockCircle.hpp>
#include <meniscus/wetting/ContactArc.hpp>
#include <meniscus/wetting/WallCurve.hpp>

namespace meniscus
{

namespace
{

/// A column's weights in the two equations, by how far it reaches beyond the contact point. They
/// cover the first cell's length of interface, and the second.
std::array<double, 2> weightsAt(double reach)
{
    return {std::clamp(std::min(reach + 1, 2 - reach), 0.0, 1.0),
            std::max(0.0, 1 - std::abs(reach - 2))};
}

} // namespace

ContactArc::ContactArc(const ContactSite& site, const ContactLine& line, int d)
    : site_(site), columns_(site, line, d, mostColumns, largestTrace)
{
    if (!columns_.has(2))
        return;
    listCells();
    if (site.corner)
        cutAtCorner(*site.corner);
    if (solve(line))
        fitNextColumn();
}

/// The pure cells at both ends of each column take part, so that nothing jumps when one becomes
/// mixed. So does the column behind the first, into which a wisp of the tip may reach.
void ContactArc::listCells()
{
    const VolumeFraction& alpha = site_.alpha;
    for (int k = -1; columns_.has(k); ++k)
    {
        const Heights::Column& column = columns_.column(std::max(k, 0));
        for (int row = column.first - 1; row <= column.last + 1; ++row)
        {
            const Point centre = columns_.upward().at(columns_.offsetOf(k), row);
            const Index cell = site_.cellAt(centre);
            if (site_.heights.isUsable(cell) && (k >= 0 || !alpha.isMixed(cell, 1e-3)))
                cells_.push_back({centre, k, &alpha.polygon(cell), alpha.capacity(cell),
                                  alpha[cell] * alpha.capacity(cell)});
        }
    }
}

/// The circle would come out of the solid again, round the corner, where it means nothing.
void ContactArc::cutAtCorner(const ContactSite::Beside& corner)
{
    for (Cell& cell : cells_)
    {
        const CornerSplit split = corner.split.seenFrom(cell.centre);
        if (cell.fluid->clipped(split.wall).area() < 1e-12 || parts_.size() == parts_.capacity())
            continue;
        cell.isPart = true;
        cell.behind = split.firstPhaseBehind(*cell.fluid);
        cell.fluid = &parts_.emplace_back(split.before(*cell.fluid));
        cell.capacity = cell.fluid->area();
        cell.volume -= cell.behind;
    }
}

double ContactArc::reachOf(const Point& centre) const
{
    return columns_.way() * dot(centre - arc_.point, columns_.upward().across()) + 0.5;
}

void ContactArc::measure(const Point& dryward, double turn)
{
    rows_ = {};
    // The level at r from the contact point falls by this much as the point moves.
    const double shift = dot(arc_.normal, dryward);
    const Point tilt = arc_.curvature * dryward - turn * leftOf(arc_.normal);
    const double clearance = 0.71 + std::abs(arc_.curvature) / 4;
    for (Cell& cell : cells_)
    {
        cell.length = 0;
        if (const double reach = reachOf(cell.centre); reach >= 3 || reach <= -1)
            continue;
        Row& row = rows_[cell.column + 1];
        const Arc local = arc_.seenFrom(cell.centre);
        if (const double level = local.level({});
            std::abs(level) > clearance + 0.71 * std::abs(level * arc_.curvature))
        {
            row[0] += cell.volume - (level < 0 ? cell.capacity : 0);
            continue;
        }
        const Arc::Cut cut = local.cut(*cell.fluid);
        row[0] += cell.volume - cut.area;
        for (const Segment& chord : cut.chords())
        {
            // Simpson's rule, through the middle of the arc.
            const double length = chord.length();
            cell.length += length;
            const Point middle = chord.middle() - local.point;
            const double sagitta = arc_.curvature * length * length / 8;
            const Point crown = middle + sagitta * (arc_.normal + arc_.curvature * middle);
            const double sixth = length * (1 + sagitta * arc_.curvature / 3) / 6;
            for (const auto& [r, weight] : {std::pair(chord.from - local.point, sixth),
                                            {crown, 4 * sixth},
                                            {chord.to - local.point, sixth}})
            {
                row[1] += weight * (shift + dot(tilt, r));
                row[2] -= weight * dot(r, r) / 2;
                row[3] -= weight * dot(r, r) * norm(r) / 6;
            }
        }
    }
}

bool ContactArc::solve(const ContactLine& line)
{
    const Point normal = line.normal();
    const double cosine = dot(normal, line.wallNormal);
    const double sine = dot(normal, line.dryward);
    ContactLine moved = line;
    const Point across = columns_.upward().across();
    place_ = WallCurve(site_.segment, line.dryward).lengthTo(line.point);

    const Point toColumn =
        columns_.upward().at(columns_.offsetOf(2), columns_.height(2)) - line.point;
    double curvature =
        std::clamp(-2 * dot(normal, toColumn) / std::max(1.0, dot(toColumn, toColumn)), -0.5, 0.5);

    // Each step gains several digits, so what is left after one this small is rounding.
    double settled = 3e-9;
    double change = 1;
    for (int iteration = 0;; ++iteration)
    {
        const auto [wall, length] =
            WallCurve::abreast(site_.mesh(), site_.segment, line.dryward, place_);
        wall.moveTo(length, moved);
        arc_ = {moved.point, cosine * moved.wallNormal + sine * moved.dryward, curvature};
        if (change < settled)
            return true;
        if (iteration == 40 || std::abs(curvature) > sharpestArc || std::abs(place_) > 4)
            return false;
        measure(moved.dryward, wall.turn());
        // Where two segments of a wall meet, the steps may hop between them for ever.
        if (iteration == 30)
            settled = 1e-3;

        Row a{};
        Row b{};
        for (int k = -1; k < mostColumns; ++k)
            for (std::size_t i = 0; const double entry : rows_[k + 1])
            {
                const auto [first, second] = weightsAt(reachOf(columns_.offsetOf(k) * across));
                a[i] += first * entry;
                b[i++] += second * entry;
            }
        const double determinant = a[1] * b[2] - a[2] * b[1];
        if (!(std::abs(determinant) > 1e-6))
            return false;
        const double move = (a[0] * b[2] - a[2] * b[0]) / determinant;
        const double bend = (a[1] * b[0] - a[0] * b[1]) / determinant;
        change = std::max(std::abs(move), 3 * std::abs(bend));
        const double damping = std::min(iteration < 10 ? 1.0 : 0.6, 0.7 / change);
        place_ += damping * move;
        curvature += damping * bend;
        if (change < settled)
        {
            // The columns' errors follow the last step.
            for (Row& row : rows_)
                row[0] -= row[1] * move + row[2] * bend;
            const double along = std::clamp((a[1] * b[3] - a[3] * b[1]) / determinant, 0.0, 2.0);
            position_ = arc_.pointAlong(moved.departure(), along);
        }
    }
}

/// The column after the contact point's is fitted as any other. The height of the column that the
/// wall cuts short is the contact circle's, with that column's error in volume.
void ContactArc::fitNextColumn()
{
    home_ = -int(std::ceil(reachOf(columns_.offsetOf(0) * columns_.upward().across()))) + 1;
    if (home_ < -1 || !columns_.has(home_ + 2))
        return;
    // The tip of a thin wedge drains slowly. What lingers there counts in the next column.
    const double width = reachOf(columns_.offsetOf(home_) * columns_.upward().across());
    const double excess = rows_[home_ + 1][0] + (home_ >= 0 ? width * rows_[home_][0] : 0);
    passedOn_ = (1 - width) * excess;

    const int middle = columns_.offsetOf(home_ + 1);
    if (std::optional<Heights::Triple> heights = meanHeights(arc_, columns_.upward(), middle))
    {
        (*heights)[1 - columns_.way()] += excess - passedOn_;
        (*heights)[1] = columns_.height(home_ + 1) + passedOn_;
        (*heights)[1 + columns_.way()] = columns_.height(home_ + 2);
        next_ = arcOrParabola(*heights, columns_.upward(), middle);
    }
    if (!next_)
        next_ = tightTurnIn(home_ + 1);
}

/// A small circle turns back within three columns, so the block round the column's interface
/// serves.
std::optional<Arc> ContactArc::tightTurnIn(int k) const
{
    const Point centre = columns_.upward().at(columns_.offsetOf(k), std::round(columns_.height(k)));
    const Index cell = site_.cellAt(centre);
    if (norm(centre) > Grid<2>::halo - blockReach || !site_.heights.isUsable(cell))
        return std::nullopt;
    const std::optional<BlockCircle> block =
        circleInBlock(site_.heights, cell, arc_.normalAt(centre), std::nullopt);
    return block ? std::optional(block->arc.seenFrom(-centre)) : std::nullopt;
}

double ContactArc::allowanceIn(const Point& centre) const
{
    const auto here = std::ranges::find(cells_, centre, &Cell::centre);
    if (here == cells_.end())
        return 0;
    double length = 1e-30;
    for (const Cell& cell : cells_)
        length += cell.column == here->column ? cell.length : 0;
    double allowance = rows_[here->column + 1][0] * here->length / length;
    if (const Arc local = arc_.seenFrom(centre); here->isPart)
        allowance += here->behind + local.cut(*here->fluid).area -
                     local.cut(site_.alpha.polygon(site_.cellAt(centre))).area;
    return allowance;
}

void ContactArc::addTo(ArcBlend& blend, double weight, const Point& centre) const
{
    const double reach = reachOf(centre);
    if (reach <= 2 && next_)
    {
        const double share = std::min(1.0, 2 - reach);
        blend.add(weight * share, arc_, position_, allowanceIn(centre));
        blend.add(weight * (1 - share), *next_);
        return;
    }
    const Upward& upward = columns_.upward();
    const int offset = int(dot(centre, upward.across()));
    auto heights =
        std::abs(offset) < Heights::reach
            ? site_.heights.triple(site_.cell(), upward, offset, int(dot(centre, upward.up())))
            : std::nullopt;
    if (!heights)
        return;
    (*heights)[1 - columns_.way()] += reach <= 3 ? passedOn_ : 0;
    if (const std::optional<Arc> arc = arcOrParabola(*heights, upward, offset))
        blend.add(weight, *arc);
}

} // namespace meniscus
