#pragma once

#include <meniscus/mesh/Mesh.hpp>

#include <unordered_map>

namespace meniscus
{

/// The solids' true walls, as contact lines see them. Their distances and smoothed normals are
/// interpolated from a lattice of half cells, whose nodes are found when they are first needed. So
/// a line costs the same on any shape, and nothing that it sees jumps.
class SampledWalls
{
public:
    explicit SampledWalls(const Mesh<3>& mesh) : mesh_(mesh) {}

    struct Sample
    {
        /// In cells; negative within the solid.
        double distance = 0;
        /// Into the fluid. Zero where there is none.
        Point3D normal{};
    };

    /// `x` is in cells from the grid's origin.
    Sample at(int wall, const Point3D& x);

    /// Forgets the nodes, if there are more than so many.
    void trim(std::size_t most)
    {
        if (nodes_.size() > most)
            nodes_.clear();
    }

private:
    /// The wall, and the node's coordinates.
    using Node = std::array<int, 4>;
    struct Hash
    {
        std::size_t operator()(const Node& node) const noexcept;
    };

    const Mesh<3>& mesh_;
    std::unordered_map<Node, Sample, Hash> nodes_;
};

} // namespace meniscus
