#pragma once

#include <meniscus/flow/implicit/Unknowns.hpp>
#include <meniscus/linear/LinearBackend.hpp>

namespace meniscus
{

/// The cells as nodes, joined by the faces whose velocity is unknown. All that has no unknown
/// pressure is one node, the ground. Every rank holds the whole graph, and vectors here have the
/// unknowns of all ranks.
class FaceGraph
{
public:
    /// Collective.
    FaceGraph(const Mesh<2>& mesh, const Unknowns& unknowns);

    /// A basis of the velocities with no divergence: a row for each unknown, and a column for each
    /// loop. A loop is a unit of flux round a vertex or round a solid, so its strength is as a
    /// rule the stream function there. Periodic sides add at most two, which go through them.
    const SparseRows& loops() const { return loops_; }
    /// The loops are numbered in the order of the first unknown that each passes. This many start
    /// before the given one.
    long loopsBefore(long unknown) const;

    /// Velocities that meet the right sides of continuity, with zero pressures.
    std::vector<double> carry(std::vector<double> sources) const;
    /// Sets the pressures that balance right sides of momentum which do no work round any loop.
    void balance(std::span<const double> forces, std::span<double> solution) const;

private:
    struct Face
    {
        long unknown;
        /// The pressures below and above it.
        std::array<long, 2> cells;
        /// Its flux is the stream function at the second less that at the first.
        std::array<long, 2> vertices;
        double area;
        double open;
    };

    /// Of a spanning tree. `area` is negative if the cell lies below the face.
    struct Branch
    {
        long face;
        long cell;
        long parent;
        double area;
    };

    void growTree(const std::vector<Face>& faces, long count);
    void findLoops(const std::vector<Face>& faces, const std::vector<long>& pieceOf, long count);
    static std::vector<long> hangSlivers(const std::vector<Face>& faces,
                                         const std::vector<long>& pieceOf,
                                         const std::vector<int>& degrees);
    std::vector<double> loopThrough(const Face& face, long count) const;

    /// Parents come before their children.
    std::vector<Branch> tree_;
    SparseRows loops_;
    std::vector<long> firstUnknowns_;
};

} // namespace meniscus
