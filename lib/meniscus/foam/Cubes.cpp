#include <meniscus/foam/Cells.hpp>
#include <meniscus/foam/Cubes.hpp>

namespace meniscus::foam
{
namespace
{

/// Of the blocks' cells: a thin block's fine cells must not make the whole mesh as fine.
constexpr double mostCubesPerCell = 16;
/// No machine holds a mesh of more, and the search for a fitting count would take long.
constexpr double mostCubesAlong = 1e6;
/// In cells: what is left of a length such as a third that is typed to a few digits.
constexpr double negligibleShift = 1e-3;
/// Of the count along an axis. It keeps the number of all cubes within a factor of two.
constexpr double widestSearch = 0.2;

/// The finest of the blocks' mean cells, within the limit on their number.
double likelySpacing(const BoxMesh& mesh)
{
    double finest = mesh.extent.diagonal();
    for (const BoxMesh::Block& block : mesh.blocks)
        for (int d = 0; d < 3; ++d)
            finest = std::min(finest, block.box.size()[d] / double(block.ends[d].size() - 1));
    return std::max(finest,
                    std::cbrt(mesh.extent.volume() / (mostCubesPerCell * cellCountOf(mesh))));
}

} // namespace

Cubes::Cubes(const Vector<3>& size, double side) : spacing(side)
{
    for (int d = 0; d < 3; ++d)
    {
        counts[d] = std::max(1L, long(std::ceil(size[d] / spacing - negligibleShift)));
        excess[d] = double(counts[d]) * spacing - size[d];
        fits[d] = std::abs(excess[d]) <= negligibleShift * spacing;
    }
}

Cubes::Cubes(const BoxMesh& mesh, const std::array<Mobility, 3>& mobilities)
{
    const Vector<3> size = mesh.extent.size();
    const int kept = int(std::ranges::max_element(mobilities) - mobilities.begin());
    const double likely = std::max(1.0, std::round(size[kept] / likelySpacing(mesh)));
    if (!(likely * std::ranges::max(size.components) / size[kept] < mostCubesAlong))
        refuse(mesh.where, "a mesh that needs over a million cubes along a side");

    // First the shifts that change the case, and then whether any solid is needed.
    const auto costOf = [&](const Cubes& cubes)
    {
        double shifts = 0;
        for (int d = 0; d < 3; ++d)
            if (!cubes.fits[d] && mobilities[d] != Mobility::wall)
                shifts += cubes.excess[d] / size[d];
        return std::pair(shifts, std::ranges::count(cubes.fits, false) > 0);
    };
    *this = Cubes(size, size[kept] / likely);
    for (int step = 1; step <= widestSearch * likely; ++step)
        for (const double count : {likely + step, likely - step})
            if (const Cubes other(size, size[kept] / count); costOf(other) < costOf(*this))
                *this = other;
}

} // namespace meniscus::foam
