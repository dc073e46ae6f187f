#include <meniscus/flow/implicit/CoupledStep.hpp>
#include <meniscus/flow/projection/Projection.hpp>
#include <meniscus/fv/Convection.hpp>

namespace meniscus
{
namespace
{

void append(Row& row, CoupledSystem& system)
{
    SparseRows& rows = system.rows;
    std::ranges::sort(row.entries);
    for (const auto& [column, value] : row.entries)
        if (std::ssize(rows.columns) > rows.starts.back() && rows.columns.back() == column)
            rows.values.back() += value;
        else
        {
            rows.columns.push_back(column);
            rows.values.push_back(value);
        }
    rows.starts.push_back(std::ssize(rows.columns));
    system.rightSide.push_back(row.rightSide);
}

/// The interface's terms, by their rows. `perJump` turns a jump into a right side, and `perGain`
/// the stiffness into entries.
std::map<long, Row> tensionRows(const Menisci& menisci, std::span<const double> jumps,
                                const Stiffness& stiffness, const Unknowns& unknowns,
                                double perJump, double perGain)
{
    std::map<long, Row> rows;
    const auto forOwnRows = [&](const Menisci::Element& element, const auto& visit)
    {
        for (const auto& [unknown, weight] : element.gains)
            if (const long k = unknown - unknowns.first(); k >= 0 && k < unknowns.count())
                visit(rows[k], weight);
    };
    for (std::size_t k = 0; k < jumps.size(); ++k)
        forOwnRows(menisci.elements()[k],
                   [&](Row& row, double weight) { row.rightSide -= weight * perJump * jumps[k]; });
    for (const Stiffness::Entry& entry : stiffness.entries())
        forOwnRows(menisci.elements()[entry.row],
                   [&](Row& row, double weight)
                   {
                       const Menisci::Element& other = menisci.elements()[entry.column];
                       const double factor = weight * perGain * entry.value;
                       row.rightSide -= factor * other.givenGain;
                       for (const auto& [column, gain] : other.gains)
                           row.entries.emplace_back(column, factor * gain);
                   });
    return rows;
}

} // namespace

CoupledStep::CoupledStep(TwoPhases& phases, Mixture& mixture, IncompressibleFlow& flow,
                         SystemSolver& solver, Chatter& chatter)
    : phases_(phases), mesh_(phases.domain().mesh()), mixture_(mixture), flow_(flow),
      solver_(solver), chatter_(chatter), unknowns_(phases.domain()),
      stokes_(phases.domain(), unknowns_), flux_(mesh_), cellJumps_(mesh_)
{
}

void CoupledStep::solve()
{
    const Profile::Timer timer = mesh_.ranks().time("implicit step");
    Projection<2>& projection = flow_.projection();
    flow_.U.updateHalo();
    projection.findGivenFlux(flow_.U, flux_);
    projection.setSidePressures(1);
    projection.p.updateHalo();

    const Menisci& menisci =
        menisci_.emplace(phases_.interface(), mixture_.jumps(), unknowns_, flux_);
    const std::vector<Slide> slides = findSlides(menisci, phases_.wetting(), mesh_);
    const Stiffness stiffness = stiffnessOf(menisci, slides);
    findJumps(menisci, slides, stiffness);
    solution_ = solver_.solve(unknowns_, assemble(menisci, stiffness));
    findFlux();
    findMoves(menisci, stiffness);
}

void CoupledStep::findJumps(const Menisci& menisci, std::span<const Slide> slides,
                            const Stiffness& stiffness)
{
    const double perCurvature = mixture_.sigma / mesh_.finest().spacing;
    jumps_.clear();
    for (std::size_t k = 0; k < menisci.elements().size(); ++k)
        jumps_.push_back(menisci.elements()[k].jump - perCurvature * stiffness.reliefs()[k]);
    for (const Slide& slide : slides)
        for (std::size_t k = 0; k < slide.excess.size(); ++k)
            jumps_[menisci.chains()[slide.chain][k]] -= perCurvature * slide.excess[k];
}

Stiffness CoupledStep::stiffnessOf(const Menisci& menisci, std::span<const Slide> slides) const
{
    const double spacing = mesh_.finest().spacing;
    const double buoyancy =
        (mixture_.densities[0] - mixture_.densities[1]) * square(spacing) / mixture_.sigma;
    const std::vector<double> friction = chatter_.frictionOf(menisci);
    return {menisci,
            phases_.wetting(),
            {buoyancy * mixture_.potentialGravity, flow_.projection().clock, spacing, friction,
             slides}};
}

CoupledSystem CoupledStep::assemble(const Menisci& menisci, const Stiffness& stiffness)
{
    const Profile::Timer timer = mesh_.ranks().time("assembly");
    const Projection<2>& projection = flow_.projection();
    const double spacing = mesh_.finest().spacing;
    const double deltaT = projection.clock.deltaT;
    unit_ = std::ranges::max(mixture_.viscosities) +
            std::ranges::max(mixture_.densities) * square(spacing) / deltaT;
    CellValues<2, 2> convected =
        convection<2, 2>(projection.phi, flow_.U, nullptr, mixture_.steepDensity());
    for (const int d : {0, 1})
        mesh_.layout().fillMirrored(convected.data(d), 1);
    const StokesRows::Inputs inputs{
        projection,
        flow_.U,
        flux_,
        convected,
        {phases_.interface().alpha(), {mixture_.viscosities[0], mixture_.viscosities[1]}},
        unit_};
    std::map<long, Row> tension =
        tensionRows(menisci, jumps_, stiffness, unknowns_, spacing / unit_,
                    mixture_.sigma * deltaT / (spacing * unit_));
    addWeightAtOpenings(menisci, tension);
    // A face has up to 7 entries away from the interface, and a cell has 5.
    constexpr long usualEntries = 8;
    CoupledSystem system;
    system.rows.starts.reserve(unknowns_.count() + 1);
    system.rows.columns.reserve(usualEntries * unknowns_.count());
    system.rows.values.reserve(usualEntries * unknowns_.count());
    system.rightSide.reserve(unknowns_.count());
    Row row;
    for (long k = 0; k < unknowns_.count(); ++k)
    {
        row.entries.clear();
        row.rightSide = 0;
        if (!tension.empty() && tension.begin()->first == k)
            row = std::move(tension.extract(tension.begin()).mapped());
        stokes_.addTo(row, k, inputs);
        append(row, system);
    }
    return system;
}

/// The pressure of a side is less the weight of its cell's phases, and not of those on its face.
void CoupledStep::addWeightAtOpenings(const Menisci& menisci, std::map<long, Row>& rows) const
{
    const Interface& interface = phases_.interface();
    const double spacing = mesh_.finest().spacing;
    for (int side = 0; side < Cube<2>::sides; ++side)
        for (const auto& [cell, face] : mesh_.boundaryFaces(side))
            if (const InterfaceCell* item = interface.band().at(cell);
                phases_.domain().side(side).pressure && item != nullptr && item->bend &&
                menisci.elementAt(mesh_.layout().coordinates(cell)))
            {
                const int d = directionOf(side);
                const double weight = (mixture_.densities[0] - mixture_.densities[1]) *
                                      mixture_.head(mesh_.faceCentroid(face, d));
                const double rise = interface.shareAtOpening(*item, side) - interface.alpha()[cell];
                rows[unknowns_.ofFace(d, face) - unknowns_.first()].rightSide +=
                    outwardSign(side) * mesh_.areaShare(d)[face] * weight * rise * spacing / unit_;
            }
}

/// A face between two patches is the upper one's unknown, and both hold its flux.
void CoupledStep::findFlux()
{
    const std::array velocities{mesh_.borrowArray(), mesh_.borrowArray()};
    for (long k = 0; k < unknowns_.count(); ++k)
        if (const auto [face, d] = unknowns_.places()[k]; d >= 0)
            flux_.data(d)[face] = (*velocities[d])[face] =
                solution_[k] * mesh_.areaShare(d)[face] * mesh_.finest().faceArea;
    for (const int d : {0, 1})
    {
        mesh_.layout().fillMirrored(velocities[d]->data(), 1);
        visitEach(mesh_.faces(d),
                  [&](Index face)
                  {
                      if (mesh_.open(d)[face] > 0 && !unknowns_.sideAt(d, face))
                          flux_.data(d)[face] = (*velocities[d])[face];
                  });
    }
}

void CoupledStep::findMoves(const Menisci& menisci, const Stiffness& stiffness)
{
    const auto& elements = menisci.elements();
    const double spacing = mesh_.finest().spacing;
    const double deltaT = flow_.projection().clock.deltaT;
    std::vector<double> gains(elements.size());
    for (std::size_t e = 0; e < elements.size(); ++e)
        for (const auto& [unknown, weight] : elements[e].gains)
            if (const long k = unknown - unknowns_.first(); k >= 0 && k < unknowns_.count())
                gains[e] += weight * solution_[k];
    mesh_.ranks().sumEach(gains);

    moves_.clear();
    for (std::size_t e = 0; e < elements.size(); ++e)
    {
        gains[e] = (gains[e] + elements[e].givenGain) * deltaT / spacing;
        moves_.push_back(gains[e] / elements[e].area);
    }
    for (const auto& [row, column, value] : stiffness.entries())
        jumps_[row] += mixture_.sigma / spacing * value * gains[column];
}

double CoupledStep::longestMove() const
{
    double longest = 0;
    for (const double move : moves_)
        longest = std::max(longest, std::abs(move));
    return longest;
}

} // namespace meniscus
