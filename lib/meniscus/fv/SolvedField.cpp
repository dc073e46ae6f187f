#include <meniscus/fv/CutTransport.hpp>
#include <meniscus/fv/SolvedField.hpp>
#include <meniscus/fv/TransposedStress.hpp>
#include <meniscus/linear/LinearSolver.hpp>

namespace meniscus
{
namespace
{

/// Of coefficients that are multiplied by their faces' area shares.
double leastAround(const FaceField<3>& coefficients, Index cell)
{
    const Mesh<3>& mesh = coefficients.mesh();
    double least = std::numeric_limits<double>::max();
    for (int d = 0; d < 3; ++d)
        for (const Index face : {cell, cell + mesh.stride(d)})
            if (const double area = mesh.areaShare(d)[face]; area > 0)
                least = std::min(least, coefficients.at(d, face) / area);
    return least;
}

} // namespace

template <int dim, int n>
SolvedField<dim, n>::SolvedField(std::string name, const Mesh<dim>& mesh, const Clock& clock,
                                 Conditions<dim, n> conditions, const Dictionary& settings,
                                 double defaultTolerance)
    : CellField<dim, n>(mesh, std::move(conditions), &clock, 2), clock_(clock), settings_(settings),
      solids_(mesh, this->conditions().solids), matrix_(mesh, n), change_(mesh),
      solver_(std::make_unique<LinearSolver<dim, n>>(matrix_, *this, std::move(name), settings,
                                                     defaultTolerance)),
      task_("equation for " + solver_->name()), stress_(std::make_unique<TransposedStress<dim>>())
{
}

template <int dim, int n>
SolvedField<dim, n>::~SolvedField() = default;

template <int dim, int n>
void SolvedField<dim, n>::followMesh()
{
    CellField<dim, n>::followMesh();
    solids_.findWalls();
    cutTransport_.reset();
    stress_ = std::make_unique<TransposedStress<dim>>();
    solver_ = std::make_unique<LinearSolver<dim, n>>(matrix_, *this, solver_->name(), settings_,
                                                     solver_->tolerance());
}

template <int dim, int n>
const CutTransport<dim>& SolvedField<dim, n>::cutTransport() const
{
    if (!cutTransport_)
        cutTransport_ = std::make_unique<CutTransport<dim>>(this->mesh());
    return *cutTransport_;
}

template <int dim, int n>
double SolvedField<dim, n>::tolerance() const
{
    return solver_->tolerance();
}

template <int dim, int n>
std::string SolvedField<dim, n>::method(bool hasUniformCoefficients) const
{
    return solver_->method(hasUniformCoefficients && this->mesh().isPlain());
}

template <int dim, int n>
auto SolvedField<dim, n>::hoopCoefficient(const FaceField<dim>& coefficients) const
{
    const Mesh<dim>& mesh = this->mesh();
    return [x = coefficients.data(0), y = coefficients.data(1), areaX = mesh.linkShare(0),
            areaY = mesh.linkShare(1), perSpacing = inverseSpacingsOf(mesh),
            perFinest = 1 / mesh.metric().spacing, volume = mesh.volumeShare(),
            fluid = mesh.fraction(), s = mesh.stride(1)](Index c)
    {
        // The mean diffusivity times the volume, over the square of the radius.
        return (x[c] + x[c + 1] + y[c] + y[c + s]) *
               square(2 * fluid[c] * square(perFinest / perSpacing(c))) /
               ((areaX[c] + areaX[c + 1] + areaY[c] + areaY[c + s]) * volume[c]);
    };
}

template <int dim, int n>
int SolvedField<dim, n>::solveAssembled(CellValues<dim, n>& source, const FaceField<dim>* viscosity,
                                        double stressFactor, std::optional<double> residualUnit)
{
    const Mesh<dim>& mesh = this->mesh();
    const double reach = changeDuration_ > 0 ? std::min(2.0, clock_.deltaT / changeDuration_) : 0;
    if (mesh.hasSolids() || matrix_.hasHoopTerm())
        link(source);

    // Under a uniform viscosity the transposed gradient is the gradient of a zero divergence.
    stressFactor_ = viscosity != nullptr && stress_->prepare(*viscosity) ? stressFactor : 0;
    matrix_.isSymmetric = stressFactor_ == 0 && !mesh.hasLevels();
    matrix_.coupling = nullptr;
    matrix_.singleCoupling = nullptr;
    if (stressFactor_ != 0 || !slipTerms_.empty())
    {
        const auto couple = [this](auto x, double factor, auto* y)
        { this->addCoupling(x, factor, y); };
        matrix_.coupling = couple;
        matrix_.singleCoupling = couple;
    }

    const int iterations = solver_->solve(source, {&change_, reach}, residualUnit);
    changeDuration_ = clock_.deltaT;
    iterations_ += iterations;
    return iterations;
}

template <int dim, int n>
void SolvedField<dim, n>::solveAside(const std::function<void()>& solveOnce)
{
    auto usual = CellValues<dim, n>::borrowed(this->mesh());
    usual = change_;
    const double duration = std::exchange(changeDuration_, 0);
    solveOnce();
    change_ = usual;
    changeDuration_ = duration;
}

template <int dim, int n>
void SolvedField<dim, n>::link(CellValues<dim, n>& source)
{
    FaceField<dim>& faces = matrix_.face.stored();
    for (auto& links : matrix_.links)
        links.clear();
    matrix_.crossLinks.clear();
    slipTerms_.clear();
    if (matrix_.hasHoopTerm())
        forEach(this->mesh().cells(),
                [to = matrix_.radialSink.stored().data(), sink = matrix_.sink.bind(),
                 hoop = hoopCoefficient(faces)](Index c) { to[c] = sink(c) + hoop(c); });
    for (const auto& wall : solids_.walls())
    {
        const Index cell = wall.segment->cell;
        const double diffusivity = solids_.meanAround(faces, cell);
        const auto entryOf = [&](int row, int column)
        {
            const double entry = diffusivity * wall.conductance(row, column);
            // The transposed stress makes up for a concave wall's term at an interface, but in
            // space cut cells have none. So there the term has the thinner fluid's viscosity.
            if constexpr (dim == 3 && n == 3)
                if (wall.bending.squaredNorm() > 0)
                    return entry -
                           (diffusivity - leastAround(faces, cell)) * wall.bending(row, column);
            return entry;
        };
        for (int k = 0; k < n; ++k)
        {
            matrix_.links[k].push_back({cell, wall.packed, std::max(0.0, entryOf(k, k))});
            source.data(k)[cell] += diffusivity * solids_.inflow(wall, k, this->time());
        }
        if (n == 1 || wall.condition->slipLength == 0)
            continue;
        if (dim == 2)
            matrix_.crossLinks.push_back(
                {cell, wall.packed,
                 diffusivity * (wall.conductance(0, 1) + wall.conductance(1, 0)) / 2});
        SlipTerm& term = slipTerms_.emplace_back(SlipTerm{cell, wall.packed, {}});
        for (int row = 0; row < n; ++row)
            for (int column = 0; column < n; ++column)
            {
                const double entry = entryOf(row, column);
                term.coefficients[row][column] = row == column ? std::min(0.0, entry) : entry;
            }
    }
    for (int k = 0; k < n; ++k)
        solids_.addSkewFluxes(faces, k, this->time(), source.data(k));
    solids_.weighFaces(faces);
}

template <int dim, int n>
template <class Real>
void SolvedField<dim, n>::addCoupling(std::span<const Real* const> x, double factor, Real* y) const
{
    const RowPlaces rows(this->mesh(), y);
    for (const auto& [cell, packed, coefficients] : slipTerms_)
        for (int row = 0; row < n; ++row)
            for (int column = 0; column < n; ++column)
                rows(row, cell, packed) += factor * coefficients[row][column] * x[column][cell];
    if (stressFactor_ != 0)
        stress_->add(x, -factor * stressFactor_, y);
}

template <int dim, int n>
void SolvedField<dim, n>::addSolidFluxes(FaceField<dim>& coefficients,
                                         CellValues<dim, n>& rates) const
{
    if (matrix_.hasHoopTerm())
        forEach(this->mesh().cells(),
                [rate = rates.data(0), x = this->data(0),
                 hoop = hoopCoefficient(coefficients)](Index c) { rate[c] -= hoop(c) * x[c]; });
    for (int row = 0; row < n; ++row)
    {
        for (const auto& wall : solids_.walls())
        {
            const Index cell = wall.segment->cell;
            rates.data(row)[cell] +=
                solids_.meanAround(coefficients, cell) * solids_.gain(wall, *this, row);
        }
        solids_.addSkewFluxes(coefficients, row, this->time(), rates.data(row));
    }
    solids_.weighFaces(coefficients);
}

template <int dim, int n>
void SolvedField<dim, n>::keep(Archive& archive)
{
    const std::string& name = solver_->name();
    archive.keep(name, *this);
    archive.keep(name + ".change", change_);
    archive.keep(name + ".changeDuration", changeDuration_);
    solver_->keep(archive);
    if (archive.isLoading())
        this->updateHalo();
}

template class SolvedField<2, 1>;
template class SolvedField<2, 2>;
template class SolvedField<3, 1>;
template class SolvedField<3, 3>;

} // namespace meniscus
