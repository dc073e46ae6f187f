#pragma once

#include <meniscus/foam/BoxMesh.hpp>

namespace meniscus::foam
{

/// What it takes to move a side, where cubes do not fit. The least comes first.
enum class Mobility
{
    /// A solid keeps its place.
    wall,
    opening,
    /// A mirror or a seam: the whole flow changes with it.
    fixed
};

/// Cubes of one size that cover a mesh.
struct Cubes
{
    /// For each axis, the mobility of the side that moves if one must.
    Cubes(const BoxMesh& mesh, const std::array<Mobility, 3>& mobilities);

    double spacing = 0;
    std::array<long, 3> counts{};
    /// How much longer they are than the mesh, along each axis; 0 but for rounding if they fit.
    Vector<3> excess;
    /// Whether that is too little to be worth a solid.
    std::array<bool, 3> fits{};

private:
    Cubes(const Vector<3>& size, double side);
};

} // namespace meniscus::foam
