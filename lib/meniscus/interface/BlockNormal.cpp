#include <meniscus/core/Registry.hpp>
#include <meniscus/interface/NormalScheme.hpp>
#include <meniscus/mesh/Neighbours.hpp>

namespace meniscus
{
namespace
{

/// The descent of the plane fitted to the fluid cells, at their centroids.
Point fittedDescent(const VolumeFraction& alpha, Index cell)
{
    // In units of cells: keeps the fit finite where solids leave too few neighbours.
    constexpr double regularisation = 1e-6;
    const Mesh<2>& mesh = alpha.mesh();
    const auto centroid = [&](Index c)
    { return alpha.isCut(c) ? mesh.walls().centroidOf(c) : Point{}; };
    double xx = regularisation;
    double yy = regularisation;
    double xy = 0;
    Point moment;
    for (const int j : {-1, 0, 1})
        for (const int i : {-1, 0, 1})
        {
            const Index other = cell + i + j * mesh.stride(1);
            const Point r = Point{double(i), double(j)} + centroid(other) - centroid(cell);
            const double weight =
                other == cell ? 0 : alpha.capacity(other) / (dot(r, r) + regularisation);
            xx += weight * r[0] * r[0];
            xy += weight * r[0] * r[1];
            yy += weight * r[1] * r[1];
            moment += weight * (alpha[cell] - alpha[other]) * r;
        }
    return {yy * moment[0] - xy * moment[1], xx * moment[1] - xy * moment[0]};
}

/// Aulisa, Manservisi, Scardovelli and Zaleski (2007). Sums of three cells give the exact slope of
/// a line that stays within them, and too small a slope otherwise, where Youngs's does better.
Point mixedYoungsCentred(const VolumeFraction& alpha, Index cell)
{
    Point centred;
    Point youngs;
    for (const int d : {0, 1})
    {
        const Index s = alpha.mesh().stride(d);
        const Index t = alpha.mesh().stride(1 - d);
        const auto fall = [&](Index c) { return alpha[c - s] - alpha[c + s]; };
        centred[d] = (fall(cell - t) + fall(cell) + fall(cell + t)) / 2;
        youngs[d] = centred[d] + fall(cell) / 2;
    }
    const int d = std::abs(centred[0]) > std::abs(centred[1]) ? 0 : 1;
    const bool youngsIsSteeper = std::abs(youngs[1 - d]) > std::abs(centred[1 - d] * youngs[d]);
    if (youngsIsSteeper || centred[d] == 0)
        return youngs;
    centred[d] = std::copysign(1.0, centred[d]);
    return centred;
}

const Registration<NormalScheme> registration{
    "MYC",
    "The mixed Youngs-centred normal of Aulisa et al., from the 3 x 3 block of cells.",
    {},
    [](const Point& ofBlock, const std::optional<HeightFit>&) { return ofBlock; }};

} // namespace

Point blockNormal(const VolumeFraction& alpha, Index cell)
{
    const bool nearSolid = alpha.mesh().hasSolids() &&
                           std::ranges::any_of(blockAround(alpha.mesh(), cell), [&](Index near)
                                               { return alpha.capacity(near) < 1; });
    const Point direction =
        nearSolid ? fittedDescent(alpha, cell) : mixedYoungsCentred(alpha, cell);
    return norm(direction) > 0 ? normalised(direction) : Point::axis(1);
}

} // namespace meniscus
