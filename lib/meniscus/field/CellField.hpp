#pragma once

#include <meniscus/core/Clock.hpp>
#include <meniscus/field/Conditions.hpp>
#include <meniscus/field/Values.hpp>

namespace meniscus
{

/// Cell values with boundary conditions. Every assignment leaves the halo up to date.
template <int dim, int n>
class CellField : public CellValues<dim, n>, public MeshFollower
{
public:
    /// Boundary values that vary in time follow `clock`, which must outlive the field.
    explicit CellField(const Mesh<dim>& mesh, Conditions<dim, n> conditions = {},
                       const Clock* clock = nullptr, int haloDepth = 1);

    CellField(CellField&&) noexcept = default;
    CellField(const CellField&) = delete;
    ~CellField() override = default;

    CellField& operator=(const CellField& other)
    {
        if (this != &other)
            *this = other.expression();
        return *this;
    }

    template <Operand T>
    CellField& operator=(const T& operand)
    {
        this->assign(operand);
        updateHalo();
        return *this;
    }

    template <Operand T>
    void operator+=(const T& operand)
    {
        *this = *this + operand;
    }

    template <Operand T>
    void operator-=(const T& operand)
    {
        *this = *this - operand;
    }

    /// Sets one component to `value` at the centroid of each cell's fluid.
    void setTo(const Formula& value, int component = 0);

    auto expression() const { return CellValues<dim, n>::template expression<true>(); }

    const Conditions<dim, n>& conditions() const { return conditions_; }
    double time() const { return clock_ == nullptr ? 0 : clock_->time; }

    /// Call after writing through `data`. Collective.
    void updateHalo();

    /// Fills the halo of other values as if they were this field's `component`. If `homogeneous`,
    /// boundary values count as zero.
    void fillHalo(double* values, int component, int depth, bool homogeneous) const;

    void followMesh() override;

    /// A ghost cell's value is this times its neighbour's, plus a part from the boundary value. For
    /// coarser levels, see Layout::reflectionAt.
    double reflection(int side, int component) const;
    std::array<double, std::size_t{2} * dim> reflections(int component) const
    {
        std::array<double, std::size_t{2} * dim> all{};
        for (int side = 0; side < 2 * dim; ++side)
            all[side] = reflection(side, component);
        return all;
    }

    /// Replaces a fixed value by `value(cell inside, centre of the face)` until the next call.
    void setSideValues(int side, int component,
                       const std::function<double(Index, const Vector<dim>&)>& value);

    /// Makes a side's values zero for good, beside the cells that `isShut` holds for. Collective.
    void zeroSideValues(int side, const std::function<bool(Index)>& isShut);

private:
    /// A cell along a side, and where its boundary value is sampled.
    struct Ghost
    {
        Index inside;
        Vector<dim> face;
        double width;
        /// How far it is itself in the halo.
        int depth;
        Coordinates<dim> at;
        int coarseness;
        bool isShut = false;
        std::array<double, n> offsets{};
    };

    void listGhosts();
    /// What a unit of the boundary value adds to the ghost cell.
    double weightOf(const Ghost& ghost, int side, int component) const;
    void takeOver(int side, std::vector<Ghost> old);

    void setOffset(Ghost& ghost, int side, int component, double offset);
    void sampleBoundaryValues(bool onlyUnsteady);

    Conditions<dim, n> conditions_;
    const Clock* clock_;
    int haloDepth_;
    double sampledTime_ = 0;
    std::array<std::vector<Ghost>, std::size_t{2} * dim> ghosts_;
    /// For each side and component: whether any ghost has ever had an offset.
    std::array<std::array<bool, n>, std::size_t{2} * dim> hasOffsets_{};
    /// Likewise, whether the values have been set one by one; and for each side, any to zero.
    std::array<std::array<bool, n>, std::size_t{2} * dim> isGiven_{};
    std::array<bool, std::size_t{2} * dim> isPartlyShut_{};
};

template <int dim>
using ScalarField = CellField<dim, 1>;

template <int dim>
using VectorField = CellField<dim, dim>;

} // namespace meniscus
