#pragma once

#include <meniscus/linear/Focus.hpp>

namespace meniscus
{

/// What a solve needs only while it lasts. All of a mesh's solvers share one, so that the second
/// solve of a step finds it in the cache.
template <int dim>
struct Workspace
{
    explicit Workspace(const Mesh<dim>& mesh)
        : residual(denseArray<double>(dim * mesh.ownCellCount())), image(newArray(mesh, dim))
    {
        for (Array<float>& component : direction)
            component = newArray(mesh, 1);
    }

    static Array<float> newArray(const Mesh<dim>& mesh, int components)
    {
        const std::size_t size = components * mesh.layout().storageSize();
        return mesh.hasLevels() ? Array<float>(size) : denseArray<float>(size);
    }

    /// One for each component, added as they are needed.
    std::deque<Multigrid<dim>> multigrids;
    /// Packed, one component after the other.
    Array<double> residual;
    /// Of the conjugate gradients. The second is the matrix times the first, in one array.
    std::array<Array<float>, dim> direction;
    Array<float> image;
    /// Made when it is first needed.
    std::optional<Focus<dim>> focus;
};

} // namespace meniscus
