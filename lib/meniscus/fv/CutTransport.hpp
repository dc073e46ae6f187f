#pragma once

#include <meniscus/mesh/Mesh.hpp>

namespace meniscus
{

/// The weights with which cells near solids are convected. They depend on the mesh alone.
template <int dim>
class CutTransport
{
public:
    explicit CutTransport(const Mesh<dim>& mesh);

    /// Half the change across a cell along one direction, from its open faces alone. In a narrow
    /// gap it is zero: only plain upwinding is stable there.
    struct HalfSlope
    {
        HalfSlope() = default;
        HalfSlope(const Mesh<dim>& mesh, Index cell, int d);

        double of(const double* x, Index cell, Index stride) const
        {
            return lower * (x[cell] - x[cell - stride]) + upper * (x[cell + stride] - x[cell]);
        }

        double lower = 0;
        double upper = 0;
    };

    struct Cell
    {
        Index cell;
        /// For each direction: those of the cell below, this one, and the one above.
        std::array<std::array<HalfSlope, 3>, dim> slopes{};
    };
    const std::vector<Cell>& cells() const { return cells_; }

    /// A small cell changes no faster than one that suits its faces would. What it cannot take goes
    /// to its neighbours by their open area and volume, so the sum over the mesh is kept, but for
    /// gaps narrower than a cell. Collective.
    void relieveSmallCells(double* rate) const;

private:
    /// Of a cut cell's rate: what it keeps, and what each unit of its open area passes on.
    struct Giver
    {
        Index cell;
        double kept;
        double passed;
    };
    struct Gift
    {
        Index to;
        Index from;
        double open;
    };

    void addGifts(Index cell);

    const Mesh<dim>& mesh_;
    std::vector<Cell> cells_;
    std::vector<Giver> givers_;
    std::vector<Gift> gifts_;
};

} // namespace meniscus
