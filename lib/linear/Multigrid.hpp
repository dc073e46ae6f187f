#pragma once

#include <meniscus/linear/MultigridLevel.hpp>
#include <meniscus/linear/StencilMatrix.hpp>

#include <deque>

namespace meniscus
{

/// A symmetric V-cycle in single precision, for one component of a stencil matrix. The
/// hierarchy is defined by whole-mesh coordinates, so patches and ranks do not change the result.
template <int dim>
class Multigrid
{
public:
    explicit Multigrid(const Mesh<dim>& mesh);

    /// Takes the matrix's coefficients. `scale` is the size of its largest ones.
    void setUp(const StencilMatrix<dim>& matrix, int component, double scale);

    /// One cycle from zero, on packed vectors.
    void apply(const double* residual, double* correction);

private:
    void cycle(std::size_t depth);
    void solveCoarsest(MultigridLevel<dim>& level) const;

    /// Consecutive places in the mesh's arrays and in those of the finest level.
    struct Run
    {
        Index onMesh;
        Index onLevel;
        int count;
    };

    Index levelIndex(Index cell) const;
    std::vector<Run> runsOf(const Spans& spans) const;

    const Mesh<dim>& mesh_;
    std::deque<MultigridLevel<dim>> levels_;
    std::vector<Run> cellRuns_;
    std::array<std::vector<Run>, dim> faceRuns_;
    /// The mesh's cells as the finest level indexes them, with their packed numbers.
    Spans packing_;
    std::vector<Index> linkPlaces_;
    std::size_t coarsest_ = 0;
    double dominance_ = 0;
    double scale_ = 1;
};

} // namespace meniscus
