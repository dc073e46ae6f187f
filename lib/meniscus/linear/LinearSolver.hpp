#pragma once

#include <meniscus/core/Dictionary.hpp>
#include <meniscus/field/Archive.hpp>
#include <meniscus/linear/CycleSolver.hpp>
#include <meniscus/linear/StencilSystem.hpp>

namespace meniscus
{

/// Solves a stencil matrix for a field, judging the true residual itself whatever the back end.
template <int dim, int n>
class LinearSolver
{
public:
    /// Reads `backend`, `options` and `tolerance` from `settings`.
    LinearSolver(const StencilMatrix<dim>& matrix, CellField<dim, n>& field, std::string name,
                 const Dictionary& settings, double defaultTolerance);

    /// Improves the field, and returns the iterations taken. No row's
    /// residual is left above the tolerance times `residualUnit`. With no unit, residuals are
    /// taken over the diagonal, and measured against the source taken likewise.
    ///
    /// The residual always falls tenfold at least, so a steady state is reached to rounding.
    /// Where nothing fixes the field's level, its mean is made zero. Throws Diverged,
    /// and then leaves the field as it was.
    int solve(const CellValues<dim, n>& source, Extrapolation<dim, n> guess,
              std::optional<double> residualUnit = {});

    const std::string& name() const { return name_; }
    double tolerance() const { return tolerance_; }

    /// What solves a matrix that is uniform, or one that is not.
    std::string method(bool isUniform) const;

    void keep(Archive& archive);

private:
    int solveByKrylov(const CellValues<dim, n>& source, std::optional<double> residualUnit);
    bool solveByGradients(const CellValues<dim, n>& source, bool weighted, double allowed,
                          double& residual, int& iterations);
    double largestSideSource() const;
    double largestSource(const CellValues<dim, n>& source);
    double measureResidual(const CellValues<dim, n>& source, bool weighted);
    double roundingLevel(const CellValues<dim, n>& source, bool weighted) const;
    LinearBackend::Outcome improveByBackend(double reduction);
    void endPass();
    double residualSize() const
    {
        return std::max(largestResidual_, std::numeric_limits<double>::min());
    }
    template <class Summand, class Shift>
    void removeFloatingMeans(const Summand& summand, const Shift& shift);

    const StencilMatrix<dim>& matrix_;
    CellField<dim, n>& field_;
    const Mesh<dim>& mesh_;
    std::string name_;
    double tolerance_;
    std::string backendName_;
    std::unique_ptr<LinearBackend> backend_;
    StencilSystem<dim, n> system_;
    std::optional<CycleSolver<dim, n>> cycles_;
    std::span<double> residual_;
    Array<double> correction_;
    std::vector<double> sums_;
    double largestResidual_ = 0;
};

} // namespace meniscus
