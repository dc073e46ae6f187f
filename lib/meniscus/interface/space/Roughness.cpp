#include <meniscus/interface/space/Roughness.hpp>

#include <boost/container/small_vector.hpp>

namespace meniscus
{
namespace
{

/// How much of a cell's surface there is, and of its neighbours'.
struct Evidence
{
    double weight;
    double support;
};

/// A whole cell on a contact line has about 1 and 2.5. With a smaller weight for `sure`, one slit
/// in four at 25 or 155 degrees stays restless.
constexpr Evidence sure{0.6, 1.9};
constexpr Evidence doubtful{0.3, 1.3};
constexpr Evidence formless{0.18, 0.8};

double bySupportOf(const Surface& surface, const Evidence& low, const Evidence& high)
{
    return smoothStep((surface.support - low.support) / (high.support - low.support));
}

/// A sliver away from a line is passive on any wall.
double shortfallOf(const Surface& surface, const Evidence& low, const Evidence& high)
{
    if (surface.roughness == 0)
        return 0;
    const double byWeight = smoothStep((surface.weight - low.weight) / (high.weight - low.weight));
    const double bySupport = bySupportOf(surface, low, high);
    return surface.roughness * (1 - std::lerp(1.0, byWeight, surface.onLine()) * bySupport);
}

} // namespace

/// On those three shapes, any chord is square to the sum of the normals at its ends.
double roughnessAround(const Mesh<3>& mesh, const Surfaces& surfaces, const Site3D& site)
{
    // In radians. Flat facets leave up to the first on a fibre of six cells' radius.
    constexpr double smooth = 0.03;
    constexpr double rough = 2 * smooth;
    boost::container::small_vector<WallFacet, Cube<3>::block.size()> facets;
    surfaces.forEachCellAround(site,
                               [&](Index cell, const Coordinates<3>& steps)
                               {
                                   if (const WallCell3D* cut = mesh.walls().at(cell))
                                       for (const WallFacet& facet : mesh.walls().segmentsOf(*cut))
                                           facets.emplace_back(facet).centre +=
                                               Point3D{double(steps[0]), double(steps[1]),
                                                       double(steps[2])};
                               });
    double misfits = 0;
    double chords = 0;
    for (auto one = facets.begin(); one != facets.end(); ++one)
        for (auto other = facets.begin(); other != one; ++other)
            if (one->wall == other->wall)
            {
                const Point3D chord = one->centre - other->centre;
                const double weight = one->area * other->area;
                misfits += weight * square(dot(chord, one->normal + other->normal));
                chords += weight * dot(chord, chord);
            }
    return chords > 0 ? smoothStep((std::sqrt(misfits / chords) - smooth) / (rough - smooth)) : 0;
}

double thinnessAround(const Surfaces& surfaces, const Site3D& site, const Surface& own)
{
    // The mean support. The tip of a wedge, and a corner, have neighbours with more than `sure`.
    constexpr double thin = 1.2;
    double total = 0;
    double support = 0;
    const auto add = [&](const Surface& surface)
    {
        const double weight = surface.isNew ? 0 : surface.weight;
        total += weight;
        support += weight * surface.support;
    };
    add(own);
    surfaces.forEachAround(site, [&](const Neighbour& near) { add(near.surface); });
    return total > 0 ? smoothStep((sure.support - support / total) / (sure.support - thin)) : 0;
}

double roughnessOfLinesAround(const Surfaces& surfaces, const Site3D& site)
{
    // In cells of area. Less than this of a line says little of its wall.
    constexpr double leastArea = 0.1;
    double total = 0;
    double sum = 0;
    surfaces.forEachAround(site,
                           [&](const Neighbour& near)
                           {
                               const double weight = near.surface.weight * near.surface.onLine();
                               total += weight;
                               sum += weight * near.surface.wallRoughness;
                           });
    return sum / std::max(total, leastArea);
}

double doubtIn(const Surface& surface)
{
    return shortfallOf(surface, doubtful, sure);
}

double firmAreaOf(const Surface& surface)
{
    return surface.weight * bySupportOf(surface, doubtful, sure);
}

double formlessnessOf(const Surface& surface)
{
    return shortfallOf(surface, formless, doubtful);
}

} // namespace meniscus
