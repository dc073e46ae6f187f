#include <meniscus/flow/monitors/Balances.hpp>
#include <meniscus/interface/Areas.hpp>
#include <meniscus/wetting/Wetting.hpp>

namespace meniscus
{

Balances::Balances(Simulation& run, const Domain& domain, const IncompressibleFlow& flow,
                   const Fluid& fluid)
    : domain_(domain), flow_(flow), fluid_(fluid), interface_(run.outputs().interface),
      wetting_(run.outputs().wetting)
{
    run.outputs().columns.insert(run.outputs().columns.end(), columns.begin(), columns.end());
}

Vector<3> Balances::motion() const
{
    const Mesh<2>& mesh = domain_.mesh();
    const double* u = flow_.U.data(0);
    const double* v = flow_.U.data(1);
    Vector<3> sums = vectorised(
        [&mesh, u, v, rho = fluid_.rho.bind(), volume = sharesOf(mesh, mesh.volumeShare())]
        {
            double x = 0;
            double y = 0;
            double energy = 0;
            for (const Span span : mesh.cells())
            {
#pragma omp simd reduction(+ : x, y, energy)
                for (Index c = span.first; c < span.first + span.count; ++c)
                {
                    const double mass = rho(c) * volume(c);
                    x += mass * u[c];
                    y += mass * v[c];
                    energy += mass * (u[c] * u[c] + v[c] * v[c]);
                }
            }
            return Vector<3>{x, y, energy / 2};
        });

    // The velocity is half a step older than the phases, and goes with their masses of before.
    if (interface_ != nullptr)
        for (const auto [c, gain] : interface_->changes())
            sums += (fluid_.densities.back() - fluid_.densities[0]) * gain * mesh.volumeShare()[c] *
                    Vector<3>{u[c], v[c], (square(u[c]) + square(v[c])) / 2};
    return mesh.metric().cellVolume * sums;
}

double Balances::area() const
{
    if (interface_ == nullptr)
        return 0;
    const Mesh<2>& mesh = domain_.mesh();
    double sum = 0;
    for (const InterfaceCell& item : interface_->band())
        sum += item.isOwn ? areaIn(*interface_, item) : 0;
    for (const WallSegment& segment : mesh.walls().segments)
        if (segment.isOwn && domain_.walls()[segment.wall] && interface_->alpha()[segment.cell] > 0)
            if (const std::optional<double> angle = wetting_->constantAngleOf(segment.wall))
                sum -= std::cos(*angle) * wettedShare(*interface_, segment) * mesh.areaOf(segment);
    return sum * mesh.finest().faceArea;
}

void Balances::measure(Measures& measures)
{
    const Vector<3> moving = motion();
    // Round an axis, radial momentum cancels.
    std::array sums{domain_.mesh().isAxisymmetric() ? 0 : moving[0], moving[1], moving[2],
                    fluid_.sigma * area()};
    domain_.mesh().ranks().sumEach(sums);
    measures.more.insert(measures.more.end(), sums.begin(), sums.end());

    const double last = fluid_.densities.back();
    const Point moment = last * domain_.fluidVolume() * domain_.fluidCentroid() +
                         (fluid_.densities[0] - last) * measures.volume * measures.centroid;
    measures.more.push_back(0 - dot(fluid_.potentialGravity, moment));
}

} // namespace meniscus
