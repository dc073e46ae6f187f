// The part of ContactArc that gives the cells their normals and curvatures.

#include <meniscus/interface/Curvature.hpp>
#include <meniscus/wetting/arc/ContactArc.hpp>

#include <boost/container/small_vector.hpp>

namespace meniscus
{
namespace
{

/// How much a cell's excess of volume adds to its curvature. Windows see only sums, so nothing else
/// would undo a shift of volume within one.
constexpr double stiffness = 1;

/// In cells. An interface that lies flatter along the wall than this can hardly push along it.
constexpr double leastLeverage = 0.1;
/// A shape that asks for more curvature than this to balance its force is too far from any circle.
constexpr double largestBalance = 0.3;

/// The interface's normal times its length, as the faces that take the cell's curvature feel it.
Point forcedArea(const VolumeFraction& alpha, Index cell)
{
    const Mesh<2>& mesh = alpha.mesh();
    const double own = alpha.weightInForce(cell);
    Point area;
    for (const int d : {0, 1})
        for (const int way : {-1, 1})
        {
            const Index other = cell + way * mesh.stride(d);
            const double theirs = alpha.isMixed(other) ? alpha.weightInForce(other) : 0;
            area[d] += way * mesh.open(d)[std::max(cell, other)] * own / (own + theirs) *
                       (alpha[cell] - alpha[other]);
        }
    return area;
}

/// In cells. Where the arc has less than the first of one phase, a cell is drawn to the arc by this
/// share a step. An excess of over the last is no trace, but a body of its own.
constexpr double smallestTip = 0.05;
constexpr double sheddingRate = 0.5;
constexpr double largestTrace = 0.2;

/// A cell of one phase that the arc cuts is a gap in the interface. Within this many cells of the
/// line it could part the tip from the rest, which would then not feel the angle.
constexpr double gapReach = 2;

Point centreOf(const GovernedCell& cell)
{
    return {double(cell.offset[0]), double(cell.offset[1])};
}

} // namespace

/// Of a circle's level, which has none at its centre.
constexpr double leastGradient = 1e-9;

std::optional<GovernedCell> ContactArc::governed(const Point& centre) const
{
    const double length = windows_.view(fits_[1].stretch, centre).length;
    GovernedCell cell{{int(centre[0]), int(centre[1])}};
    Bend bend;
    double share = 0;
    for (int window = 0; window < std::ssize(fits_); ++window)
    {
        const auto& [stretch, position] = fits_[window];
        const Arc& arc = stretch.arc;
        double weight = windows_.weightIn(window, length);
        weight *= weight > 0 ? windows_.view(stretch, centre).nearness : 0;
        if (weight == 0)
            continue;
        share += weight;
        const Point gradient = arc.normal + arc.curvature * (centre - arc.point);
        cell.normal += weight / std::max(norm(gradient), leastGradient) * gradient;
        cell.surplus += weight * windows_.excessIn(arc, end_, centre);
        add(bend, weight, {arc.curvature, position - centre, arc.normalAt(position)});
    }
    if (!(share > 0 && norm(cell.normal) > 0))
        return std::nullopt;
    cell.normal = normalised(cell.normal);
    cell.surplus /= share;
    cell.bend = {bend.curvature / share + stiffness * cell.surplus, bend.position / share,
                 bend.normal / share};
    cell.endsInterface =
        length < 1 && share > 0.5 && site_.alpha.holdsInterface(site_.cellAt(centre));
    cell.share = std::min(share, 1.0);
    cell.distance = norm(centre - station_.point);
    return cell;
}

/// Along the wall, the cells must feel just what the last circle would give them, plus Young's
/// force for the angle that it makes with the wall. Their curvatures come within a few per cent of
/// that, by where the line stands in its cell. The first window makes up the rest, or a drop's two
/// ends would push it along.
void ContactArc::balanceForce(std::span<GovernedCell> cells) const
{
    const Point dryward = end_.divide.normal;
    const Point wallNormal = -path_.sense() * leftOf(dryward);
    const Arc& last = fits_.back().stretch.arc;
    double lacking = dot(
        last.normal + last.curvature * (station_.point - last.point) - station_.normal, wallNormal);
    double leverage = 0;
    const auto inFirstWindow = [&](const GovernedCell& cell)
    { return windows_.weightIn(0, windows_.view(fits_[1].stretch, centreOf(cell)).length); };
    for (const GovernedCell& cell : cells)
    {
        const double area = cell.share.value_or(0) *
                            dot(forcedArea(site_.alpha, site_.cellAt(centreOf(cell))), dryward);
        lacking -= (cell.bend.value_or(Bend{}).curvature - last.curvature) * area;
        leverage += inFirstWindow(cell) * area;
    }
    const double bend = std::clamp(lacking * leverage / (square(leverage) + square(leastLeverage)),
                                   -largestBalance, largestBalance);
    for (GovernedCell& cell : cells)
        if (cell.bend)
            cell.bend->curvature += bend * inFirstWindow(cell);
}

/// A cell's force and its fluxes both vanish with its share of a phase, so a trace would linger and
/// stir the fluid for ever. It goes straight to the neighbour that the arc cuts most evenly.
void ContactArc::shedTraces(std::span<GovernedCell> cells) const
{
    boost::container::small_vector<double, 32> scarcer;
    for (const GovernedCell& cell : cells)
    {
        const Index index = site_.cellAt(centreOf(cell));
        const double held = site_.alpha[index] * site_.alpha.capacity(index) - cell.surplus;
        scarcer.push_back(std::min(held, site_.alpha.capacity(index) - held));
    }
    for (std::size_t k = 0; k < cells.size(); ++k)
    {
        GovernedCell& cell = cells[k];
        std::size_t heir = k;
        for (std::size_t other = 0; other < cells.size(); ++other)
            if (scarcer[other] > scarcer[heir] &&
                norm(centreOf(cells[other]) - centreOf(cell)) < 1.5 &&
                site_.alpha.holdsInterface(site_.cellAt(centreOf(cells[other]))))
                heir = other;
        cell.heir = cells[heir].offset;
        const double share = std::clamp(1 - scarcer[k] / smallestTip, 0.0, 1.0) *
                             std::clamp(2 - 2 * std::abs(cell.surplus) / largestTrace, 0.0, 1.0);
        cell.surplus *= heir == k ? 0 : sheddingRate * share * cell.share.value_or(0);
    }
}

void ContactArc::govern(ContactLine& line) const
{
    line.point = station_.point;
    line.wall = station_.wall;
    line.wallNormal = station_.wallNormal;
    line.dryward = path_.sense() * leftOf(station_.wallNormal);
    line.angle = station_.angle;
    line.curvature = fits_[0].stretch.arc.curvature;
    line.wallCurvature = path_.sense() * station_.turn;
    // A corner takes whatever force the interface leaves, so there is none to balance near it.
    if (const Arc& last = fits_.back().stretch.arc; !station_.isAtCorner)
        line.outerBend = {last.curvature, last.point, last.normal};
    line.isAtCorner = line.isStiff = station_.isAtCorner;
    if (path_.isNearConvexCorner(station_))
        line.split = end_;

    boost::container::small_vector<GovernedCell, 32> cells;
    windows_.forEachNear(fits_[1].stretch.arc.point, 4,
                         [&](const Point& centre, Index cell)
                         {
                             const bool isMixed = site_.alpha.holdsInterface(cell);
                             if (!isMixed && norm(centre - station_.point) > gapReach)
                                 return;
                             const std::optional<GovernedCell> found = governed(centre);
                             if (found &&
                                 (isMixed || std::abs(found->surplus) > VolumeFraction::wisp))
                                 cells.push_back(*found);
                         });
    // In a nook one cell would bear it all, and be too stiff for an implicit step.
    if (!station_.isInNook)
        balanceForce({cells.data(), cells.size()});
    shedTraces({cells.data(), cells.size()});
    // Only a spray has more cells than there is room for. Those that count least are left out.
    if (cells.size() > line.governedCells.size())
    {
        countFallBack(site_.mesh().ranks().profile(), "contact arc with too many cells");
        std::ranges::stable_sort(cells, std::greater(), &GovernedCell::share);
    }
    line.governedCount = std::min(int(cells.size()), ContactLine::mostGoverned);
    std::copy_n(cells.begin(), line.governedCount, line.governedCells.begin());
}

} // namespace meniscus
