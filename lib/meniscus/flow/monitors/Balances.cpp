#include <meniscus/flow/monitors/Balances.hpp>
#include <meniscus/interface/Areas.hpp>
#include <meniscus/interface/space/Areas3D.hpp>
#include <meniscus/patch/Directions.hpp>
#include <meniscus/wetting/Wetting.hpp>
#include <meniscus/wetting/space/Wetting3D.hpp>

namespace meniscus
{
namespace
{

/// These give this rank's area of the interface, less cos(theta) times the wetted area.
double netAreaIn(const BasicDomain<2>& domain, const Outputs& outputs)
{
    const Interface& interface = *outputs.interface;
    const Mesh<2>& mesh = domain.mesh();
    double sum = 0;
    for (const InterfaceCell& item : interface.band())
        sum += item.isOwn ? areaIn(interface, item) : 0;
    for (const WallSegment& segment : mesh.walls().segments)
        if (segment.isOwn && domain.walls()[segment.wall] && interface.alpha()[segment.cell] > 0)
            if (const std::optional<double> angle = outputs.wetting->constantAngleOf(segment.wall))
                sum -= std::cos(*angle) * wettedShare(interface, segment) * mesh.areaOf(segment);
    return sum * mesh.finest().faceArea;
}

double netAreaIn(const BasicDomain<3>& domain, const Outputs& outputs)
{
    const Interface3D& interface = *outputs.interface3D;
    const Mesh<3>& mesh = domain.mesh();
    std::vector<double> cosines;
    for (int wall = 0; wall < std::ssize(domain.walls()); ++wall)
    {
        const std::optional<double> angle = outputs.wetting3D->constantAngleOf(wall);
        cosines.push_back(domain.walls()[wall] && angle ? std::cos(*angle) : 0);
    }
    double sum = areaOf(interface);
    for (int side = 0; side < Cube<3>::sides; ++side)
        for (const auto& [cell, face] : mesh.boundaryFaces(side))
            if (cosines[side] != 0 && interface.alpha()[cell] > 0)
                sum -= cosines[side] * wettedShare(interface, cell, side) *
                       mesh.areaShare(directionOf(side))[face];
    for (const WallFacet& facet : mesh.walls().segments)
        if (facet.isOwn && interface.alpha()[facet.cell] > 0)
            sum -=
                cosines[facet.wall] * wettedShare(interface, facet.cell, facet.wall) * facet.area;
    return sum * mesh.finest().faceArea;
}

} // namespace

template <int dim>
BasicBalances<dim>::BasicBalances(Simulation& run, const BasicDomain<dim>& domain,
                                  const BasicIncompressibleFlow<dim>& flow,
                                  const BasicFluid<dim>& fluid)
    : outputs_(run.outputs()), domain_(domain), flow_(flow), fluid_(fluid)
{
    std::vector<std::string>& columns = run.outputs().columns;
    for (int d = 0; d < dim; ++d)
        columns.push_back(std::string("momentum") + "XYZ"[d]);
    columns.insert(columns.end(), {"kineticEnergy", "surfaceEnergy", "potentialEnergy"});
}

template <int dim>
Vector<dim + 1> BasicBalances<dim>::motion() const
{
    const Mesh<dim>& mesh = domain_.mesh();
    const auto motionOf =
        [u = perDirection<dim>([&](int d) { return flow_.U.data(d); })](Index c, double mass)
    {
        const double energy = mass / 2 * sumDirections<dim>([&](int d) { return square(u[d][c]); });
        if constexpr (dim == 2)
            return std::array{mass * u[0][c], mass * u[1][c], energy};
        else
            return std::array{mass * u[0][c], mass * u[1][c], mass * u[2][c], energy};
    };
    Vector<dim + 1> sums{sumsOver(
        mesh.cells(),
        [motionOf, rho = fluid_.rho.bind(), volume = sharesOf(mesh, mesh.volumeShare())](Index c)
        { return motionOf(c, rho(c) * volume(c)); })};
    // The velocity is half a step older than the phases, and goes with their masses of before.
    if (const auto* interface = outputs_.template interfaceOf<dim>())
        for (const auto [c, gain] : interface->changes())
            sums += Vector<dim + 1>{motionOf(c, (fluid_.densities.back() - fluid_.densities[0]) *
                                                    gain * mesh.volumeShare()[c])};
    return mesh.metric().cellVolume * sums;
}

template <int dim>
void BasicBalances<dim>::measure(Measures& measures)
{
    std::array<double, dim + 2> sums{};
    std::ranges::copy(motion().components, sums.begin());
    // Round an axis, radial momentum cancels.
    if (domain_.mesh().isAxisymmetric())
        sums[0] = 0;
    if (outputs_.template interfaceOf<dim>() != nullptr)
        sums.back() = fluid_.sigma * netAreaIn(domain_, outputs_);
    domain_.mesh().ranks().sumEach(sums);
    measures.more.insert(measures.more.end(), sums.begin(), sums.end());

    const double last = fluid_.densities.back();
    const Vector<dim> moment =
        last * domain_.fluidVolume() * domain_.fluidCentroid() +
        (fluid_.densities[0] - last) * measures.volume * measures.template centroidIn<dim>();
    measures.more.push_back(0 - dot(fluid_.potentialGravity, moment));
}

template class BasicBalances<2>;
template class BasicBalances<3>;

} // namespace meniscus
