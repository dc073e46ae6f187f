#include <meniscus/flow/Speeds.hpp>
#include <meniscus/flow/StreamFlow.hpp>
#include <meniscus/fv/fvc.hpp>
#include <meniscus/interface/Interface.hpp>

namespace meniscus
{

StreamFlow::StreamFlow(Simulation& run, const Domain& domain)
    : run_(run), mesh_(domain.mesh()),
      streamFunction_(run.dictionary()[streamFunctionKey].formula()), phi_(mesh_),
      U_(mesh_, {}, nullptr, 2)
{
    // Of the fastest flux. More than rounding means that the flow crosses a wall.
    constexpr double largestLeak = 1e-6;
    evaluate(0);
    if (largestMagnitude(fvc::div(phi_) * fvc::fluidShare(mesh_)) > largestLeak * courantRate(phi_))
        run.log().warn(run.dictionary()[streamFunctionKey].where(),
                       "the 'streamFunction' is not constant along the solids' walls, so volume "
                       "will not be kept");
    run.outputs().provide("U", U_);
}

void StreamFlow::evaluate(double time)
{
    for (const int d : {0, 1})
        for (const Span& span : mesh_.faces(d))
        {
            const double spacing = mesh_.metricAt(span.first).spacing;
            const Point along = (d == 0 ? 1 : -1) * spacing / 2 * Point::axis(1 - d);
            for (Index face = span.first; face < span.first + span.count; ++face)
            {
                // A face on a periodic seam is evaluated at one place, from both of its cells.
                const Point centre =
                    mesh_.faceCentroid(face, d) + (mesh_.wrappedCentre(face) - mesh_.centre(face));
                const Point half = mesh_.open(d)[face] * along;
                phi_.data(d)[face] = mesh_.areaShare(d)[face] > 0
                                         ? (mesh_.isAxisymmetric() ? 2 * std::numbers::pi : 1) *
                                               (streamFunction_(centre + half, time) -
                                                streamFunction_(centre - half, time))
                                         : 0;
            }
        }
    phi_.finishFlux();
    U_ = fvc::reconstruct(combine(phi_, fvc::area(mesh_),
                                  [](double flux, double area)
                                  { return area > 0 ? flux / area : 0; }));
    maxU_ = largestSpeed(U_);
}

const FaceField<2>& StreamFlow::phi()
{
    if (streamFunction_.dependsOnTime())
        evaluate(run_.midStepClock().time);
    return phi_;
}

Point StreamFlow::velocityAt(const Point& x, double time) const
{
    // For differences: short enough to be exact, and long enough to keep the digits.
    constexpr double stepInCells = 1e-3;
    const double step = stepInCells * mesh_.finest().spacing;
    const auto slope = [&](int d)
    {
        return (streamFunction_(x + step * Point::axis(d), time) -
                streamFunction_(x - step * Point::axis(d), time)) /
               (2 * step);
    };
    return Point{slope(1), -slope(0)} / (mesh_.isAxisymmetric() ? x[0] : 1);
}

void StreamFlow::limitStep(StepLimit& limit) const
{
    limitByCourantNumber(run_, courantRate(phi_), limit);
}

void StreamFlow::measure(Measures& measures)
{
    measures.maxU = maxU_;
}

void StreamFlow::keep(Archive& archive)
{
    if (archive.isLoading())
        evaluate(run_.midStepClock().time);
}

} // namespace meniscus
