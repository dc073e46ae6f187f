#pragma once

#include <meniscus/interface/Band.hpp>

namespace meniscus
{

/// A direction for columns: along axis `d`, with the second phase towards `sign`.
template <int dim>
struct BasicUpward
{
    int d = dim - 1;
    int sign = 1;

    static BasicUpward along(int d, const Vector<dim>& normal)
    {
        return {d, normal[d] < 0 ? -1 : 1};
    }
    static BasicUpward nearest(const Vector<dim>& normal)
    {
        // The margin keeps rounding from deciding at exactly 45 degrees.
        constexpr double margin = 1e-9;
        int best = dim - 1;
        for (int d = dim - 2; d >= 0; --d)
            if (std::abs(normal[d]) > std::abs(normal[best]) + margin)
                best = d;
        return along(best, normal);
    }

    /// The other axes, counted from 0.
    int axisAcross(int k) const { return d + 1 + k < dim ? d + 1 + k : d + 1 + k - dim; }

    Vector<dim> up() const { return sign * Vector<dim>::axis(d); }
    Vector<dim> across(int k = 0) const { return Vector<dim>::axis(axisAcross(k)); }
    Point at(double column, double height) const requires(dim == 2)
    {
        return column * across() + height * up();
    }
};

using Upward = BasicUpward<2>;

/// Height functions: where the interface crosses a column, from the sum of its volume fractions.
template <int dim>
class HeightColumns : public MeshFollower
{
public:
    /// How far from the cell that they are measured from columns may run.
    static constexpr int reach = Grid<dim>::halo - 1;

    enum class Wall
    {
        /// Not a wall: columns run on into the mirror image.
        none,
        /// A column that needs this wall as its end has no height.
        blocks,
        /// Solid counts as the phase that lies against it.
        closes
    };

    /// `walls` has an entry for each side of the domain and each solid.
    HeightColumns(const BasicVolumeFraction<dim>& alpha, std::vector<Wall> walls);

    void followMesh() override { markCells(); }

    const BasicVolumeFraction<dim>& alpha() const { return alpha_; }

    /// The cells of a column that the interface may cross, counted upwards. If it lies on a face,
    /// `last` is `first - 1`.
    struct Column
    {
        int first = 0;
        int last = 0;
        double height = 0;
    };

    /// In cells, along each of the axes across a column.
    using Offset = std::array<int, dim - 1>;

    /// The column `offset` cells across from `cell`, searched from `start` cells up.
    std::optional<Column> column(Index cell, const BasicUpward<dim>& upward, const Offset& offset,
                                 int start = 0) const;

    /// A column through a cell with a contact line has no height.
    void markContactLine(Index cell);
    void clearContactLines();

    /// False in solids and beyond walls.
    bool isUsable(Index cell) const { return has(cell, usable); }

    Index cellAt(Index cell, const BasicUpward<dim>& upward, const Offset& offset, int row) const
    {
        for (int k = 0; k < dim - 1; ++k)
            cell += offset[k] * mesh_.stride(upward.axisAcross(k));
        return cell + mesh_.stride(upward.d) * row * upward.sign;
    }

private:
    static constexpr double wisp = BasicVolumeFraction<dim>::wisp;

    enum Flag : char
    {
        usable = 1,
        besideBlockingSolid = 2,
        besideBlockingWall = 4,
        contactLine = 8
    };

    void markCells();
    bool has(Index cell, Flag flag) const { return (flags_[cell] & flag) != 0; }
    void set(Index cell, Flag flag) { flags_[cell] = char(flags_[cell] | flag); }
    bool canStep(Index cell, int d, Index step) const;
    double filledShare(Index cell, const BasicUpward<dim>& upward) const;
    std::optional<int> findInterface(Index origin, const BasicUpward<dim>& upward, int start) const;
    std::optional<int> findEnd(Index origin, const BasicUpward<dim>& upward, int row,
                               int way) const;

    const BasicVolumeFraction<dim>& alpha_;
    const Mesh<dim>& mesh_;
    std::vector<Wall> walls_;
    std::vector<char> flags_;
    std::vector<Index> marked_;
};

} // namespace meniscus
