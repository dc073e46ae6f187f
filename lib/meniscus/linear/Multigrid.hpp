#pragma once

#include <meniscus/linear/AlgebraicLevels.hpp>
#include <meniscus/linear/StencilMatrix.hpp>

#include <deque>

namespace meniscus
{

template <int dim>
class LevelCycle;

/// A V-cycle in single precision, for one component of a stencil matrix. The hierarchy is defined
/// by whole-mesh coordinates, so patches and ranks do not change the result, unless there are so
/// many that it ends in AlgebraicLevels.
template <int dim>
class Multigrid
{
public:
    explicit Multigrid(const Mesh<dim>& mesh);
    ~Multigrid();

    /// Takes the matrix's coefficients, and the reflections of the component at the sides. `scale`
    /// is the size of the largest coefficients.
    void setUp(const StencilMatrix<dim>& matrix, int component,
               const std::array<double, std::size_t{2} * dim>& reflections, double scale)
    {
        takeMatrix(matrix, component, reflections, scale);
        coarsen();
    }
    /// The two halves of that. The first returns this rank's largest diagonal over the scale.
    double takeMatrix(const StencilMatrix<dim>& matrix, int component,
                      const std::array<double, std::size_t{2} * dim>& reflections, double scale);
    void coarsen();

    /// These two lie as the mesh's arrays do, and belong to the matrix over its scale.
    Array<float>& rightSide() { return levels_[0].b; }
    float* solution() { return levels_[0].x.data(); }

    /// One symmetric cycle from zero.
    void cycle();
    /// The same by sweeps on `unknowns` alone. `clearIn` must have had the cells round them.
    void sweepIn(const Spans& unknowns);
    void clearIn(const Spans& part) { levels_[0].clearIn(part); }

    /// These are for a matrix that is not uniform, over its scale. The product needs zeros beyond
    /// the domain's sides. `cells` are the fluid's and, with no coefficients, others between them.
    const Spans& cells() const { return levels_[0].cells; }
    /// Returns this rank's sums of `x` times the product, and times the right side. Collective.
    std::array<double, 2> multiply(const Spans& rows, const float* x, float* product) const;
    const float* inverseDiagonal() const { return levels_[0].inverseDiagonal.data(); }

    /// The largest of this rank's values, each over its row's diagonal.
    double largestOverDiagonal(const double* values) const;
    /// The same for packed values times `factor`, which become the right side.
    double load(const double* values, double factor);

    struct Progress
    {
        int cycles = 0;
        /// The largest one.
        double residual = 0;
    };

    /// Cycles from zero on `rightSide`, whose largest entry is `residual`, for the matrix over its
    /// scale, until the residual is within `target` or no longer halves.
    Progress iterate(double residual, double target);

    bool endsInAlgebraicLevels() const { return algebraic_ != nullptr; }

private:
    struct Style
    {
        bool isSymmetric;
        /// Otherwise the level has a solution, on which the first sweep has been made.
        bool startsFromZero = true;
        /// It ends with the next cycle's first sweep, as a trial, and returns the residual.
        bool measures = false;
    };

    void addLevel(MultigridLevel<dim> level);
    template <class Value>
    double largestWeighted(const Value& value) const;
    double copyOperator(const StencilMatrix<dim>& matrix, int component,
                        const std::array<double, std::size_t{2} * dim>& reflections);
    double cycle(std::size_t depth, Style style);
    double solveCoarsest(MultigridLevel<dim>& level, Style style);
    bool isAlgebraic(std::size_t depth) const { return levels_[depth].keepsArrays; }

    const Mesh<dim>& mesh_;
    std::deque<MultigridLevel<dim>> levels_;
    std::unique_ptr<AlgebraicLevels<dim>> algebraic_;
    /// On an adaptive mesh, it stands between the first two of `levels_`.
    std::unique_ptr<LevelCycle<dim>> meshLevels_;
    std::optional<typename MultigridLevel<dim>::Uniform> lastUniform_;
    /// Those on the upper side of each patch.
    std::array<Spans, dim> upperFaces_;
    bool hasSink_ = false;
    bool areLevelsStale_ = true;
    std::size_t coarsest_ = 0;
    double dominance_ = 0;
    double scale_ = 1;
};

} // namespace meniscus
