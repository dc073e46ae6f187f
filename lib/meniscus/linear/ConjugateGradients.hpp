#pragma once

#include <meniscus/linear/StencilSystem.hpp>

namespace meniscus
{

/// Flexible conjugate gradients (Notay 2000) in single precision, on the multigrid's own arrays.
/// The field alone is kept in double precision, and each step is added to it at once. That takes
/// half the traffic with memory that a back end needs, and no copies.
///
/// The viscous matrix is symmetric but for a small part beside the interface, which the flexible
/// form tolerates.
template <int dim, int n>
class ConjugateGradients
{
public:
    /// Single precision takes no more of one residual. Rounding gives it a mean, which a singular
    /// matrix cannot take, and which its cycle magnifies.
    double deepestReduction() const { return system_.hasFloatingRegion() ? 1e-4 : 1e-6; }
    /// Down to here, the residual that it keeps is the true one to a digit or more.
    double trustedReduction() const { return system_.hasFloatingRegion() ? 1e-3 : 1e-4; }

    ConjugateGradients(StencilSystem<dim, n>& system, CellField<dim, n>& field)
        : system_(system), field_(field), mesh_(field.mesh())
    {
    }

    struct Outcome
    {
        /// Those on all cells.
        int iterations = 0;
        bool hasConverged = false;
        /// Of the 2-norm; zero if that does not count.
        double reduction = 0;
    };

    /// Improves the field's own cells until the residual, which the system has loaded over `size`,
    /// is nowhere above `largest` times `reduction`. If `weighted`, that is once it is taken over
    /// the diagonal. If not, its sum matters too, as a volume, so its 2-norm shrinks by as much.
    /// Collective.
    Outcome improve(double size, double largest, double reduction, bool weighted);

private:
    const Spans& cells() const { return system_.multigrid(0).cells(); }
    float* directionOf(int k) { return system_.workspace().direction[k].data(); }
    float* imageOf(int k)
    {
        return system_.workspace().image.data() + k * mesh_.layout().storageSize();
    }
    float* residualOf(int k) { return system_.multigrid(k).rightSide().data(); }
    /// Sets the direction from the preconditioned residual. `lastCurvature` is the last direction's
    /// product with its image, or zero at the start.
    void turn(const Spans& unknowns, double lastCurvature);
    /// Returns the direction's products with its image and with the residual.
    std::array<double, 2> multiply(const Spans& rows);
    double squaresOfResidual();
    /// Returns the sum of the residual's squares, and in how many cells it is above `target`.
    std::array<double, 2> step(const Spans& rows, double length, double unit, float target,
                               bool weighted);
    void clearDirection();
    /// Null if the residual over the diagonal is above `level` in too many cells. Collective.
    const Focus<dim>* focusAbove(float level);
    void improveIn(const Focus<dim>& focus, double unit, float level);

    StencilSystem<dim, n>& system_;
    CellField<dim, n>& field_;
    const Mesh<dim>& mesh_;
};

} // namespace meniscus
