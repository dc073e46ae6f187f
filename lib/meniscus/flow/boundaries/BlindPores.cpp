#include <meniscus/core/Text.hpp>
#include <meniscus/flow/boundaries/BlindPores.hpp>
#include <meniscus/patch/Directions.hpp>

#include <fmt/format.h>

namespace meniscus
{
namespace
{

/// A warning lists no more places than this.
constexpr std::size_t mostListed = 5;

/// What one body of fluid has of one side.
template <int dim>
struct Mouths
{
    double faces = 0;
    Vector<dim> moment{};
    bool hasInflow = false;
    bool hasOutflow = false;
};

/// For each region. Collective.
template <int dim>
std::vector<Mouths<dim>> mouthsOn(int side, const VectorField<dim>& U)
{
    const Mesh<dim>& mesh = U.mesh();
    const int d = directionOf(side);
    constexpr std::size_t numbers = 3 + dim;
    std::vector<double> sums(numbers * mesh.regions().count);
    for (const auto& [cell, face] : mesh.boundaryFaces(side))
    {
        double* own = &sums[numbers * mesh.regions().ofSpan[mesh.spanOf(cell)]];
        const double outward = outwardSign(side) * (U.at(d, face) + U.at(d, face - mesh.stride(d)));
        for (const double value : {1.0, double(outward < 0), double(outward > 0)})
            *own++ += value;
        const Vector<dim> x = mesh.faceCentroid(face, d);
        for (const double value : x.components)
            *own++ += value;
    }
    mesh.ranks().sumEach(sums);
    std::vector<Mouths<dim>> mouths;
    for (const double* own = sums.data(); own != sums.data() + sums.size(); own += numbers)
        mouths.push_back({own[0],
                          {perDirection<dim>([own](int k) { return own[3 + k]; })},
                          own[1] > 0,
                          own[2] > 0});
    return mouths;
}

} // namespace

template <int dim>
void shutBlindPores(const BasicDomain<dim>& domain, VectorField<dim>& U, const Log& log)
{
    const Mesh<dim>& mesh = domain.mesh();
    const auto count = std::size_t(mesh.regions().count);
    if (count == 1)
        return;
    std::array<std::vector<Mouths<dim>>, Cube<dim>::sides> mouths;
    std::vector<int> openSides(count);
    for (int side = 0; side < Cube<dim>::sides; ++side)
    {
        mouths[side] =
            domain.side(side).inflow ? mouthsOn(side, U) : std::vector<Mouths<dim>>(count);
        for (std::size_t r = 0; r < count; ++r)
            openSides[r] += mouths[side][r].faces > 0 ? 1 : 0;
    }

    for (int side = 0; side < Cube<dim>::sides; ++side)
    {
        std::vector<bool> isBlind(count);
        std::vector<std::string> places;
        bool leadsThrough = false;
        for (std::size_t r = 0; r < count && !domain.side(side).pressure; ++r)
        {
            const Mouths<dim>& own = mouths[side][r];
            isBlind[r] = own.faces > 0 && openSides[r] == 1 && !(own.hasInflow && own.hasOutflow);
            leadsThrough = leadsThrough || (own.faces > 0 && !isBlind[r]);
            if (isBlind[r])
                places.push_back(
                    fmt::format("({:.4g})", fmt::join((own.moment / own.faces).components, " ")));
        }
        if (places.empty() || !leadsThrough)
            continue;

        // The halo must agree with the ranks that own it.
        Array<double> shut = mesh.newArray();
        for (const auto& at : mesh.boundaryFaces(side))
            shut[at.cell] = isBlind[mesh.regions().ofSpan[mesh.spanOf(at.cell)]] ? 1 : 0;
        mesh.layout().fillMirrored(shut.data(), 2);
        U.zeroSideValues(side, [&](Index cell) { return shut[cell] > 0; });

        const std::size_t total = places.size();
        places.resize(std::min(total, mostListed));
        log.warn(domain.whereIs(side),
                 fmt::format("'{}' meets {} blind {}, with no way to another open side, so nothing "
                             "flows there; shut at {}{}",
                             sideNames[side], total, total == 1 ? "pore" : "pores", joined(places),
                             total > mostListed ? " and more" : ""));
    }
}

template void shutBlindPores(const BasicDomain<2>&, VectorField<2>&, const Log&);
template void shutBlindPores(const BasicDomain<3>&, VectorField<3>&, const Log&);

} // namespace meniscus
