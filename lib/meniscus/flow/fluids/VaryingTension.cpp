#include <meniscus/flow/fluids/VaryingTension.hpp>

namespace meniscus
{

VaryingTension::VaryingTension(const Interface& interface)
    : field(interface.mesh()), alpha_(interface.alpha()),
      band_(interface.band()), pulls_{BandValues(interface.mesh()), BandValues(interface.mesh())}
{
}

Point VaryingTension::gradientIn(Index cell) const
{
    const Mesh<2>& mesh = field.mesh();
    Point gradient;
    for (const int d : {0, 1})
    {
        double run = 0;
        for (const int way : {-1, 1})
            if (const Index other = cell + way * mesh.stride(d);
                mesh.open(d)[std::max(cell, other)] > 0 &&
                mesh.layout().isInDomain(mesh.layout().coordinates(other)))
            {
                gradient[d] += way * (field.at(0, other) - field.at(0, cell));
                run +=
                    1 + way * (mesh.walls().centroidOf(other) - mesh.walls().centroidOf(cell))[d];
            }
        gradient[d] /= std::max(run, 0.5);
    }
    return gradient;
}

double VaryingTension::at(const InterfaceCell& item) const
{
    const Point offset =
        band_.segmentOf(item).middle() - field.mesh().walls().centroidOf(item.cell);
    return std::max(0.0, field.at(0, item.cell) + dot(gradientIn(item.cell), offset));
}

double VaryingTension::largest() const
{
    double most = 0;
    for (const InterfaceCell& item : band_)
        most = item.isOwn ? std::max(most, at(item)) : most;
    return field.mesh().ranks().max(most);
}

void VaryingTension::addMarangoniForce(const std::array<double, 2>& viscosities,
                                       FaceField<2>& force,
                                       std::array<std::vector<Index>, 2>& faces)
{
    const Mesh<2>& mesh = field.mesh();
    for (const int d : {0, 1})
    {
        pulls_[d].set(band_,
                      [&](const InterfaceCell& item)
                      {
                          const Point tangent = leftOf(item.line.normal);
                          return std::optional(at(item) > 0
                                                   ? band_.segmentOf(item).length() *
                                                         dot(gradientIn(item.cell), tangent) *
                                                         tangent[d] / square(mesh.finest().spacing)
                                                   : 0);
                      });
        const Index s = mesh.stride(d);
        for (const InterfaceCell& item : band_)
        {
            const Point x = band_.segmentOf(item).middle();
            const Index beside = (x[1 - d] < 0 ? -1 : 1) * mesh.stride(1 - d);
            const auto viscosityIn = [&](Index cell)
            { return std::lerp(viscosities[1], viscosities[0], alpha_[cell]); };
            const double own = (1 - std::abs(x[1 - d])) * viscosityIn(item.cell);
            const double other = std::abs(x[1 - d]) * viscosityIn(item.cell + beside);
            const double kept = own + other > 0 ? own / (own + other) : 1;
            for (const auto& [row, share] :
                 {std::pair(item.cell, kept), {item.cell + beside, 1 - kept}})
                for (const auto& [face, part] : {std::pair(row, 0.5 - x[d]), {row + s, 0.5 + x[d]}})
                    if (mesh.open(d)[face] > 0 && (band_.isOwn(face) || band_.isOwn(face - s)))
                    {
                        force.data(d)[face] += share * part * pulls_[d][item.cell];
                        faces[d].push_back(face);
                    }
        }
    }
}

} // namespace meniscus
