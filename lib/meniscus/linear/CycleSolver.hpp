#pragma once

#include <meniscus/field/CellField.hpp>
#include <meniscus/linear/Multigrid.hpp>

namespace meniscus
{

/// Every solve shrinks the residual by this factor at least.
constexpr double leastReduction = 0.1;

/// A solve starts from the field plus `reach` times `change`, and leaves in `change` all that it
/// has added to the field.
template <int dim, int n>
struct Extrapolation
{
    CellValues<dim, n>* change = nullptr;
    double reach = 0;
};

/// Solves a uniform matrix by multigrid cycles alone. They gain a digit each there, so a Krylov
/// method would only add passes over memory. Residuals of the field are taken in double precision,
/// and corrections found in single.
template <int dim, int n>
class CycleSolver
{
public:
    CycleSolver(const StencilMatrix<dim>& matrix, CellField<dim, n>& field);

    struct Outcome
    {
        /// Those of the component that took most.
        int cycles = 0;
        bool hasConverged = false;
    };

    /// As LinearSolver::solve, but it gives up if the cycles gain too little. `sideSource` is the
    /// largest source from the sides' values, over the diagonal.
    Outcome solve(const CellValues<dim, n>& source, Extrapolation<dim, n> guess, double tolerance,
                  std::optional<double> residualUnit, double sideSource);

    /// It changes how residuals round, so a checkpoint holds it.
    double& unit() { return unit_; }

private:
    struct Component
    {
        /// Over `unit_`, less `meanResidual`.
        Array<float> residual;
        double largestResidual = 0;
        /// Zero unless the matrix is singular.
        double meanResidual = 0;
        double meanValue = 0;
    };

    struct Sums
    {
        double largestResidual = 0;
        double largestSource = 0;
        double residual = 0;
        double value = 0;
    };

    bool isFloating() const;
    Sums findResidual(const double* source, int k);
    /// Returns the largest residual, or infinity, and the largest source.
    std::pair<double, double> measure(const CellValues<dim, n>& source, double sideSource);
    typename Multigrid<dim>::Progress improve(int k, double target, bool isFirst);

    const StencilMatrix<dim>& matrix_;
    CellField<dim, n>& field_;
    const Mesh<dim>& mesh_;
    Multigrid<dim> multigrid_;
    std::array<Component, n> components_;
    /// Its reach is zero once it has been added to the field.
    Extrapolation<dim, n> guess_;
    double diagonal_ = 1;
    /// Keeps residuals within the range of single precision, whatever the case's units.
    double unit_ = 1;
};

} // namespace meniscus
