// The part of CoupledStep that gives its solution to the flow.

#include <meniscus/flow/implicit/CoupledStep.hpp>
#include <meniscus/flow/projection/Projection.hpp>

namespace meniscus
{
namespace
{

/// A cut cell has the mean velocity of its faces, which lie farther from the wall than its centroid
/// or nearer. Between the two, the velocity grows linearly from the wall's.
void moveToCentroids(const Domain& domain, SolvedField<2, 2>& U)
{
    const Mesh<2>& mesh = domain.mesh();
    const double spacing = mesh.finest().spacing;
    for (const auto& wall : U.solidStencil().walls())
    {
        const WallSegment& segment = *wall.segment;
        const Index cell = segment.cell;
        const auto segments = mesh.walls().segmentsOf(*mesh.walls().at(cell));
        if (wall.condition->slipLength == freeSlip ||
            std::ranges::any_of(segments, [&](const WallSegment& other)
                                { return other.wall >= firstSolidWall && &other != &segment; }))
            continue;
        const Point foot = mesh.centre(cell) + spacing * wall.foot;
        const auto heightOf = [&](const Point& x)
        { return dot(segment.normal, x - foot) + wall.condition->slipLength; };
        const Point own = domain.wallVelocity(segment.wall, foot, segment.normal, U.time());
        for (const int d : {0, 1})
        {
            double area = 0;
            double moment = 0;
            for (const Index face : {cell, cell + mesh.stride(d)})
            {
                area += mesh.areaShare(d)[face];
                moment += mesh.areaShare(d)[face] * heightOf(mesh.faceCentroid(face, d));
            }
            if (moment > 0)
                U.data(d)[cell] =
                    std::lerp(own[d], U.at(d, cell), area * heightOf(mesh.centroid(cell)) / moment);
        }
    }
}

} // namespace

void CoupledStep::accept(bool isStalled)
{
    const Profile::Timer timer = mesh_.ranks().time("implicit step");
    const Menisci& menisci = menisci_.value();
    setPressure(menisci);
    mixture_.forceBy(cellJumps_);
    flow_.projection().adopt(flux_);
    setVelocity();
    phases_.advect(flow_.phi());
    review(isStalled);
}

void CoupledStep::review(bool isStalled)
{
    const Menisci& menisci = menisci_.value();
    const Interface& interface = phases_.interface();
    std::vector<double> made(moves_.size());
    for (const auto& [cell, gain] : interface.changes())
        if (const auto element = menisci.elementNear(mesh_.layout().coordinates(cell)))
            made[*element] += gain * interface.alpha().volume(cell);
    mesh_.ranks().sumEach(made);

    // What a sliver gains may be found in its neighbour's cells, so the two count together.
    std::vector<double> pooled = made;
    std::vector<double> areas;
    areas.reserve(made.size());
    for (const Menisci::Element& element : menisci.elements())
        areas.push_back(element.area);
    for (const Menisci::Link& link : menisci.links())
        for (const auto& [own, other] : {std::pair(link.from, link.to), {link.to, link.from}})
        {
            pooled[own] += made[other];
            areas[own] += menisci.elements()[other].area;
        }
    std::ranges::transform(pooled, areas, made.begin(), std::divides());
    chatter_.note(menisci, moves_, made, isStalled);
}

/// The system's pressure is that of the phase which prevails in a cell, and the flow's is the mean
/// of both.
void CoupledStep::setPressure(const Menisci& menisci)
{
    double* p = flow_.projection().p.data();
    mesh_.forEachCell([p](Index cell) { p[cell] = 0; });
    for (long k = 0; k < unknowns_.count(); ++k)
        if (const auto [cell, d] = unknowns_.places()[k]; d < 0)
            p[cell] = solution_[k] * unit_ / mesh_.finest().spacing;
    const Interface& interface = phases_.interface();
    cellJumps_.set(interface.band(),
                   [&](const InterfaceCell& item)
                   {
                       const auto element =
                           menisci.elementAt(mesh_.layout().coordinates(item.cell));
                       const double jump = element ? jumps_[*element] : 0;
                       const double share = interface.alpha()[item.cell];
                       p[item.cell] += jump * (share - (share > 0.5 ? 1 : 0));
                       return std::optional(jump);
                   });

    const Regions& regions = mesh_.regions();
    std::vector<double> sums(2 * std::size_t(regions.count));
    const auto forEachFloating = [&](const auto& visit)
    {
        for (std::size_t span = 0; span < regions.ofSpan.size(); ++span)
            if (const std::size_t region = regions.ofSpan[span]; unknowns_.isFloating()[region])
                for (Index i = 0; i < mesh_.cells()[span].count; ++i)
                    visit(mesh_.cells()[span].first + i, &sums[2 * region]);
    };
    forEachFloating(
        [&](Index cell, double* sum)
        {
            sum[0] += mesh_.volumeShare()[cell] * p[cell];
            sum[1] += mesh_.volumeShare()[cell];
        });
    mesh_.ranks().sumEach(sums);
    forEachFloating([&](Index cell, const double* sum) { p[cell] -= sum[0] / sum[1]; });
}

void CoupledStep::setVelocity()
{
    for (const int d : {0, 1})
        forEach(mesh_.cells(),
                [to = flow_.U.data(d), flux = flux_.data(d), area = mesh_.areaShare(d),
                 s = mesh_.stride(d), perArea = 1 / mesh_.finest().faceArea](Index c)
                {
                    const double open = area[c] + area[c + s];
                    to[c] = perArea * (flux[c] + flux[c + s]) / (open > 0 ? open : 1);
                });
    moveToCentroids(phases_.domain(), flow_.U);
    flow_.U.updateHalo();
    flow_.U.forgetChange();
    flow_.DUDt = 0;
}

} // namespace meniscus
