#pragma once

#include <meniscus/field/CellField.hpp>
#include <meniscus/linear/CrossScaling.hpp>
#include <meniscus/linear/LinearBackend.hpp>
#include <meniscus/linear/Workspace.hpp>

namespace meniscus
{

/// A stencil matrix for a field, acting on packed vectors: one component after the other.
template <int dim, int n>
class StencilSystem final : public LinearSystem
{
public:
    StencilSystem(const StencilMatrix<dim>& matrix, const CellField<dim, n>& field);

    /// Call before each solve: it sets up the work space, which others use too. Collective.
    void refresh();

    const StencilMatrix<dim>& matrix() const { return matrix_; }

    Workspace<dim>& workspace() const { return workspace_; }

    /// The largest diagonal entry, without links. Collective.
    double largestDiagonal() const;
    /// A power of two that is of the size of the larger diagonal entries.
    double scale() const { return scale_; }

    /// `source` less the matrix times the field.
    void findResidual(const CellValues<dim, n>& source, double* residual) const;

    /// Whether nothing fixes the level of the field in a region: the matrix is singular there.
    bool isFloating(int region) const { return anchors_[region] == 0; }
    bool hasFloatingRegion() const { return std::ranges::min(anchors_) == 0; }

    Multigrid<dim>& multigrid(int component) const { return workspace_.multigrids[component]; }
    /// Sets their right sides to a packed vector times `factor`. Returns the largest of this rank's
    /// entries over their diagonals, without that factor.
    double load(const double* residual, double factor);
    /// Sets each multigrid's solution from its right side. Collective.
    void cycle();

    bool isSymmetric() const override { return matrix_.isSymmetric; }
    void multiply(const double* x, double* product) override;
    void precondition(const double* residual, double* correction) override;
    SparseRows assemble() override;

private:
    void findAnchors();
    void addSparseTerms(const std::array<const double*, n>& x, double factor, double* y) const;
    void assembleComponent(int component, long firstRow, SparseRows& rows) const;

    const StencilMatrix<dim>& matrix_;
    const CellField<dim, n>& field_;
    const Mesh<dim>& mesh_;
    Workspace<dim>& workspace_;
    CrossScaling<dim> crossScaling_;
    double scale_ = 1;
    std::vector<double> anchors_;
    /// Of the cells that lie against finer ones.
    Array<int> packedNumbers_;
};

} // namespace meniscus
