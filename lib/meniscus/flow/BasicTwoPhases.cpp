#include <meniscus/flow/TwoPhases.hpp>
#include <meniscus/flow/input/InitialRegions.hpp>
#include <meniscus/interface/BasicInterface.hpp>

namespace meniscus
{
namespace
{

/// Of the first phase in a cell of the band, from the cell's centre.
Point centroidIn(const BasicVolumeFraction<2>& alpha, const BasicInterfaceCell<2>& item)
{
    return alpha.polygon(item.cell).clipped(item.line).centroid();
}

/// That of a layer along a face. Over a cell's positions of an oblique plane, its mean is right to
/// 2 %, for a tenth of the work of clipping.
Point3D centroidIn(const BasicVolumeFraction<3>& alpha, const BasicInterfaceCell<3>& item)
{
    return alpha.mesh().walls().centroidOf(item.cell) -
           (1 - alpha[item.cell]) * alpha.capacity(item.cell) / 2 * item.line.normal;
}

} // namespace

template <int dim>
BasicTwoPhases<dim>::BasicTwoPhases(Simulation& run, const BasicDomain<dim>& domain)
    : MeshFollower(domain.mesh()), clock_(run.clock()), case_(run.dictionary()), space_(domain),
      curvature_(CellValues<dim>::sparse(domain.mesh()))
{
}

template <int dim>
void BasicTwoPhases<dim>::begin(Simulation& run, BasicInterface<dim>& interface,
                                const std::function<void()>& findGeometry)
{
    fractions_ = &interface;
    BasicInitialRegions<dim> regions(run.dictionary(), space_);
    interface.fill([&](Index cell, const auto& shape)
                   { return regions.firstPhaseShare(cell, shape); });
    findGeometry();
    findSpanStarts();
    initialVolume_ = weigh().first;
    run.outputs().provide("alpha", alpha());
    run.outputs().provide("kappa", curvature_);
}

template <int dim>
void BasicTwoPhases<dim>::findSpanStarts()
{
    const Mesh<dim>& mesh = space_.mesh();
    spanStarts_.clear();
    for (const Span& span : mesh.cells())
        spanStarts_.emplace_back(mesh.centre(span.first), mesh.metricAt(span.first).spacing);
}

template <int dim>
void BasicTwoPhases<dim>::followMesh()
{
    findSpanStarts();
    curvature_.clear();
    curvedCells_.clear();
}

template <int dim>
const ScalarField<dim>& BasicTwoPhases<dim>::alpha() const
{
    return fractions_->alpha().field;
}

template <int dim>
std::array<double, 2> BasicTwoPhases<dim>::property(const Key& key) const
{
    const std::vector<std::string>& names = space_.phases().names;
    return {case_.section(names[0])[key].positive(), case_.section(names[1])[key].positive()};
}

template <int dim>
std::optional<double> BasicTwoPhases<dim>::change() const
{
    return fractions_->largestChange();
}

template <int dim>
std::pair<double, Vector<dim>> BasicTwoPhases<dim>::weigh() const
{
    const Mesh<dim>& mesh = space_.mesh();
    const double* share = alpha().data();
    const OffsetArray fluid = sharesOf(mesh, mesh.volumeShare());
    // The moment along each axis, and the volume.
    std::array<double, dim + 1> sums = vectorised(
        [&]
        {
            std::array<double, dim + 1> totals{};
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
                for (int d = 1; d < dim; ++d)
                    totals[d] += volume * start[d];
                totals[dim] += volume;
            }
            return totals;
        });

    // In cut and mixed cells the phase does not lie about the centre.
    const auto shift = [&](Index cell, const Vector<dim>& offset)
    {
        for (int d = 0; d < dim; ++d)
            sums[d] += share[cell] * fluid(cell) * offset[d] * mesh.metricAt(cell).spacing;
    };
    const BasicBand<dim>& band = fractions_->band();
    for (const auto& cut : mesh.walls().cells)
        if (share[cut.cell] != 0 && band.isOwn(cut.cell) && band.at(cut.cell) == nullptr)
            shift(cut.cell, cut.centroid);
    for (const BasicInterfaceCell<dim>& item : band)
        if (item.isOwn)
            shift(item.cell, centroidIn(fractions_->alpha(), item));
    mesh.ranks().sumEach(sums);
    Vector<dim> centroid;
    for (int d = 0; d < dim && sums[dim] > 0; ++d)
        centroid[d] = sums[d] / sums[dim];
    return {sums[dim] * mesh.metric().cellVolume, centroid};
}

template <int dim>
void BasicTwoPhases<dim>::measure(Measures& measures)
{
    const auto [volume, centroid] = weigh();
    measures.volume = volume;
    measures.setCentroid(centroid);
    largestVolume_ = std::max(largestVolume_, measures.volume);
    const double drift = measures.volume - initialVolume_ - fractions_->netInflow();
    measures.volumeDrift = largestVolume_ > 0 ? drift / largestVolume_ : 0;
}

template <int dim>
void BasicTwoPhases<dim>::prepareOutput()
{
    for (const Index cell : curvedCells_)
        curvature_.data()[cell] = 0;
    curvedCells_.clear();
    for (const BasicInterfaceCell<dim>& item : fractions_->band())
        if (item.isOwn && item.bend)
        {
            curvature_.data()[item.cell] = item.bend->curvature / space_.mesh().finest().spacing;
            curvedCells_.push_back(item.cell);
        }
}

template <int dim>
void BasicTwoPhases<dim>::keepVolumes(Archive& archive)
{
    archive.keep("alpha.initialVolume", initialVolume_);
    archive.keep("alpha.largestVolume", largestVolume_);
}

template class BasicTwoPhases<2>;
template class BasicTwoPhases<3>;

} // namespace meniscus
