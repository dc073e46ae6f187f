#pragma once

#include <meniscus/mesh/Mesh.hpp>
#include <meniscus/patch/Levels.hpp>

namespace meniscus
{

/// Takes values from the layout that a mesh had to the one that it has now. It keeps integrals over
/// cells, and a flux's divergence.
template <int dim>
class Remapping
{
public:
    /// Collective.
    Remapping(const Layout<dim>& old, const Mesh<dim>& mesh);

    /// In place. Collective.
    void apply(const StoredValues& values);

private:
    using Arrays = std::array<double*, dim>;

    /// What is new on one level.
    struct Growth
    {
        Copies cellsOfParents;
        std::array<Copies, dim> facesOfParents;
        /// Each with its parent's first coordinate.
        std::vector<std::pair<Family<dim>, int>> families;
    };

    void planKept();
    void planGrowth(int coarseness);
    void moveCells(Array<double>& values, bool isWeighedByRings);
    void moveFaces(const StoredValues& values);
    void averageCellsDown(double* values, bool isWeighedByRings) const;
    void sumFacesDown(double* values, int d, double factor) const;
    void splitFaces(const Arrays& values, const Family<dim>& family, int column, bool isFlux) const;
    void putBack(Array<double>& values, const double* moved, const Spans& places) const;

    const Layout<dim>& old_;
    const Mesh<dim>& mesh_;
    const Layout<dim>& layout_;
    /// Entry 0 is for cells, and entry `d + 1` for the faces normal to `d`.
    std::array<Copies, dim + 1> kept_;
    /// Bit `d` is set where the face normal to `d` has been kept.
    Array<std::uint8_t> keptFaces_;
    /// From coarse to fine.
    std::vector<Growth> growths_;
    std::array<std::shared_ptr<Array<double>>, dim> moved_;
};

} // namespace meniscus
