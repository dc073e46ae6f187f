#include <meniscus/cut/Walls3D.hpp>

#include <bit>

namespace meniscus
{
namespace
{

/// Anticlockwise from outside.
std::array<int, 4> cornersOfSide(int side)
{
    const int d = directionOf(side);
    const int base = outwardSign(side) > 0 ? 1 << d : 0;
    const int u = 1 << (d + (outwardSign(side) > 0 ? 1 : 2)) % 3;
    const int v = 7 ^ u ^ 1 << d;
    return {base, base | u, base | u | v, base | v};
}

Point3D crossingOf(const EdgeCuts& cuts, int corner, int other)
{
    const Point3D low = EdgeCuts::placeOf(corner & other);
    return low +
           cuts.shares[EdgeCuts::edgeOf(corner, other)] * (EdgeCuts::placeOf(corner | other) - low);
}

} // namespace

int EdgeCuts::edgeOf(int corner, int other)
{
    const int d = std::countr_zero(unsigned(corner ^ other));
    return 4 * d + (corner >> (d + 1) % 3 & 1) + 2 * (corner >> (d + 2) % 3 & 1);
}

/// Where two opposite corners are fluid, the fluid joins them.
Polygon3D EdgeCuts::openPart(int side) const
{
    const std::array<int, 4> corners = cornersOfSide(side);
    Polygon3D part;
    part.reserve(6);
    for (int k = 0; k < 4; ++k)
    {
        if (isFluid(corners[k]))
            part.push_back(placeOf(corners[k]));
        if (isFluid(corners[k]) != isFluid(corners[(k + 1) % 4]))
            part.push_back(crossingOf(*this, corners[k], corners[(k + 1) % 4]));
    }
    return part;
}

std::vector<Polygon3D> EdgeCuts::loops() const
{
    // A wall runs over each side from where the fluid's outline comes back to where it had left.
    std::array<int, 12> next{};
    next.fill(-1);
    std::array<Point3D, 12> points{};
    for (int side = 0; side < 6; ++side)
    {
        const std::array<int, 4> corners = cornersOfSide(side);
        for (int k = 0; k < 4; ++k)
            if (isFluid(corners[k]) && !isFluid(corners[(k + 1) % 4]))
            {
                int last = k + 1;
                while (!isFluid(corners[(last + 1) % 4]))
                    ++last;
                const int exit = edgeOf(corners[k], corners[(k + 1) % 4]);
                next[edgeOf(corners[last % 4], corners[(last + 1) % 4])] = exit;
                points[exit] = crossingOf(*this, corners[k], corners[(k + 1) % 4]);
            }
    }
    std::vector<Polygon3D> found;
    for (int start = 0; start < 12; ++start)
        if (next[start] >= 0)
        {
            Polygon3D& loop = found.emplace_back();
            for (int edge = start; next[edge] >= 0; edge = std::exchange(next[edge], -1))
                loop.push_back(points[edge]);
        }
    return found;
}

Polyhedron EdgeCuts::fluid() const
{
    // In cells. A loop that is flatter than this is flat but for the rounding of its shares.
    constexpr double largestWarp = 1e-12;
    Polyhedron fluid;
    for (int side = 0; side < 6; ++side)
        fluid.addFace(openPart(side));
    for (const Polygon3D& loop : loops())
    {
        const Point3D area = areaVectorOf(loop);
        Point3D middle;
        double warp = 0;
        for (const Point3D& x : loop)
        {
            middle += x / double(loop.size());
            warp = std::max(warp, std::abs(dot(x - loop[0], area)));
        }
        if (warp <= largestWarp * norm(area))
            fluid.addFace(loop);
        else
            for (std::size_t k = 0; k < loop.size(); ++k)
                fluid.addFace(std::array{middle, loop[k], loop[(k + 1) % loop.size()]});
    }
    return fluid;
}

const Polyhedron& Walls3D::fluidOf(Index cell) const
{
    const WallCell3D* cut = at(cell);
    if (cut == nullptr)
        return Polyhedron::unitCube();
    const auto [entry, isNew] = built.try_emplace(cell);
    if (isNew)
        entry->second = cut->cuts.fluid();
    return entry->second;
}

} // namespace meniscus
