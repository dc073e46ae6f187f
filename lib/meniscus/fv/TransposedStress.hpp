#pragma once

#include <meniscus/fv/StressRow.hpp>

namespace meniscus
{

/// Where the rows of a matrix lie: packed in double precision, and in single as the mesh's arrays
/// do.
template <class Real>
struct RowPlaces
{
    static constexpr bool arePacked = std::is_same_v<Real, double>;

    template <int dim>
    RowPlaces(const Mesh<dim>& mesh, Real* rows)
        : first(rows), length(arePacked ? mesh.ownCellCount() : mesh.layout().storageSize())
    {
    }

    Real& operator()(int component, Index cell, Index packed) const
    {
        return first[component * length + (arePacked ? packed : cell)];
    }

    Real* first;
    Index length;
};

/// The force div(mu grad(U)^T) of a divergence-free velocity, which vanishes where mu is uniform.
template <int dim>
class TransposedStress;

/// In space, it is the sum over a cell's faces. The velocity at an edge is that of the rigid motion
/// which fits the cells round it best, with their viscosities for weights, as in the plane.
/// Cells near solids do without it: their edges have too few cells round them for the matrix to
/// stay definite, and at a wall without slip it vanishes.
template <>
class TransposedStress<3>
{
public:
    /// Takes the viscosity of the coming solve, which must outlive it. False if it is uniform.
    /// Collective.
    bool prepare(const FaceField<3>& viscosity);

    /// Adds `factor` times the force to the rows `y`.
    template <class Real>
    void add(std::span<const Real* const> U, double factor, Real* y) const;

private:
    template <class Real>
    void addAtInterface(std::span<const Real* const> U, double scale, Real* y) const;

    const FaceField<3>* viscosity_ = nullptr;
    /// Each cell's sum of viscosity times open share.
    Array<double> weights_;
    /// Any constant may be taken off the viscosity. This one leaves nothing in the thinner fluid.

    double least_ = 0;
    Spans withinPhase_;
    Spans atInterface_;
};

/// In the plane, the force on a cell is the integral of mu times (-dv, du) round its outline, plus
/// the gradient of mu div(U). The first part keeps momentum in cut cells too, gives a plane slip
/// wall no force along itself, and vanishes within a phase. The second vanishes with the
/// divergence, but a predicted velocity has some, and would be too free without it.
template <>
class TransposedStress<2>
{
public:
    bool prepare(const FaceField<2>& viscosity);
    template <class Real>
    void add(std::span<const Real* const> U, double factor, Real* y) const;

private:
    void findVariation(const FaceField<2>& viscosity);
    void findExcess(const FaceField<2>& viscosity);

    const Mesh<2>* mesh_ = nullptr;
    const FaceField<2>* viscosity_ = nullptr;
    /// Each cell's sum of viscosity times open share.
    Array<double> sums_;
    /// Positive in the cells whose faces differ, which lie within these runs.
    Array<double> varies_;
    Spans varyingCells_;
    /// Those cells and their neighbours: near solids, and clear of them.
    std::vector<StressRow> rows_;
    Spans wholeCells_;
    /// What is kept in single precision is over this viscosity.
    double unit_ = 1;
    /// The viscosity less the least, in cells that are clear of solids and whose faces are alike;
    /// and the runs of cells where that is not zero.
    Array<float> excess_;
    Spans viscousCells_;
    Spans selected_;
    /// Round an axis, Mesh::weight in each level's own cells.
    Array<float> rings_;
};

} // namespace meniscus
