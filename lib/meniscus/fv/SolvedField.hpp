#pragma once

#include <meniscus/field/Archive.hpp>
#include <meniscus/fv/SolidStencil.hpp>
#include <meniscus/linear/StencilMatrix.hpp>

namespace meniscus
{

template <int dim, int n>
class LinearSolver;
template <int dim>
class TransposedStress;
template <int dim>
class CutTransport;

/// A field that equations are solved for. It keeps its matrix, its solver and its last change
/// from step to step, so that solving allocates nothing and starts from a good guess.
template <int dim, int n = 1>
class SolvedField : public CellField<dim, n>
{
public:
    /// `settings` is the field's entry in `solvers`. `clock` must outlive the field.
    SolvedField(std::string name, const Mesh<dim>& mesh, const Clock& clock,
                Conditions<dim, n> conditions = {}, const Dictionary& settings = {},
                double defaultTolerance = 1e-8);

    SolvedField(const SolvedField&) = delete;
    ~SolvedField() override;
    using CellField<dim, n>::operator=;

    void followMesh() override;

    const Clock& clock() const { return clock_; }
    const SolidStencil<dim>& solidStencil() const { return solids_; }
    /// For convection, which is the first to ask for it.
    const CutTransport<dim>& cutTransport() const;
    /// Times a solve, in a run that is profiled.
    Profile::Timer timeSolve() const { return this->mesh().ranks().time(task_); }
    double tolerance() const;
    /// For the log: what solves its equations, by whether their coefficients are uniform.
    std::string method(bool hasUniformCoefficients) const;
    /// The iterations of all solves so far.
    long iterations() const { return iterations_; }

    /// What the last solve added to the field.
    const CellValues<dim, n>& change() const { return change_; }
    /// Makes the next solve start from the field as it is, for when the last one is no guide.
    void forgetChange() { changeDuration_ = 0; }
    /// Calls `solveOnce` for another equation than the field's usual one. It starts from the field
    /// as it is, and leaves what the usual one will start from.
    void solveAside(const std::function<void()>& solveOnce);

    /// Its values, and what its next solve starts from.
    void keep(Archive& archive);

    /// What an Equation assembles into: the rows are integrals over a cell's fluid, divided by the
    /// volume of a whole cell, with no boundary terms yet.
    StencilMatrix<dim>& matrix() { return matrix_; }

    /// Adds the boundary terms and solves. With a `viscosity`, the transposed velocity gradient,
    /// times it and `stressFactor`, joins the diffusive flux. See LinearSolver for the unit.
    int solveAssembled(CellValues<dim, n>& source, const FaceField<dim>* viscosity,
                       double stressFactor, std::optional<double> residualUnit);

    /// Adds what diffuses in from the solids, and the hoop term, to `rates`, for face coefficients
    /// as in the matrix. Leaves the coefficients weighed.
    void addSolidFluxes(FaceField<dim>& coefficients, CellValues<dim, n>& rates) const;

private:
    void link(CellValues<dim, n>& source);
    /// A kernel for what a radial component loses round an axis, for each unit of itself.
    auto hoopCoefficient(const FaceField<dim>& coefficients) const;
    template <class Real>
    void addCoupling(std::span<const Real* const> x, double factor, Real* y) const;

    const Clock& clock_;
    Dictionary settings_;
    SolidStencil<dim> solids_;
    mutable std::unique_ptr<CutTransport<dim>> cutTransport_;
    StencilMatrix<dim> matrix_;
    CellValues<dim, n> change_;
    double changeDuration_ = 0;
    std::unique_ptr<LinearSolver<dim, n>> solver_;
    long iterations_ = 0;

    std::string task_;
    /// What a wall that the field slips on adds to a row, beyond its link.
    struct SlipTerm
    {
        Index cell;
        Index packed;
        std::array<std::array<double, n>, n> coefficients;
    };
    std::vector<SlipTerm> slipTerms_;
    std::unique_ptr<TransposedStress<dim>> stress_;
    /// Zero if there is no such term.
    double stressFactor_ = 0;
};

} // namespace meniscus
