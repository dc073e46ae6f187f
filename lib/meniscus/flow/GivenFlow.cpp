#include <meniscus/field/Archive.hpp>
#include <meniscus/flow/GivenFlow.hpp>
#include <meniscus/flow/Speeds.hpp>

namespace meniscus
{

template <int dim>
GivenFlow<dim>::GivenFlow(Simulation& run, const Mesh<dim>& mesh)
    : run_(run), velocity_(run.dictionary()[givenVelocityKey].formulas<dim>()), phi_(mesh),
      U_(mesh, {}, nullptr, 2)
{
    evaluate(0);
    run.outputs().provide("U", U_);
}

template <int dim>
void GivenFlow<dim>::evaluate(double time)
{
    const Mesh<dim>& mesh = U_.mesh();
    double rate = 0;
    for (int d = 0; d < dim; ++d)
    {
        double fastest = 0;
        visitEach(mesh.faces(d),
                  [&](Index face)
                  {
                      // A face on a periodic seam is evaluated at one place, from both its cells.
                      const double speed =
                          velocity_[d](mesh.faceCentroid(face, d) +
                                           (mesh.wrappedCentre(face) - mesh.centre(face)),
                                       time);
                      phi_.data(d)[face] = mesh.metric().faceArea * mesh.areaShare(d)[face] * speed;
                      fastest = std::max(fastest, mesh.open(d)[face] * std::abs(speed) /
                                                      (1 << mesh.layout().coarsenessOf(face)));
                  });
        rate += mesh.ranks().max(fastest) / mesh.metric().spacing;
        mesh.forEachCell([&](Index cell)
                         { U_.data(d)[cell] = velocity_[d](mesh.centroid(cell), time); });
    }
    phi_.finishFlux();
    courantRate_ = rate;
    U_.updateHalo();
}

template <int dim>
void GivenFlow<dim>::beginStep()
{
    if (std::ranges::any_of(velocity_, &Formula::dependsOnTime))
        evaluate(run_.midStepClock().time);
}

template <int dim>
void GivenFlow<dim>::limitStep(StepLimit& limit) const
{
    limitByCourantNumber(run_, courantRate_, limit);
}

template <int dim>
void GivenFlow<dim>::measure(Measures& measures)
{
    measures.maxU = largestSpeed(U_);
}

template <int dim>
void GivenFlow<dim>::keep(Archive& archive)
{
    if (archive.isLoading())
        evaluate(run_.midStepClock().time);
}

template class GivenFlow<2>;
template class GivenFlow<3>;

} // namespace meniscus
