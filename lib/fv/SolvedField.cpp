#include <meniscus/fv/SolvedField.hpp>
#include <meniscus/fv/TransposedStress.hpp>

namespace meniscus
{

template <int dim, int n>
SolvedField<dim, n>::SolvedField(std::string name, const Mesh<dim>& mesh, const Clock& clock,
                                 Conditions<dim, n> conditions, const Dictionary& settings,
                                 double defaultTolerance)
    : CellField<dim, n>(mesh, std::move(conditions), &clock, 2), clock_(clock),
      solids_(mesh, this->conditions().solids), matrix_(mesh, n), source_(mesh), change_(mesh),
      solver_(matrix_, *this, std::move(name), settings, defaultTolerance),
      wallDiffusivities_(solids_.walls().size())
{
    for (int side = 0; side < 2 * dim; ++side)
        for (const auto& at : mesh.boundaryFaces(side))
            packedOnSides_[side].push_back(mesh.packedNumber(at.cell));
    if (n > 1)
        matrix_.coupling = [this](auto x, double factor, double* y) { addCoupling(x, factor, y); };
}

template <int dim, int n>
int SolvedField<dim, n>::solveAssembled(const FaceField<dim>* viscosity, double stressFactor,
                                        std::optional<double> residualUnit)
{
    const Mesh<dim>& mesh = this->mesh();
    const double reach = changeDuration_ > 0 ? std::min(2.0, clock_.deltaT / changeDuration_) : 0;
    for (int k = 0; k < n; ++k)
        forEach(mesh.cells(),
                [x = this->data(k), change = change_.data(k), reach](Index c)
                {
                    const double old = x[c];
                    x[c] += reach * change[c];
                    change[c] = old;
                });
    this->updateHalo();

    for (auto& links : matrix_.links)
        links.clear();
    matrix_.crossLinks.clear();
    linkSolids();
    linkSides();

    // Under a uniform viscosity the transposed gradient is the gradient of a zero divergence.
    viscosity_ = nullptr;
    if (viscosity != nullptr)
    {
        const auto [least, most] = range(*viscosity);
        leastViscosity_ = least;
        viscosity_ = leastViscosity_ < most ? viscosity : nullptr;
        stressFactor_ = stressFactor;
    }
    matrix_.isSymmetric = viscosity_ == nullptr;

    const int iterations = solver_.solve(source_, residualUnit);
    change_ = *this - change_;
    changeDuration_ = clock_.deltaT;
    iterations_ += iterations;
    return iterations;
}

template <int dim, int n>
void SolvedField<dim, n>::linkSolids()
{
    for (std::size_t w = 0; w < wallDiffusivities_.size(); ++w)
    {
        const auto& wall = solids_.walls()[w];
        const Index cell = wall.segment->cell;
        const double diffusivity = wallDiffusivities_[w] = solids_.meanAround(matrix_.face, cell);
        for (int k = 0; k < n; ++k)
        {
            matrix_.links[k].push_back(
                {cell, wall.packed, -1, diffusivity * std::max(0.0, wall.conductance(k, k))});
            source_.data(k)[cell] += diffusivity * solids_.inflow(wall, k, this->time());
        }
        if (n > 1 && wall.condition->slipLength > 0)
            matrix_.crossLinks.push_back(
                {cell, wall.packed, -1,
                 diffusivity * (wall.conductance(0, 1) + wall.conductance(1, 0)) / 2});
    }
    for (int k = 0; k < n; ++k)
        solids_.addSkewFluxes(matrix_.face, k, this->time(), source_.data(k));
    solids_.weighFaces(matrix_.face);
}

template <int dim, int n>
void SolvedField<dim, n>::linkSides()
{
    const Mesh<dim>& mesh = this->mesh();
    for (int side = 0; side < 2 * dim; ++side)
    {
        const auto& faces = mesh.boundaryFaces(side);
        const Index out = outwardSign(side) * mesh.stride(directionOf(side));
        double* coefficients = matrix_.face.data(directionOf(side));
        for (int k = 0; k < n; ++k)
        {
            const double reflection = this->reflection(side, k);
            const double* x = this->data(k);
            for (std::size_t i = 0; i < faces.size(); ++i)
            {
                const auto [cell, face] = faces[i];
                source_.data(k)[cell] +=
                    coefficients[face] * (x[cell + out] - reflection * x[cell]);
                if (reflection < 1)
                    matrix_.links[k].push_back({cell, packedOnSides_[side][i], side,
                                                coefficients[face] * (1 - reflection)});
            }
        }
        for (const auto& at : faces)
            coefficients[at.face] = 0;
    }
}

template <int dim, int n>
void SolvedField<dim, n>::addCoupling(std::span<const double* const> x, double factor,
                                      double* y) const
{
    const Mesh<dim>& mesh = this->mesh();
    for (std::size_t w = 0; w < wallDiffusivities_.size(); ++w)
    {
        const auto& wall = solids_.walls()[w];
        for (int row = 0; row < n && wall.condition->slipLength > 0; ++row)
            for (int column = 0; column < n; ++column)
            {
                const double entry = wall.conductance(row, column);
                y[row * mesh.ownCellCount() + wall.packed] +=
                    factor * wallDiffusivities_[w] *
                    (row == column ? std::min(0.0, entry) : entry) * x[column][wall.segment->cell];
            }
    }
    if constexpr (n == dim)
        if (viscosity_ != nullptr)
            addTransposedStress(*viscosity_, leastViscosity_, x, -factor * stressFactor_, y);
}

template <int dim, int n>
void SolvedField<dim, n>::addSolidFluxes(FaceField<dim>& coefficients,
                                         CellValues<dim, n>& rates) const
{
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

template class SolvedField<2, 1>;
template class SolvedField<2, 2>;
template class SolvedField<3, 1>;
template class SolvedField<3, 3>;

} // namespace meniscus
