#pragma once

#include <meniscus/field/CellField.hpp>

namespace meniscus
{

/// How a field diffuses beside solids. Values stand at centroids, and every flux is a two-point
/// difference whose weight makes it exact for a field that grows linearly from the wall. That
/// keeps the matrix symmetric and second order, however small the cells.
template <int dim>
class SolidStencil
{
public:
    using Piece = typename WallsOf<dim>::Piece;

    SolidStencil(const Mesh<dim>& mesh, const std::vector<SolidCondition>& conditions);

    /// Call when the mesh has changed.
    void findWalls();

    /// A wall segment of an own cell, in units of cells.
    struct Wall
    {
        const Piece* segment;
        const SolidCondition* condition;
        Index packed;
        /// The point of the wall nearest to the cell's centroid.
        Vector<dim> foot;
        /// Conductances for unit diffusivity: of the difference from the wall's value along the
        /// wall and across it, and of the value itself along a curved wall that it slips on.
        double along;
        double across;
        std::conditional_t<dim == 2, double, Tensor> bending;

        /// The loss of component `row` for each unit of component `column`.
        double conductance(int row, int column) const;
    };

    const std::vector<Wall>& walls() const { return walls_; }

    /// The open-area mean of face coefficients round a cell. Unless they are `plain`, each is
    /// already multiplied by its area share.
    template <class Faces>
    double meanAround(const Faces& coefficients, Index cell, bool plain = false) const
    {
        double sum = 0;
        double area = 0;
        for (int d = 0; d < dim; ++d)
            for (const Index face : {cell, cell + mesh_.stride(d)})
            {
                sum += coefficients.at(d, face) * (plain ? mesh_.areaShare(d)[face] : 1);
                area += mesh_.areaShare(d)[face];
            }
        return sum / area;
    }

    /// Multiplies the coefficients of the faces beside walls by their weights.
    void weighFaces(FaceField<dim>& coefficients) const;

    /// What the wall's own value brings into its cell, for unit diffusivity.
    double inflow(const Wall& wall, int component, double time) const;

    /// All that diffuses from the wall into its cell, for unit diffusivity.
    template <int n>
    double gain(const Wall& wall, const CellField<dim, n>& field, int component) const
    {
        double sum = inflow(wall, component, field.time());
        for (int k = 0; k < n; ++k)
            sum -= wall.conductance(component, k) * field.data(k)[wall.segment->cell];
        return sum;
    }

    /// Adds the flux that two-point differences miss where the wall's value varies along it.
    /// `coefficients` are not yet weighed.
    void addSkewFluxes(const FaceField<dim>& coefficients, int component, double time,
                       double* source) const;

private:
    struct Face
    {
        Index face;
        int direction;
        double weight;
    };
    /// A face beside a wall that has a value.
    struct SkewFace
    {
        Index face;
        int direction;
        /// The missed flux for unit gradient along `tangent`.
        double skew;
        Vector<dim> tangent;
        const Piece* segment;
        const SolidCondition* condition;
    };

    void addFace(Index face, int d);
    double valueOn(const Piece& segment, const SolidCondition& condition, const Vector<dim>& local,
                   int component, double time) const;

    const Mesh<dim>& mesh_;
    const std::vector<SolidCondition>& conditions_;
    std::vector<Wall> walls_;
    std::vector<Face> faces_;
    std::vector<SkewFace> skewFaces_;
};

} // namespace meniscus
