#include <meniscus/flow/monitors/OpenSides.hpp>

namespace meniscus
{

template <int dim>
OpenSides<dim>::OpenSides(Simulation& run, const BasicDomain<dim>& domain,
                          const BasicIncompressibleFlow<dim>& flow)
    : flow_(flow), domain_(domain)
{
    for (int side = 0; side < Cube<dim>::sides; ++side)
        if (domain.side(side).inflow)
        {
            sides_.push_back(side);
            for (const char* suffix : {".flux", ".meanP"})
                run.outputs().columns.push_back(std::string(sideNames[side]) + suffix);
        }
}

template <int dim>
void OpenSides<dim>::measure(Measures& measures)
{
    if (sides_.empty())
        return;
    const Mesh<dim>& mesh = domain_.mesh();
    const double* p = flow_.pressure().data();
    // For each side: the flux, the force of the pressure, and the area.
    std::array<double, std::size_t{3} * Cube<dim>::sides> sums{};
    for (const int side : sides_)
    {
        const int d = directionOf(side);
        const Index out = outwardSign(side) * mesh.stride(d);
        double* own = &sums[3UL * side];
        for (const auto& [cell, face] : mesh.boundaryFaces(side))
        {
            // Where the flux is given, the halo knows nothing of the pressure's slope.
            const bool extrapolates = !domain_.side(side).pressure && mesh.open(d)[face - out] > 0;
            const double onSide =
                extrapolates ? 1.5 * p[cell] - 0.5 * p[cell - out] : (p[cell] + p[cell + out]) / 2;
            own[0] += outwardSign(side) * flow_.phi().data(d)[face];
            own[1] += mesh.areaShare(d)[face] * onSide;
            own[2] += mesh.areaShare(d)[face];
        }
    }
    mesh.ranks().sumEach(sums);
    for (const int side : sides_)
    {
        const double* own = &sums[3UL * side];
        measures.more.insert(measures.more.end(), {own[0], own[2] > 0 ? own[1] / own[2] : 0});
    }
}

template class OpenSides<2>;
template class OpenSides<3>;

} // namespace meniscus
