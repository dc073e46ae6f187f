#pragma once

#include <meniscus/geometry/shapes/ShapeNotes.hpp>

namespace meniscus
{

/// The triangles of the STL file that a dictionary names, in metres.
struct StlSurface
{
    static constexpr Key scaleKey{"scale", "metres for each of the file's units", "", "1"};

    StlSurface(const Dictionary& dictionary, const Key& fileKey);

    ShapeNotes notes() const;

    std::filesystem::path file;
    Location where;
    std::vector<Vector<3>> vertices;
    std::vector<std::array<int, 3>> triangles;
    /// What is odd, as clauses that follow the file's name.
    std::vector<std::string> warnings;
};

/// How far apart the file's rounding may have put points that are meant to be one.
template <int dim>
double roundingOf(const std::vector<Vector<dim>>& points, double resolution)
{
    // Floats, and the text of most programs, keep seven digits.
    constexpr double shareOfCoordinate = 1e-6;
    // Far from the origin that could be a gap that the grid sees.
    constexpr double mostOfACell = 0.01;
    double farthest = 0;
    for (const Vector<dim>& x : points)
        farthest = std::max(farthest, norm(x));
    return std::min(shareOfCoordinate * farthest, mostOfACell * resolution);
}

/// Warns of bodies within others that face the same way, and of bodies that are inside out and
/// cross others. Each is given by a point of it, as text.
void warnOfDoubtfulBodies(const std::vector<std::string>& alike,
                          const std::vector<std::string>& opposed,
                          std::vector<std::string>& warnings);

} // namespace meniscus
