#include <meniscus/wetting/InterfaceStep.hpp>

namespace meniscus
{
namespace
{

void reconstruct(Interface& interface, Wetting& wetting, bool endsStep)
{
    const Profile::Timer timer = interface.mesh().ranks().time("reconstruction");
    const std::span<const Index> ends =
        wetting.locate(interface.alpha(), interface.heights(), endsStep);
    interface.reconstruct(ends, wetting.whollyGoverned(), endsStep);
    wetting.orient(interface.alpha(), interface.band());
    interface.fixFluxCurvatures();
}

} // namespace

void findGeometry(Interface& interface, Wetting& wetting)
{
    reconstruct(interface, wetting, true);
    const Profile::Timer timer = interface.mesh().ranks().time("curvature");
    wetting.curve(interface.alpha(), interface.band());
    interface.balanceForces(wetting.junctions());
    interface.completeCurvature();
}

void advance(Interface& interface, Wetting& wetting, const FaceField<2>& phi, const Clock& clock,
             Passenger* passenger)
{
    wetting.beginStep(clock, interface.band());
    const int pairs = interface.beginStep(phi, clock.deltaT);
    for (int pair = 0; pair < pairs; ++pair)
    {
        if (pair > 0)
            reconstruct(interface, wetting, false);
        interface.firstSweep(phi, passenger);
        reconstruct(interface, wetting, false);
        interface.secondSweep(phi, passenger);
        interface.endPair(wetting.dewet(interface.alpha()));
    }
    findGeometry(interface, wetting);
}

} // namespace meniscus
