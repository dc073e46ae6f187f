#include <meniscus/flow/projection/SlipWallBalance.hpp>
#include <meniscus/mesh/Neighbours.hpp>

namespace meniscus
{

template <int dim>
SlipWallBalance<dim>::SlipWallBalance(const BasicDomain<dim>& domain, const BasicFluid<dim>& fluid)
    : MeshFollower(domain.mesh()), domain_(domain), mesh_(domain.mesh()), fluid_(fluid)
{
    if constexpr (dim == 2)
        listCuts(domain);
    isNeeded_ = fluid.sigma > 0 && mesh_.ranks().any(!cuts_.empty());
}

template <int dim>
void SlipWallBalance<dim>::followMesh()
{
    cuts_.clear();
    if constexpr (dim == 2)
        listCuts(domain_);
}

template <int dim>
void SlipWallBalance<dim>::listCuts(const BasicDomain<dim>& domain) requires(dim == 2)
{
    for (const WallCell& cut : mesh_.walls().cells)
    {
        Point along;
        double length = 0;
        for (const WallSegment& segment : mesh_.walls().segmentsOf(cut))
            if (segment.isOwn && segment.wall >= firstSolidWall)
            {
                const double slip =
                    domain.velocityConditions().solids[segment.wall - firstSolidWall].slipLength;
                along += std::sqrt(1 - 1 / (1 + slip / mesh_.metricAt(cut.cell).spacing)) *
                         (segment.to - segment.from);
                length += segment.length();
            }
        if (along != Point{})
            cuts_.push_back({cut.cell, along / length});
    }
}

template <int dim>
void SlipWallBalance<dim>::spread(double deltaT)
{
    if (!isNeeded_)
        return;
    auto shares = CellValues<dim, dim>::borrowed(mesh_);
    for (int d = 0; d < dim; ++d)
        mesh_.layout().fill(shares.data(d), 0);
    for (int d = 0; d < dim; ++d)
        for (const auto& [cell, missed] : missed_[d])
        {
            double mass = 0;
            for (const Index other : blockAround(mesh_, cell))
                mass += fluid_.rho.at(0, other) * mesh_.volumeShare()[other];
            shares.data(d)[cell] = missed / (mass * deltaT);
        }
    for (int d = 0; d < dim; ++d)
    {
        mesh_.layout().fillWithinLevels(shares.data(d), 1);
        owed_[d].clear();
        visitEach(mesh_.cellsNearSolids(),
                  [&](Index cell)
                  {
                      double sum = 0;
                      for (const Index other : blockAround(mesh_, cell))
                          sum += shares.at(d, other);
                      if (sum != 0)
                          owed_[d].emplace_back(cell, sum);
                  });
    }
}

template <int dim>
void SlipWallBalance<dim>::addTo(VectorField<dim>& acceleration, double factor) const
{
    for (int d = 0; d < dim; ++d)
        for (const auto& [cell, owed] : owed_[d])
            acceleration.data(d)[cell] += factor * owed;
}

template <int dim>
void SlipWallBalance<dim>::keep(Archive& archive)
{
    for (int d = 0; d < dim; ++d)
        if (const std::string name = "momentum.missed." + std::to_string(d);
            isNeeded_ && (!archive.isLoading() || archive.has(name)))
            archive.keep(name, mesh_, missed_[d]);
}

template class SlipWallBalance<2>;
// All but `listCuts`.
template SlipWallBalance<3>::SlipWallBalance(const BasicDomain<3>&, const BasicFluid<3>&);
template void SlipWallBalance<3>::followMesh();
template void SlipWallBalance<3>::spread(double);
template void SlipWallBalance<3>::addTo(VectorField<3>&, double) const;
template void SlipWallBalance<3>::keep(Archive&);

} // namespace meniscus
