#include <meniscus/flow/TwoPhases.hpp>
#include <meniscus/flow/boundaries/WettedInlets.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/wetting/InterfaceStep.hpp>

#include <cassert>

namespace meniscus
{

TwoPhases::TwoPhases(Simulation& run, const Domain& domain)
    : MeshFollower(domain.mesh()), case_(run.dictionary()), clock_(run.clock()), domain_(domain),
      wetting_(std::make_unique<Wetting>(
          domain.mesh(), run.dictionary().optionalSection("schemes"), wallsAndInlets(run, domain),
          std::bind_front(&Domain::wallVelocity, &domain), run.log())),
      curvature_(CellValues<2>::sparse(domain.mesh()))
{
    const Mesh<2>& mesh = domain.mesh();
    InterfaceSchemes schemes(run.dictionary().optionalSection("schemes"),
                             wetting_->caseModel().interfaceScheme,
                             wetting_->caseModel().cutCellFlux);
    if (!schemes.interface->isSharp())
        wetting_->expectDiffuseInterface();
    description_ = schemes.description;
    Advection::Inflows inflows;
    for (int side = 0; side < 4; ++side)
        if (const std::optional<int> phase = domain.side(side).inflow)
            inflows[side] = {*phase == 0 ? 1.0 : 0.0, domain.side(side).pressure.has_value()};
    interface_ =
        std::make_unique<Interface>(mesh, std::move(schemes), wetting_->columnEnds(), inflows);

    InitialRegions regions(run.dictionary(), domain);
    interface_->fill([&](Index cell, const Polygon& polygon)
                     { return regions.firstPhaseShare(cell, polygon); });
    findGeometry(*interface_, *wetting_);
    findSpanStarts();
    initialVolume_ = weigh().first;

    Outputs& outputs = run.outputs();
    outputs.interface = interface_.get();
    outputs.wetting = wetting_.get();
    outputs.provide("alpha", alpha());
    outputs.provide("kappa", curvature_);
}

TwoPhases::~TwoPhases() = default;

void TwoPhases::findSpanStarts()
{
    const Mesh<2>& mesh = domain_.mesh();
    spanStarts_.clear();
    for (const Span& span : mesh.cells())
        spanStarts_.emplace_back(mesh.centre(span.first), mesh.metricAt(span.first).spacing);
}

void TwoPhases::followMesh()
{
    findSpanStarts();
    curvature_.clear();
    curvedCells_.clear();
}

const ScalarField<2>& TwoPhases::alpha() const
{
    return interface_->alpha().field;
}

std::array<double, 2> TwoPhases::property(const Key& key) const
{
    const std::vector<std::string>& names = domain_.phases().names;
    return {case_.section(names[0])[key].positive(), case_.section(names[1])[key].positive()};
}

void TwoPhases::setFluids(const std::vector<double>& viscosities, double sigma, const Point& weight)
{
    assert(viscosities.size() == 2 && sigma >= 0);
    wetting_->setFluids({viscosities[0], viscosities[1]}, sigma, weight);
}

std::optional<double> TwoPhases::change() const
{
    return interface_->largestChange();
}

void TwoPhases::advect(const FaceField<2>& phi)
{
    advect(phi, nullptr);
}

void TwoPhases::advect(const FaceField<2>& phi, Passenger* passenger)
{
    assert(&phi.mesh() == &domain_.mesh() && clock_.deltaT > 0 && "a step must be open");
    const Profile::Timer timer = domain_.mesh().ranks().time("interface");
    advance(*interface_, *wetting_, phi, clock_, passenger);
}

std::pair<double, Point> TwoPhases::weigh() const
{
    const Mesh<2>& mesh = domain_.mesh();
    const double* share = alpha().data();
    const OffsetArray fluid = sharesOf(mesh, mesh.volumeShare());
    std::array<double, 3> sums = vectorised(
        [&]
        {
            std::array<double, 3> totals{};
            for (std::size_t s = 0; s < spanStarts_.size(); ++s)
            {
                const Span span = mesh.cells()[s];
                double volume = 0;
                double moment = 0;
#pragma omp simd reduction(+ : volume, moment)
                for (int i = 0; i < span.count; ++i)
                {
                    const double held = share[span.first + i] * fluid(span.first + i);
                    volume += held;
                    moment += held * i;
                }
                const auto& [start, spacing] = spanStarts_[s];
                totals[0] += volume * start[0] + moment * spacing;
                totals[1] += volume * start[1];
                totals[2] += volume;
            }
            return totals;
        });

    // In cut and mixed cells the phase does not lie about the centre.
    const auto shift = [&](Index cell, const Point& offset)
    {
        for (const int d : {0, 1})
            sums[d] += share[cell] * fluid(cell) * offset[d] * mesh.metricAt(cell).spacing;
    };
    const Band& band = interface_->band();
    for (const WallCell& cut : mesh.walls().cells)
        if (band.isOwn(cut.cell) && band.at(cut.cell) == nullptr)
            shift(cut.cell, cut.centroid);
    for (const InterfaceCell& item : band)
        if (item.isOwn)
            shift(item.cell, interface_->alpha().polygon(item.cell).clipped(item.line).centroid());
    mesh.ranks().sumEach(sums);
    return {sums[2] * mesh.metric().cellVolume,
            sums[2] > 0 ? Point{sums[0], sums[1]} / sums[2] : Point{}};
}

void TwoPhases::describe(const Log& log) const
{
    log.note("interface    " + description_);
    log.note("wetting      " + wetting_->description());
}

void TwoPhases::measure(Measures& measures)
{
    std::tie(measures.volume, measures.centroid) = weigh();
    largestVolume_ = std::max(largestVolume_, measures.volume);
    const double drift = measures.volume - initialVolume_ - interface_->netInflow();
    measures.volumeDrift = largestVolume_ > 0 ? drift / largestVolume_ : 0;
}

void TwoPhases::prepareOutput()
{
    for (const Index cell : curvedCells_)
        curvature_.data()[cell] = 0;
    curvedCells_.clear();
    for (const InterfaceCell& item : interface_->band())
        if (item.isOwn && item.bend)
        {
            curvature_.data()[item.cell] = item.bend->curvature / domain_.mesh().finest().spacing;
            curvedCells_.push_back(item.cell);
        }
}

void TwoPhases::keep(Archive& archive)
{
    wetting_->keep(archive, clock_);
    interface_->keep(archive);
    if (archive.isLoading())
        findGeometry(*interface_, *wetting_);
    archive.keep("alpha.initialVolume", initialVolume_);
    archive.keep("alpha.largestVolume", largestVolume_);
}

} // namespace meniscus
